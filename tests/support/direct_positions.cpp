#include "lunsen/tests/support/direct_positions.h"

#include <algorithm>

#include "lunsen/tests/support/direct_expressions.h"

namespace lunsen::tests::direct {
namespace {

using namespace checked;

using Mark = std::function<bool(const Command&)>;

/// Whether the command can begin with a step of its own that stands under a marked command.
bool opensUnder(const Command& command, const Mark& isMarked, bool isUnder) {
  const auto& form = command.form;
  if (const auto* sequence = std::get_if<Sequence>(&form)) {
    return opensUnder(sequence->commands.front(), isMarked, isUnder);
  }
  if (const auto* labelled = std::get_if<Labelled>(&form)) {
    return opensUnder(*labelled->body, isMarked, isUnder || isMarked(command));
  }
  if (const auto* idle = std::get_if<Idle>(&form)) {
    return opensUnder(*idle->body, isMarked, isUnder || isMarked(command));
  }
  if (const auto* either = std::get_if<Either>(&form)) {
    return isUnder || std::ranges::any_of(either->options, [&](const Option& option) {
             return opensUnder(*option.body, isMarked, false);
           });
  }
  return isUnder && (std::holds_alternative<Atomic>(form) || std::holds_alternative<Choose>(form) ||
                     std::holds_alternative<Send>(form) || std::holds_alternative<Receive>(form));
}

bool offersUnder(const Thread& thread, const Mark& isMarked) {
  const Command* const top = thread.stack.empty() ? nullptr : thread.stack.back().command;
  return top != nullptr && std::holds_alternative<Either>(top->form) &&
         opensUnder(*top, isMarked, false);
}

bool isIdle(const Thread& thread) {
  const auto isIdleCall = [](const Task& task) {
    return task.isIdle && task.running != ProcedureId::Main;
  };
  return thread.stack.back().isIdle || std::ranges::any_of(thread.stack, isIdleCall) ||
         offersUnder(thread, [](const Command& command) {
           return std::holds_alternative<Idle>(command.form);
         });
}

bool hasChildren(const World& world, Path path) {
  path.push_back(0);
  return world.contains(path);
}

}  // namespace

bool isAt(const Program& program, const World& world, const Path& path, LabelId label,
          const std::optional<Datum>& index) {
  // What an index mentions does not change while the label holds.
  const Mark isTheLabel = [&](const Command& command) {
    const auto* labelled = std::get_if<Labelled>(&command.form);
    if (labelled == nullptr || labelled->label != label) {
      return false;
    }
    const Evaluator evaluate{program, world, path};
    return !index || (labelled->index && evaluate(*labelled->index) == *index);
  };
  const Thread& thread = world.at(path);
  return offersUnder(thread, isTheLabel) ||
         std::ranges::any_of(thread.stack, [&](const Task& task) {
           return task.phase == 1 && isTheLabel(*task.command);
         });
}

bool isAtRest(const World& world) {
  return std::ranges::all_of(world, [&](const auto& entry) {
    const auto& [path, thread] = entry;
    return thread.stack.empty() || hasChildren(world, path) || isIdle(thread);
  });
}

}  // namespace lunsen::tests::direct
