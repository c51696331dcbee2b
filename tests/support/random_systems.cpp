#include "lunsen/tests/support/random_systems.h"

#include <array>

#include <fmt/format.h>

#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {
namespace {

class SystemDrawer {
public:
  SystemDrawer(unsigned seed, double grain, bool isSharp)
      : dice_(seed), grain_(grain), isSharp_(isSharp) {}

  DrawnSystem draw() && {
    system_ = {dice_.oneIn(isSharp_ ? 6 : 2) ? 3U : 2U, grain_ * (1 + dice_.below(2))};
    addLine(fmt::format("system Drawn; delta {};", system_.delta));
    for (unsigned sender = 0; sender < system_.machines; ++sender) {
      for (unsigned receiver = 0; receiver < system_.machines; ++receiver) {
        if (sender != receiver) {
          addLine(fmt::format("channel c{}{};", sender, receiver));
        }
      }
    }
    for (unsigned machine = 0; machine < system_.machines; ++machine) {
      addMachine(machine);
    }
    addLine("endsys;");
    return system_;
  }

private:
  static constexpr unsigned states = DrawnSystem::states;

  void addLine(const std::string& line) {
    system_.text += line + "\n";
    ++lines_;
  }

  DrawnMove drawMove(DrawnMove::Kind kind, unsigned machine, unsigned partner, unsigned from) {
    DrawnMove move{kind, machine, partner, from, dice_.below(states)};
    move.neededX = dice_.oneIn(partner == machine ? 12 : 4) ? std::optional<int>(dice_.below(2))
                                                            : std::nullopt;
    move.low = grain_ * dice_.below(kind == DrawnMove::Kind::Clock ? 9 : 3);
    move.perX = dice_.oneIn(3) ? std::max(grain_, 1.0) : 0;
    move.width =
        !move.isInternal() && dice_.oneIn(2) ? DrawnMove::endless : grain_ * dice_.below(4);
    if (isSharp_) {
      move.width = move.isInternal() ? grain_ : 0;
    }
    // A step to itself would soon be all that a machine does.
    move.to = partner == machine ? (from + 1) % states : move.to;
    return move;
  }

  void addMachine(unsigned machine) {
    using Kind = DrawnMove::Kind;
    std::vector<DrawnMove> moves;
    for (unsigned partner = 0; partner < system_.machines; ++partner) {
      for (const Kind kind :
           {Kind::Send, Kind::Receive, dice_.pick<Kind>({Kind::Send, Kind::Receive})}) {
        if (partner != machine) {
          moves.push_back(drawMove(kind, machine, partner, dice_.below(states)));
        }
      }
    }
    addLine(fmt::format("machine M{}; var x: 0..1;", machine));
    for (unsigned state = 0; state < states; ++state) {
      const bool isInternal = isSharp_ ? state == machine : dice_.oneIn(3);
      const Kind kind = isInternal ? dice_.pick<Kind>({Kind::Activity, Kind::Flip}) : Kind::Clock;
      addMove(fmt::format("state S{}{}:", machine, state), drawMove(kind, machine, machine, state));
      for (DrawnMove move : moves) {
        const unsigned instants = isSharp_ && move.kind == Kind::Receive ? 4 : 1;
        for (unsigned count = 0; move.from == state && count < instants; ++count) {
          addMove("|", move);
          move.low += grain_;
        }
      }
      addLine(";");
    }
    addLine("endmachine;");
  }

  void addMove(const std::string& opening, const DrawnMove& move) {
    addLine(opening + " " + move.text());
    system_.moves[lines_] = move;
  }

  Dice dice_;
  double grain_;
  bool isSharp_;
  DrawnSystem system_;
  unsigned lines_ = 0;
};

}  // namespace

std::string DrawnMove::text() const {
  const std::array commands{fmt::format("c{}{}!", machine, partner),
                            fmt::format("c{}{}?", partner, machine), std::string("clock?"),
                            fmt::format("work{}", machine), std::string("x := 1 - x")};
  const std::string least = fmt::format("{} + {} * x", low, perX);
  return fmt::format("{}{} after {}..{} -> S{}{}",
                     neededX ? fmt::format("x = {} & ", *neededX) : "",
                     commands[static_cast<int>(kind)], least,
                     width == endless ? "inf" : fmt::format("{} + {}", least, width), machine, to);
}

DrawnSystem drawSystem(unsigned seed, double grain, bool isSharp) {
  return SystemDrawer(seed, grain, isSharp).draw();
}

}  // namespace lunsen::tests
