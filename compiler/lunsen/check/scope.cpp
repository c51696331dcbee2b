#include "lunsen/compiler/lunsen/check/scope.h"

#include <array>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/syntax/foreign.h"
#include "lunsen/compiler/lunsen/syntax/modules.h"

namespace lunsen::checked {
namespace {

using Kind = Scope::Kind;

constexpr std::array allKinds{Kind::Value, Kind::Type, Kind::Port, Kind::Procedure};

const char* nounFor(Kind kind, const CheckOptions& options) {
  const std::array nouns{"variable or constant", "type", options.portNoun(), "procedure"};
  return nouns[indexOf(kind)];
}

/// For a name that is declared, but as another kind.
const char* hintForMixUp(const ast::Name& name, Kind declared, Kind needed) {
  if (declared == Kind::Value && needed == Kind::Procedure && looksDecremented(name.range)) {
    return hintToDecrement;
  }
  if (declared == Kind::Value && needed == Kind::Type) {
    return "a range has two ends, as in '0..N-1'";
  }
  return "";
}

std::string_view hintForForeignName(const std::string& name, Kind kind) {
  switch (kind) {
    case Kind::Value:
      return hintForForeignValue(name);
    case Kind::Type:
      return hintForForeignType(name);
    case Kind::Procedure:
      return hintForForeignCommand(name);
    case Kind::Port:
      break;
  }
  return "";
}

}  // namespace

Scope::Scope(Context& context) : context_(context) {
  declareType({"boolean"}, {.meaning = TypeId::Boolean});
  declareEnumerator({"false"}, TypeId::Boolean);
  declareEnumerator({"true"}, TypeId::Boolean);
  if (context.options.isTimed) {
    declareType({"time"}, {.meaning = TypeId::RealTime});
  }
}

Scope::Scope(Scope& parent, ProcedureId procedure)
    : isLibrary(parent.isLibrary),
      context_(parent.context_),
      parent_(&parent),
      procedure_(procedure) {}

void Scope::error(SourceRange range, std::string message, std::string hint) const {
  context_.diagnostics.error(range, std::move(message), std::move(hint));
}

void Scope::declareValue(const ast::Name& name, ValueEntry entry) {
  claim(name, Kind::Value);
  values_.emplace(name.text, std::move(entry));
}

void Scope::declareType(const ast::Name& name, TypeEntry entry) {
  claim(name, Kind::Type);
  types_.emplace(name.text, entry);
}

void Scope::declarePort(const ast::Name& name, PortId port) {
  claim(name, Kind::Port);
  ports_.emplace(name.text, port);
}

void Scope::declareProcedure(const ast::Name& name, ProcedureEntry entry) {
  claim(name, Kind::Procedure);
  procedures_.emplace(name.text, std::move(entry));
}

void Scope::declareEnumerator(const ast::Name& name, TypeId type) {
  std::vector<TypeId>& types = enumerations_[name.text];
  if (types.empty()) {
    declareValue(name, Enumerator{});
  }
  if (!llvm::is_contained(types, type)) {
    types.push_back(type);
  }
}

void Scope::claim(const ast::Name& name, Kind kind) {
  for (const Kind other : allKinds) {
    // The paper gives each identifier one kind.
    const auto found = declaredAt_.find({other, name.text});
    if (found != declaredAt_.end() && (other == kind || context_.options.strict)) {
      const auto [first, second] =
          std::minmax(found->second, name.range,
                      [](SourceRange left, SourceRange right) { return left.begin < right.begin; });
      error(second, fmt::format("'{}' is declared twice", name.text),
            fmt::format("the other declaration is on line {}{}", first.location().line,
                        first.file == second.file ? "" : " of " + first.file->name()));
    }
  }
  if (context_.options.strict && parent_ != nullptr) {
    parent_->refuseOtherKinds(name, kind);
  }
  declaredAt_.emplace(std::pair{kind, name.text}, name.range);
}

void Scope::refuseOtherKinds(const ast::Name& name, Kind kind) const {
  for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
    for (const Kind other : allKinds) {
      if (other != kind && scope->declaredAt_.contains({other, name.text})) {
        error(name.range,
              fmt::format("--strict does not allow '{}' to be both a {} and a {}", name.text,
                          nounFor(other, context_.options), nounFor(kind, context_.options)));
      }
    }
  }
}

std::vector<TypeId> Scope::enumerationsWith(const std::string& constant) const {
  std::vector<TypeId> types;
  for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
    if (const auto found = scope->enumerations_.find(constant);
        found != scope->enumerations_.end()) {
      llvm::append_range(types, found->second);
    }
  }
  return types;
}

std::optional<TypeId> Scope::threadType() const {
  const CheckOptions& options = context_.options;
  if (!program().threadType && !options.strict && !options.isTimed) {
    std::vector<std::string> names{"nobody"};
    llvm::append_range(names, options.threadNames);
    program().threadType = types().enumeration("thread", std::move(names), false);
  }
  return program().threadType;
}

std::vector<std::string> Scope::namesInSight(Kind kind) const {
  std::vector<std::string> names;
  for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
    for (const auto& [key, range] : scope->declaredAt_) {
      if (key.first == kind) {
        names.push_back(key.second);
      }
    }
  }
  return names;
}

std::vector<std::string> Scope::functionsInSight() {
  std::vector<std::string> names = namesInSight(Kind::Value);
  llvm::erase_if(names, [&](const std::string& name) {
    return !std::holds_alternative<FunctionEntry>(*findValue(name));
  });
  return names;
}

void Scope::reportUnknown(const ast::Name& name, Kind kind) {
  for (const Kind other : allKinds) {
    if (llvm::is_contained(namesInSight(other), name.text)) {
      error(name.range,
            fmt::format("'{}' is a {}, but a {} is needed here", name.text,
                        nounFor(other, context_.options), nounFor(kind, context_.options)),
            hintForMixUp(name, other, kind));
      return;
    }
  }
  std::vector<std::string> candidates = namesInSight(kind);
  if (kind == Kind::Procedure) {
    candidates.insert(candidates.end(),
                      {"skip", "tau", "await", "assert", "break", "continue", "return"});
  }
  std::string hint = suggestion(name.text, candidates);
  const bool mayBeInLibrary = (kind == Kind::Type || kind == Kind::Procedure) &&
                              !context_.options.isTimed && !context_.options.strict;
  if (const auto module = mayBeInLibrary ? libraryModuleWith(name.text) : std::nullopt) {
    hint = fmt::format("the library has it: write 'use {};'", *module);
  } else if (const std::string_view foreign = hintForForeignName(name.text, kind);
             !foreign.empty()) {
    hint = hint.empty() ? std::string(foreign) : fmt::format("{} If not: {}", hint, foreign);
  }
  error(name.range,
        fmt::format("there is no {} named '{}'", nounFor(kind, context_.options), name.text), hint);
}

}  // namespace lunsen::checked
