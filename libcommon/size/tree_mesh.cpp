#include "libcommon/size/tree_mesh.hpp"

#include <bit>
#include <random>

namespace xiga {

TreeMesh::TreeMesh(const PolyTree& tree, const std::vector<std::string>& names) : tree_(tree) {
  for (const PolyTreeLevel& level : tree.levels) {
    auto& families = levels_.emplace_back(level.keys.size());
    for (std::size_t mesh = 0; mesh < tree.mesh_names.size(); ++mesh) {
      if (std::ranges::count(names, tree.mesh_names[mesh]) == 0) continue;
      for (std::size_t i = 0; i < families.size(); ++i) {
        families[i].refined |= level.children[mesh][i].refined;
        families[i].active = (families[i].active | level.children[mesh][i].active) & ~families[i].refined;
      }
    }
  }
}

GlobalId TreeMesh::leaf_count() const {
  GlobalId count = 0;
  for (const auto& families : levels_) {
    for (const ChildStates& family : families) count += std::popcount(family.active);
  }
  return count;
}

ChildStates TreeMesh::children_around(const Cell& cell) const {
  const Cell parent = cell.parent();
  const int depth = parent.level - top_level(grid());
  const MortonKey key = grid().dimension == 2 ? morton_key<2>(parent.index) : morton_key<3>(parent.index);
  const auto& keys = tree_.levels[depth].keys;
  const auto found = std::ranges::lower_bound(keys, key);
  return found != keys.end() && *found == key ? levels_[depth][found - keys.begin()] : ChildStates{};
}

void TreeMesh::sample(int level, int count, const std::function<void(const Cell&, double)>& visit) const {
  const int depth = level - 1 - top_level(grid());
  const auto& families = levels_[depth];
  GlobalId total = 0;
  for (const ChildStates& family : families) total += std::popcount<unsigned>(family.active | family.refined);

  // One cell at random from each run of `stride`. A fixed place in the run would fall in step with the curve.
  const GlobalId stride = 1 + total / count;
  std::mt19937_64 dice(level);
  GlobalId seen = 0;
  GlobalId chosen = 0;
  for (std::size_t i = 0; i < families.size(); ++i) {
    for (unsigned left = families[i].active | families[i].refined; left != 0; left &= left - 1, ++seen) {
      if (seen % stride == 0) chosen = seen + static_cast<GlobalId>(dice() % stride);
      if (seen != chosen) continue;
      const MortonKey key = tree_.levels[depth].keys[i];
      const Cell parent{level - 1, grid().dimension == 2 ? morton_index<2>(key) : morton_index<3>(key)};
      visit(parent.child(std::countr_zero(left)), static_cast<double>(stride));
    }
  }
}

}  // namespace xiga
