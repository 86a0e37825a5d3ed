#include "libcommon/mesh/leaf_finder.hpp"

#include <optional>

namespace xiga {
namespace {

constexpr int window_bits = 3;
constexpr int window_mask = (1 << window_bits) - 1;

}  // namespace

LeafFinder::LeafFinder(Mesh mesh)
    : mesh_(std::move(mesh)),
      top_(top_level(mesh_.grid())),
      recent_((mesh_.finest_level() - top_) << 3 * window_bits) {}

inline const LeafFinder::Parent& LeafFinder::parent_at(const Cell& cell) {
  int place = cell.level - top_;
  for (const std::int32_t index : cell.index) place = place << window_bits | (index & window_mask);
  Parent& entry = recent_[place];
  const Index& known = entry.cell.index;
  if (known[0] != cell.index[0] || known[1] != cell.index[1] || known[2] != cell.index[2]) fill(entry, cell);
  return entry;
}

void LeafFinder::fill(Parent& entry, const Cell& cell) {
  entry = {cell, {}, 0, {}, 0};
  GlobalId position = 0;
  if (cell.level > top_) {
    const Parent& above = parent_at(cell.parent());
    const int which = cell.which_child();
    if (!above.family.is_split(which)) {
      const bool is_leaf = above.family.is_leaf(which);
      entry.leaves[0] = above.leaves[is_leaf ? which : 0];
      entry.leaf_level = is_leaf ? cell.level : above.leaf_level;
      return;
    }
    entry.leaves_before = above.leaves_before + above.family.leaves_until(which);
    position = above.family.splits_until(which);
  }
  entry.family = mesh_.family(cell.level, position);
  std::optional<GlobalId> finer_leaves;  // the descendants of the earlier split cells
  for (int which = 0; which < 8; ++which) {
    if (entry.family.is_split(which)) finer_leaves.reset();
    if (!entry.family.is_leaf(which)) continue;
    if (!finer_leaves) {
      finer_leaves = 0;
      position = entry.family.splits_until(which);
      for (int level = cell.level + 1; level < mesh_.finest_level(); ++level) {
        *finer_leaves += mesh_.family(level, position).leaves_before;
        position = mesh_.family(level, position).splits_before;
      }
    }
    entry.leaves[which] = entry.leaves_before + entry.family.leaves_until(which) + *finer_leaves;
  }
}

Mesh::Found LeafFinder::find(const Cell& cell) {
  const Cell within = cell.ancestor(std::min(cell.level, mesh_.finest_level()));
  const Parent& parent = parent_at(within.parent());
  const int which = within.which_child();
  if (parent.family.is_leaf(which)) return {within, false, parent.leaves[which]};
  if (parent.family.is_split(which)) return {within, true, no_id};
  return {within.ancestor(parent.leaf_level), false, parent.leaves[0]};
}

const std::vector<AdjacentLeaf>& LeafFinder::adjacent_to(const Cell& leaf) {
  const Grid& grid = mesh_.grid();
  adjacent_.clear();
  // Unrolled, the indices stay in registers.
#pragma GCC unroll 6
  for (int wall = 0; wall < 6; ++wall) {
    const int axis = wall / 2;
    const std::int32_t count = grid.cells[axis] << leaf.level;
    const bool leaves_box = leaf.index[axis] == (wall % 2 == 0 ? 0 : count - 1);
    if (axis >= grid.dimension || (leaves_box && !grid.periodic[axis])) continue;
    const Cell beyond = leaf.shifted(axis, (wall % 2 == 0 ? -1 : 1) * (leaves_box ? 1 - count : 1));
    const Parent& parent = parent_at(beyond.parent());
    const int which = beyond.which_child();
    if (parent.family.is_leaf(which)) {
      adjacent_.emplace_back() = {parent.leaves[which], beyond, static_cast<std::uint8_t>(wall), leaves_box};
    } else {
      add_leaves_facing(beyond, {no_id, {}, static_cast<std::uint8_t>(wall), leaves_box});
    }
  }
  return adjacent_;
}

void LeafFinder::add_leaves_facing(const Cell& cell, const AdjacentLeaf& way) {
  const Mesh::Found found = find(cell);
  if (!found.is_split) return adjacent_.push_back({found.first_leaf, found.cell, way.wall, way.is_across_seam});
  for (int which = 0; which < 1 << mesh_.grid().dimension; ++which) {
    if ((which >> (way.wall / 2) & 1) != way.wall % 2) add_leaves_facing(cell.child(which), way);
  }
}

}  // namespace xiga
