#pragma once

#include <optional>

#include "libcommon/geometry/scene.hpp"

namespace xiga {

/// The boxes that one union cell is cut in, as a tree. Signs at vertices tell the truth only where each surface is
/// simple, so the cell is divided until that holds. It depends on the cell and the scene alone, and so any rank finds
/// a neighbour's boxes without asking.
struct Subdivision {
  struct Node {
    Cell cell;
    Locale locale;
    bool is_uniform = false;  ///< one phase and one set of zones throughout
    int first_child = 0;      ///< 0 for a box that is not divided
    int depth_left = 0;
    double parents_turn = 0;
  };

  std::vector<Node> nodes;
  std::optional<Point> unresolved;  ///< where a surface still turns too sharply in the smallest box

  /// The node of `cell`, or else of the undivided box that holds it.
  int find(const Cell& cell) const {
    int at = 0;
    while (nodes[at].first_child != 0 && nodes[at].cell.level < cell.level) {
      at = nodes[at].first_child + cell.ancestor(nodes[at].cell.level + 1).which_child();
    }
    return at;
  }

  bool is_split(const Cell& cell) const { return nodes[find(cell)].first_child != 0; }
};

/// Whether one phase and one set of zones are sure to fill a box.
bool is_uniform(const Scene& scene, const Locale& locale);

template <int Dim>
Subdivision subdivide(const Scene& scene, const Grid& grid, const Cell& cell, Locale locale);

}  // namespace xiga
