// Dots are associative, and a channel or a constructor swallows the fields that follow it. So
// `c.A.1` may be one event, and a variable among dots may stand for any number of fields.

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/csp/names/types.h"

namespace lunsen::csp {

Types::Joined Types::join(std::span<const Field> fields) {
  beginOperation();
  return joinFields(fields, false);
}

TypeId Types::madeBy(TypeId id) {
  if ((*this)[id].kind == TypeKind::Dot && isOpen((*this)[id].parts.front())) {
    id = (*this)[id].parts.front();
  }
  const Type& type = (*this)[id];
  if (type.kind == TypeKind::Variable) {
    return variable();
  }
  return type.kind == TypeKind::Dotable ? type.parts.back() : id;
}

bool Types::isOpen(TypeId id) {
  const TypeKind kind = (*this)[id].kind;
  return kind == TypeKind::Variable || kind == TypeKind::Dotable;
}

TypeId Types::dotOf(std::span<const TypeId> parts) {
  return parts.size() == 1 ? parts.front() : make(TypeKind::Dot, {parts.begin(), parts.end()});
}

/// Without the `Dot` of any that is one.
std::vector<TypeId> Types::spliced(std::span<const TypeId> parts) {
  std::vector<TypeId> flat;
  std::vector<TypeId> pending(parts.rbegin(), parts.rend());
  while (!pending.empty()) {
    const TypeId next = pending.back();
    pending.pop_back();
    if ((*this)[next].kind == TypeKind::Dot && takeStep()) {
      llvm::append_range(pending, llvm::reverse((*this)[next].parts));
    } else {
      flat.push_back(next);
    }
  }
  return flat;
}

/// Each counts for one, less the fields that it lacks.
std::ptrdiff_t Types::countOf(std::span<const TypeId> parts) {
  std::ptrdiff_t count = 0;
  for (const TypeId part : parts) {
    const Type type = (*this)[part];
    count += type.kind == TypeKind::Dotable ? 2 - std::ssize(spliced(type.parts)) : 1;
  }
  return count;
}

/// Unless the whole `isOneValue`, a variable at the end may go on past the last field.
Types::Joined Types::joinFields(std::span<const Field> fields, bool isOneValue) {
  std::vector<TypeId> parts;
  std::vector<std::size_t> origins;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    llvm::append_range(parts, spliced({&fields[index].type, 1}));
    origins.resize(parts.size(), index);
  }
  const bool fitsExactly = countOf(parts) == 1;
  std::vector<TypeId> done{parts.front()};
  std::size_t next = 1;
  for (; next < parts.size() && (*this)[done.back()].kind != TypeKind::Variable; ++next) {
    if ((*this)[done.back()].kind != TypeKind::Dotable) {
      done.push_back(parts[next]);
      continue;
    }
    std::vector<TypeId> lacking = spliced(std::vector((*this)[done.back()].parts));
    const bool isUnknown = (*this)[parts[next]].kind == TypeKind::Variable;
    const bool isMatched = isUnknown && fields[origins[next]].isMatched;
    const bool isLast = next + 1 == parts.size();
    const bool isOneField = fitsExactly && (isOneValue || !isLast);
    if (isOpen(lacking.front()) || (isUnknown && !isMatched && !isOneField)) {
      break;
    }
    const std::size_t taken = isMatched && isLast ? lacking.size() - 1 : 1;
    const TypeId wanted = dotOf(std::span(lacking).first(taken));
    lacking.erase(lacking.begin(), lacking.begin() + static_cast<std::ptrdiff_t>(taken));
    TypeId given = parts[next];
    if (const Type opened = (*this)[given]; opened.kind == TypeKind::Dotable) {
      given = opened.parts.back();
      lacking.insert(lacking.begin(), opened.parts.begin(), opened.parts.end() - 1);
    }
    if (!unifyParts(wanted, given)) {
      return {variable(), Clash{origins[next], wanted, given}};
    }
    done.back() = lacking.size() == 1 ? lacking.front() : make(TypeKind::Dotable, lacking);
  }
  llvm::append_range(done, llvm::drop_begin(parts, next));
  return {dotOf(done)};
}

/// With what has been learnt since it was joined. Nothing if that shows a clash.
std::optional<std::vector<TypeId>> Types::rejoined(TypeId id, bool isOneValue) {
  const Joined joined = joinFields(std::array{Field{id}}, isOneValue);
  return joined.clash ? std::nullopt : std::optional(spliced({&joined.type, 1}));
}

/// One of them, at least, is a `Dot`.
bool Types::unifyDots(TypeId left, TypeId right) {
  std::optional<std::vector<TypeId>> lefts = rejoined(left, false);
  const std::optional<std::vector<TypeId>> rights = rejoined(right, lefts && lefts->size() == 1);
  if (lefts && rights && rights->size() == 1) {
    lefts = rejoined(left, true);
  }
  return lefts && rights && unifyRows(*lefts, *rights);
}

bool Types::unifyRows(std::span<const TypeId> left, std::span<const TypeId> right) {
  for (; left.size() > 1 && right.size() > 1; left = left.subspan(1), right = right.subspan(1)) {
    if (isOpen(left.front()) || isOpen(right.front())) {
      return beUnsure();
    }
    if (!unifyParts(left.front(), right.front())) {
      return false;
    }
  }
  if (left.size() > 1) {
    std::swap(left, right);
  }
  const TypeId single = left.front();
  const TypeKind kind = (*this)[single].kind;
  if (right.size() == 1) {
    return unifyParts(single, right.front());
  }
  if (kind == TypeKind::Variable) {
    const TypeId row = dotOf(right);
    return mayOccur(find(single), row) ? beUnsure() : unifyParts(single, row);
  }
  const bool isMadeByTag =
      kind == TypeKind::Event || kind == TypeKind::Datatype || kind == TypeKind::Dotable;
  return isMadeByTag && isOpen(right.front()) &&
         unifyParts(madeBy(single), madeBy(right.front())) && beUnsure();
}

}  // namespace lunsen::csp
