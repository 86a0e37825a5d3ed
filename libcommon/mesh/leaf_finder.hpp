#pragma once

#include <vector>

#include "libcommon/mesh/mesh.hpp"

namespace xiga {

/// A leaf that shares area with a cell across one of its walls, which are numbered like the faces of the box.
struct AdjacentLeaf {
  GlobalId id = no_id;
  Cell cell;
  std::uint8_t wall = 0;
  bool is_across_seam = false;
};

/// Looks cells up in a mesh in constant time, as long as each lies near an earlier one.
class LeafFinder {
 public:
  explicit LeafFinder(Mesh mesh);

  /// As `Mesh::find`, but a split cell has no `first_leaf`.
  Mesh::Found find(const Cell& cell);

  /// Wall after wall, and on each along the curve. The result holds until the next call.
  const std::vector<AdjacentLeaf>& adjacent_to(const Cell& leaf);

 private:
  /// A cell that was looked up, and what its children are.
  struct Parent {
    Cell cell{0, {-1, -1, -1}};
    Family family;                     ///< without children if the cell is not split
    GlobalId leaves_before = 0;        ///< as far as they lie on its own level and coarser ones
    std::array<GlobalId, 8> leaves{};  ///< of each child that is a leaf; or first the leaf that holds it
    std::int32_t leaf_level = 0;       ///< of the leaf that holds it
  };

  const Parent& parent_at(const Cell& cell);
  void fill(Parent& entry, const Cell& cell);
  void add_leaves_facing(const Cell& cell, const AdjacentLeaf& way);

  Mesh mesh_;
  int top_;
  std::vector<Parent> recent_;  ///< for each level, by the last bits of the index
  std::vector<AdjacentLeaf> adjacent_;
};

}  // namespace xiga
