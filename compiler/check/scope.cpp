#include "lunsen/compiler/check/scope.h"

#include <array>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::checked {
namespace {

using Kind = Scope::Kind;

constexpr std::array allKinds{Kind::Value, Kind::Type, Kind::Port, Kind::Procedure};

const char* nounFor(Kind kind, const CheckOptions& options) {
  const std::array nouns{"variable or constant", "type", options.portNoun(), "procedure"};
  return nouns[indexOf(kind)];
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
    : context_(parent.context_), parent_(&parent), procedure_(procedure) {}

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

void Scope::declareProcedure(const ast::Name& name, ProcedureId procedure) {
  claim(name, Kind::Procedure);
  procedures_.emplace(name.text, procedure);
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
            fmt::format("the other declaration is on line {}", first.location().line));
    }
  }
  declaredAt_.emplace(std::pair{kind, name.text}, name.range);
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

void Scope::reportUnknown(const ast::Name& name, Kind kind) {
  for (const Kind other : allKinds) {
    if (llvm::is_contained(namesInSight(other), name.text)) {
      error(name.range,
            fmt::format("'{}' is a {}, but a {} is needed here", name.text,
                        nounFor(other, context_.options), nounFor(kind, context_.options)));
      return;
    }
  }
  std::vector<std::string> candidates = namesInSight(kind);
  if (kind == Kind::Procedure) {
    candidates.insert(candidates.end(), {"skip", "tau"});
  }
  error(name.range,
        fmt::format("there is no {} named '{}'", nounFor(kind, context_.options), name.text),
        suggestion(name.text, candidates));
}

}  // namespace lunsen::checked
