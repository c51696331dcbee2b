#include "lunsen/compiler/csp/names/scopes.h"

#include <locale>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/csp/data/builtins.h"

namespace lunsen::csp {
namespace {

using Declared = Declaration::Kind;

bool isUnsupported(std::string_view name) {
  static const std::set<std::string_view> names{
      "deter",          "prioritisepo", "trace_watchdog", "failure_watchdog", "SIGNAL_BUFFER",
      "timed_priority", "WAIT"};
  return names.contains(name);
}

Definition::Role roleInLibrary(std::string_view name) {
  static const std::set<std::string_view> compressions{"sbisim", "dbisim", "wbisim", "explicate",
                                                       "lazyenumerate"};
  static const std::set<std::string_view> normalisations{
      "diamond",  "normal",         "normalise",      "normalize",
      "lazynorm", "model_compress", "tau_loop_factor"};
  if (compressions.contains(name)) {
    return Definition::Role::Compression;
  }
  if (normalisations.contains(name)) {
    return Definition::Role::Normalisation;
  }
  return name == "RUN" || name == "CHAOS" ? Definition::Role::TakesEvents : Definition::Role::Plain;
}

bool declaresType(const Declaration& declaration, const Nodes& nodes) {
  if (declaration.kind != Declared::Clause) {
    return false;
  }
  const NodeKind body = nodes[nodes[declaration.parts.front()].operands.back()].kind;
  return body == NodeKind::Type || body == NodeKind::Datatype;
}

/// A small letter is a variable, even where a constant has that name.
bool servesAsType(const Definition& definition, Identifier word) {
  return definition.isType || std::isupper(word.range.text().front(), std::locale::classic());
}

bool isWithin(const Scope* inner, const Scope* outer) {
  while (inner != nullptr && inner != outer) {
    inner = inner->outer;
  }
  return inner != nullptr;
}

}  // namespace

std::vector<Identifier> namesInPattern(NodeId pattern, const Nodes& nodes) {
  const Node& node = nodes[pattern];
  if (node.kind == NodeKind::Name) {
    return {{node.name, node.sign}};
  }
  std::vector<Identifier> words;
  for (const NodeId operand : node.operands) {
    llvm::append_range(words, namesInPattern(operand, nodes));
  }
  return words;
}

Scopes::Scopes(const Script& script, Specification& into, Diagnostics& diagnostics, Budget& budget)
    : script_(script), specification_(into), diagnostics_(diagnostics), budget_(budget) {
  std::vector<Task> tasks;
  declareAll(script.top, top(), tasks);
  tasks_.insert(tasks_.begin(), tasks.begin(), tasks.end());
  for (; !modules_.empty(); modules_.pop_front()) {
    membersOf(*modules_.front());
  }
}

std::vector<Task> Scopes::declareLocally(const Block& block, Scope& local) {
  std::vector<Task> tasks;
  declareAll(block, local, tasks);
  return tasks;
}

std::optional<Entry> Scopes::lookUp(Identifier word, Scope& scope) {
  const Entry* const entry = find(word, scope);
  return entry != nullptr ? *entry : findInLibrary(script_.names[word.name]);
}

bool Scopes::isTag(Identifier word, Scope& scope) {
  if (script_.names[word.name].find("::") != std::string::npos) {
    return true;
  }
  const Entry* const entry = find(word, scope);
  return entry != nullptr && entry->kind == Entry::Kind::Tag;
}

void Scopes::annotate(const Declaration& declaration, const Scope& block, Scope& scope) {
  Annotation annotation = declaration.annotation;
  for (Annotation::Part& part : annotation.parts) {
    const Entry* const named =
        part.kind == Annotation::Part::Kind::Name ? find(part.word, scope) : nullptr;
    if (named != nullptr && named->kind == Entry::Kind::Definition &&
        servesAsType(specification_.definitions[idAt<DefinitionId>(named->number)], part.word)) {
      part.definition = named->number;
    }
  }
  const auto own = block.entries.find(script_.names[declaration.word.name]);
  const Entry subject = own == block.entries.end() ? Entry() : own->second;
  if (subject.kind == Entry::Kind::Definition) {
    specification_.definitions[idAt<DefinitionId>(subject.number)].annotation = annotation;
  } else if (subject.kind == Entry::Kind::Tag) {
    specification_.tags[idAt<TagId>(subject.number)].annotation = annotation;
  } else {
    diagnostics_.warn("mixed-types", declaration.word.range,
                      fmt::format("'{}' has a type here, but no definition beside it",
                                  declaration.word.range.text()),
                      "");
  }
}

Entry Scopes::declareByUse(Identifier word) {
  const TagId tag = specification_.tags.add({script_.names[word.name]});
  return *addEntry(word, {Entry::Kind::Tag, indexOf(tag)}, top());
}

std::vector<std::string> Scopes::namesIn(const Scope& scope) const {
  std::vector<std::string> names{"STOP", "SKIP"};
  for (const Scope* each = &scope; each != nullptr; each = each->outer) {
    llvm::append_range(names, llvm::make_first_range(each->entries));
  }
  for (const Builtin& builtin : builtins()) {
    names.emplace_back(builtin.name);
  }
  for (const Declaration& declaration : script_.library) {
    names.push_back(script_.names[declaration.word.name]);
  }
  return names;
}

/// Tags come first, since they decide which names a pattern binds.
void Scopes::declareAll(const Block& block, Scope& scope, std::vector<Task>& tasks) {
  budget_.spend(block.size());
  for (const Declaration& declaration : block) {
    if (declaration.kind == Declared::Channel || declaration.kind == Declared::Constructor) {
      declareTag(declaration, scope, tasks);
    }
  }
  for (const Declaration& declaration : block) {
    switch (declaration.kind) {
      case Declared::Channel:
      case Declared::Constructor:
        break;
      case Declared::Clause:
        tasks.push_back({declaration, &scope, {declareClause(declaration, scope)}});
        break;
      case Declared::Binding:
        tasks.push_back(declareBinding(declaration, scope));
        break;
      case Declared::Import:
        declareImport(declaration, scope);
        break;
      case Declared::Annotation:
      case Declared::Assertion:
      case Declared::Print:
        tasks.push_back({declaration, &scope});
        break;
      case Declared::Module:
      case Declared::Instance:
        modules_.push_back(
            addEntry(declaration.word,
                     {.kind = declaration.kind == Declared::Module ? Entry::Kind::Module
                                                                   : Entry::Kind::Instance,
                      .isHidden = declaration.isHidden,
                      .declaration = &declaration,
                      .home = &scope},
                     scope));
    }
  }
}

void Scopes::declareTag(const Declaration& declaration, Scope& scope, std::vector<Task>& tasks) {
  Tag tag{scope.qualifier + script_.names[declaration.word.name]};
  if (declaration.kind == Declared::Constructor) {
    tag.datatype = scope.qualifier + script_.names[declaration.datatype];
  }
  const TagId id = specification_.tags.add(std::move(tag));
  addEntry(declaration.word,
           {.kind = Entry::Kind::Tag, .number = indexOf(id), .isHidden = declaration.isHidden},
           scope);
  if (!declaration.parts.empty()) {
    tasks.push_back({.declaration = declaration, .scope = &scope, .tag = id});
  }
}

/// Clauses with parameters add to the definition of their name.
DefinitionId Scopes::declareClause(const Declaration& clause, Scope& scope) {
  const auto known = scope.entries.find(script_.names[clause.word.name]);
  if (known != scope.entries.end() && known->second.kind == Entry::Kind::Definition) {
    const auto id = idAt<DefinitionId>(known->second.number);
    if (!clause.arities.empty() && specification_.definitions[id].arities == clause.arities) {
      return id;
    }
  }
  return addDefinition(clause.word, clause, scope);
}

Task Scopes::declareBinding(const Declaration& binding, Scope& scope) {
  Task task{binding, &scope};
  for (const Identifier word : namesInPattern(binding.parts.front(), script_.nodes)) {
    const std::string& name = script_.names[word.name];
    if (name != "_" && name != "True" && name != "False" && !isTag(word, scope)) {
      task.definitions.push_back(addDefinition(word, binding, scope));
    }
  }
  return task;
}

void Scopes::declareImport(const Declaration& import, Scope& scope) {
  const std::string& name = script_.names[import.word.name];
  if (std::optional<Entry> entry = findInLibrary(name)) {
    entry->isHidden = import.isHidden;
    scope.entries.try_emplace(name, *entry);
  } else {
    diagnostics_.error(import.word.range, fmt::format("there is no built-in named '{}'", name));
  }
}

DefinitionId Scopes::addDefinition(Identifier word, const Declaration& declaration, Scope& scope) {
  const DefinitionId id =
      specification_.definitions.add({.name = scope.qualifier + script_.names[word.name],
                                      .range = word.range,
                                      .arities = declaration.arities,
                                      .isGlobal = &scope == &top(),
                                      .isInLibrary = &scope == &library_,
                                      .isType = declaresType(declaration, script_.nodes)});
  addEntry(
      word,
      {.kind = Entry::Kind::Definition, .number = indexOf(id), .isHidden = declaration.isHidden},
      scope);
  return id;
}

Entry* Scopes::addEntry(Identifier word, Entry entry, Scope& scope) {
  const std::string& name = script_.names[word.name];
  entry.range = word.range;
  const auto [place, isNew] = scope.entries.try_emplace(name, entry);
  if (name.find("::") != std::string::npos) {
    diagnostics_.error(word.range, "a name that is being declared cannot have '::' in it",
                       "a type annotation needs blanks round its '::'");
  } else if (!isNew && place->second.range.file == nullptr) {
    diagnostics_.error(word.range, fmt::format("'{}' is declared as a built-in too", name));
  } else if (!isNew) {
    const SourceRange other = place->second.range;
    diagnostics_.error(
        word.range, fmt::format("'{}' is declared twice", name),
        fmt::format("the other declaration is on line {}{}", other.location().line,
                    other.file == word.range.file ? "" : " of " + other.file->name()));
  }
  return &place->second;
}

/// Made when they are first needed, so that instances may come in any order.
Scope* Scopes::membersOf(Entry& module) {
  constexpr std::size_t deepestInstance = 100;
  if (module.members != nullptr || module.declaration == nullptr) {
    return module.members;
  }
  if (module.kind == Entry::Kind::Module) {
    return module.members =
               module.declaration->parts.empty() ? instantiate(module, module) : nullptr;
  }
  const Node& name = script_.nodes[module.declaration->parts.front()];
  if (llvm::is_contained(beingInstantiated_, &module) ||
      beingInstantiated_.size() > deepestInstance) {
    failAt(name.range, "this instance is made of itself");
  }
  beingInstantiated_.push_back(&module);
  const Entry* const original = find({name.name, name.range}, *module.home);
  if (original == nullptr || original->kind != Entry::Kind::Module) {
    failAt(name.range, fmt::format("there is no module named '{}'", name.range.text()));
  }
  const std::size_t wanted = original->declaration->parts.size();
  if (const std::size_t given = module.declaration->parts.size() - 1; given != wanted) {
    failAt(name.range, fmt::format("'{}' takes {}, not {}", name.range.text(),
                                   counted(wanted, "argument"), given));
  }
  module.members = instantiate(*original, module);
  beingInstantiated_.pop_back();
  return module.members;
}

Scope* Scopes::instantiate(const Entry& module, const Entry& instance) {
  constexpr std::size_t longestQualifier = 2000;
  const std::string qualifier =
      instance.home->qualifier + script_.names[instance.declaration->word.name] + "::";
  if (qualifier.size() > longestQualifier) {
    failAt(instance.range, "this instance is made of itself");
  }
  Scope& parameters = scopes_.emplace_back(Scope{module.home, qualifier});
  std::vector<Task> tasks;
  for (const auto& [pattern, argument] :
       llvm::zip(module.declaration->parts,
                 llvm::drop_begin(instance.declaration->parts, &module == &instance ? 0 : 1))) {
    tasks.push_back(
        declareBinding({.kind = Declared::Binding, .parts = {pattern, argument}}, parameters));
    tasks.back().scopeOfValue = instance.home;
  }
  Scope& members = scopes_.emplace_back(Scope{&parameters, qualifier});
  declareAll(script_.blocks[module.declaration->body], members, tasks);
  llvm::append_range(tasks_, tasks);
  return &members;
}

Entry* Scopes::find(Identifier word, Scope& scope) {
  llvm::SmallVector<llvm::StringRef> path;
  llvm::StringRef(script_.names[word.name]).split(path, "::");
  const auto findIn = [](Scope& place, std::string_view name) {
    const auto found = place.entries.find(name);
    return found == place.entries.end() ? nullptr : &found->second;
  };
  Entry* entry = nullptr;
  for (Scope* each = &scope; each != nullptr && entry == nullptr; each = each->outer) {
    entry = findIn(*each, path.front());
  }
  for (const llvm::StringRef member : llvm::drop_begin(path)) {
    Scope* const members = entry == nullptr ? nullptr : membersOf(*entry);
    if (members == nullptr && entry != nullptr && entry->kind == Entry::Kind::Module) {
      failAt(word.range, fmt::format("the module '{}' has parameters", entry->range.text()),
             "make an instance of it, and name that");
    }
    entry = members == nullptr ? nullptr : findIn(*members, member);
    if (entry != nullptr && entry->isHidden && !isWithin(&scope, members)) {
      diagnostics_.error(word.range, fmt::format("'{}' is not exported", member.str()));
    }
  }
  return entry;
}

/// What the library has is declared when it is first used.
std::optional<Entry> Scopes::findInLibrary(const std::string& name) {
  if (!library_.entries.contains(name)) {
    for (const Declaration& clause : script_.library) {
      if (script_.names[clause.word.name] != name) {
        continue;
      }
      if (clause.kind == Declared::Annotation) {
        tasks_.push_back({clause, &library_});
      } else {
        const DefinitionId id = declareClause(clause, library_);
        specification_.definitions[id].role = roleInLibrary(name);
        tasks_.push_back({clause, &library_, {id}});
      }
    }
  }
  if (library_.entries.contains(name)) {
    return library_.entries.at(name);
  }
  if (const auto found = std::ranges::find(builtins(), name, &Builtin::name);
      found != builtins().end()) {
    return Entry{Entry::Kind::Builtin, static_cast<std::uint32_t>(found - builtins().begin())};
  }
  return isUnsupported(name) ? std::optional(Entry{Entry::Kind::Unsupported}) : std::nullopt;
}

}  // namespace lunsen::csp
