#pragma once

#include "tools/xgeom-cut/cell_builder.hpp"
#include "tools/xgeom-cut/corner_cut.hpp"

namespace xiga {

/// The boxes of a cell that nothing but one smooth image crosses. They are cut without a complex. Where two of them
/// agree on a wall, their chunks are joined at once, and the wall gets no patches and bounds no solid.
template <int Dim>
class SmoothBoxes {
 public:
  explicit SmoothBoxes(CellBuilder& builder);

  bool has(int node) const { return !node_to_box_.empty() && node_to_box_[node] >= 0; }

  /// Adds the box to the builder, in the order of the nodes.
  void add(int node);

 private:
  struct Entry {
    Entry(const Picture& picture, const Box& box, int image) : cut(picture, box), sampled(image) {}

    CornerCut<Dim> cut;
    int sampled;
    std::array<int, 1 << Dim> chunks{};  ///< of each corner, once it is added
  };

  class Writer;

  /// The node beyond a wall, if that is such a box too and agrees on it; or else -1.
  int twin_of(int node, int wall) const;

  CellBuilder& builder_;
  std::vector<int> node_to_box_;
  std::vector<Entry> boxes_;
};

}  // namespace xiga
