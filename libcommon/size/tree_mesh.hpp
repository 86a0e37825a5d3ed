#pragma once

#include <functional>

#include "libcommon/mesh/poly_tree.hpp"
#include "libcommon/support/index.hpp"

namespace xiga {

/// One mesh of a whole poly-tree, or the union of several.
class TreeMesh {
 public:
  TreeMesh(const PolyTree& tree, const std::vector<std::string>& names);

  const Grid& grid() const { return tree_.grid; }
  int finest_level() const { return top_level(grid()) + static_cast<int>(levels_.size()); }
  GlobalId leaf_count() const;

  // The cell lies in the box.
  bool has(const Cell& cell) const {
    return (children_around(cell).active >> cell.which_child() & 1) != 0 || is_split(cell);
  }
  bool is_split(const Cell& cell) const { return (children_around(cell).refined >> cell.which_child() & 1) != 0; }

  /// Visits about `count` of a level's cells, split or not, spread evenly along the curve; or all, if it has fewer.
  /// Each comes with the number of cells that it stands for.
  void sample(int level, int count, const std::function<void(const Cell&, double)>& visit) const;

 private:
  ChildStates children_around(const Cell& cell) const;

  const PolyTree& tree_;
  std::vector<std::vector<ChildStates>> levels_;  ///< for each of the tree's keys
};

}  // namespace xiga
