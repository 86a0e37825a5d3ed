#pragma once

#include "libcommon/mesh/mesh.hpp"
#include "libcommon/spline/extraction.hpp"

namespace xiga {

/// Tells which B-splines around a leaf and its ancestors lie within the refined regions (paper, 3.3). A support counts
/// only as far as it lies in the box.
///
/// Each ancestor keeps a window of the cells within p of it, made from its parent's window. So a walk along the curve
/// needs no searches.
template <int Dim>
class Lineage {
 public:
  Lineage(const Mesh& mesh, const SplineKind& kind);

  /// The calls below are about this leaf and its ancestors.
  void move_to(const Cell& leaf);

  const SlotMask& all_slots() const { return all_slots_; }

  /// The slots whose support lies in the region that has cells of this level: Omega^l.
  const SlotMask& within_level(const Cell& cell) const {
    return ancestor(cell.level - 1).child_within_level[cell.which_child()];
  }

  /// For an ancestor, the slots whose support lies in Omega^(l+1) too, and which finer functions replace.
  const SlotMask& replaced(const Cell& cell) const { return ancestor(cell.level).replaced; }

 private:
  static constexpr GlobalId outside = -2;

  struct Ancestor {
    Cell cell;
    std::vector<GlobalId> window;  ///< `Mesh::split_position` of the cells around it, or `outside`
    SlotMask replaced;
    std::array<SlotMask, 1 << Dim> child_within_level;
  };

  /// The slots of a cell, and of each of its children, whose support meets one place of the window.
  struct Reach {
    SlotMask own;
    std::array<SlotMask, 1 << Dim> of_child;

    void add(const Reach& other) {
      own = own | other.own;
      for (int which = 0; which < 1 << Dim; ++which) of_child[which] = of_child[which] | other.of_child[which];
    }
  };

  /// The places of a cell's window that are children of one place of its parent's window.
  struct Cousins {
    int uncle = 0;
    std::vector<std::pair<int, int>> children;  ///< which child, and its place
    Reach reach;
  };

  const Ancestor& ancestor(int level) const { return ancestors_[level - top_]; }
  Reach reach_of(const Index& place) const;
  void enter(const Cell& cell);
  std::vector<Cousins> cousins_of(int which) const;
  GlobalId position_beyond_box(Cell cell, int flat) const;

  const Mesh& mesh_;
  SplineKind kind_;
  Extents window_;
  int top_;
  SlotMask all_slots_;
  std::vector<Reach> reach_;
  std::array<std::vector<Cousins>, 1 << Dim> cousins_;  ///< by which child the cell is
  std::vector<Ancestor> ancestors_;
};

}  // namespace xiga
