#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "libcommon/expression/logic.hpp"

namespace xiga {

/// A numbered region as logic over surfaces: an atom means "inside that surface".
struct Rule {
  int id = 0;
  Logic logic;
};

/// The rules that can hold in some part of space. Those that cannot are left out, so that the work in a cell follows
/// what is near it and not the size of the case.
struct Rules {
  std::vector<Rule> geometries;
  std::vector<Rule> materials;
  std::vector<Rule> zones;

  /// What they became lately in smaller boxes, by the side of each surface that was near and is no more.
  struct Narrowed {
    std::vector<Truth> far_sides;
    std::shared_ptr<const Rules> rules;
  };
  mutable std::vector<Narrowed> narrowed{};
};

/// Replaces each atom by the logic that `meaning` gives for it.
Logic substitute(const Logic& logic, const std::function<const Logic&(int)>& meaning);

/// Takes out the atoms that `known` decides.
Rules simplify(const Rules& rules, const std::function<Truth(int)>& known);

}  // namespace xiga
