#include "tools/xmesh-refine/activation.hpp"

#include "libcommon/parallel/collectives.hpp"
#include "tools/xmesh-refine/refine.hpp"

namespace xiga {
namespace {

/// Answers questions about a set for keys that never fall.
class SetCursor {
 public:
  explicit SetCursor(CellSet set) : set_(std::move(set)) {}

  /// The bit of `key` and those that follow it in its brick.
  std::uint64_t bits_from(MortonKey key) {
    while (next_ < set_.size() && set_[next_].key < key >> 6) ++next_;
    return next_ < set_.size() && set_[next_].key == key >> 6 ? set_[next_].cells >> (key & 63) : 0;
  }

 private:
  CellSet set_;
  std::size_t next_ = 0;
};

template <int Dim>
std::uint8_t children_in_box(const Grid& grid, const Cell& cell) {
  std::uint8_t children = 0;
  for (int which = 0; which < 1 << Dim; ++which) {
    if (cell.level >= 0 || grid.contains(cell.child(which))) children |= 1 << which;
  }
  return children;
}

const CellSet& at_depth(const SplitCells& split, std::size_t depth) {
  static const CellSet none;
  return depth < split.size() ? split[depth] : none;
}

template <int Dim>
PolyTreeLevel join_level(const Grid& grid, const std::vector<SplitCells>& meshes, std::size_t depth) {
  CellSet any;
  for (const auto& mesh : meshes) any.insert(any.end(), at_depth(mesh, depth).begin(), at_depth(mesh, depth).end());
  any = merged(std::move(any));
  const auto splitters = even_splitters(any);

  PolyTreeLevel joined;
  for_each_key(send_to_owners(any, splitters), [&](MortonKey key) { joined.keys.push_back(key); });
  const int level = top_level(grid) + static_cast<int>(depth);
  for (const auto& mesh : meshes) {
    SetCursor split(send_to_owners(at_depth(mesh, depth), splitters));
    SetCursor split_children(send_to_owners(at_depth(mesh, depth + 1), splitters, Dim));
    auto& states = joined.children.emplace_back();
    states.reserve(joined.keys.size());
    for (const MortonKey key : joined.keys) {
      const bool is_split = (split.bits_from(key) & 1) != 0;
      const std::uint8_t children = is_split ? children_in_box<Dim>(grid, {level, morton_index<Dim>(key)}) : 0;
      const auto refined = static_cast<std::uint8_t>(children & split_children.bits_from(key << Dim));
      states.push_back({static_cast<std::uint8_t>(children ^ refined), refined});
    }
  }
  return joined;
}

}  // namespace

template <int Dim>
PolyTree build_poly_tree(const MeshInput& input, const MarksByMesh& marks) {
  PolyTree tree{input.grid, {}, {}};
  std::vector<SplitCells> meshes;
  std::size_t depths = 0;
  for (const MeshRequest& request : input.meshes) {
    tree.mesh_names.push_back(request.name);
    const auto given = marks.find(request.name);
    meshes.push_back(given != marks.end() ? refine<Dim>(input, request, given->second) : refine<Dim>(input, request));
    depths = std::max(depths, meshes.back().size());
  }
  for (std::size_t depth = 0; depth < depths; ++depth)
    tree.levels.push_back(join_level<Dim>(input.grid, meshes, depth));
  return tree;
}

template PolyTree build_poly_tree<2>(const MeshInput&, const MarksByMesh&);
template PolyTree build_poly_tree<3>(const MeshInput&, const MarksByMesh&);

GlobalId active_cell_count(const PolyTree& tree, int mesh) {
  GlobalId count = 0;
  for (const PolyTreeLevel& level : tree.levels) {
    for (const ChildStates& states : level.children[mesh]) count += std::popcount(states.active);
  }
  return sum_over_ranks(count);
}

}  // namespace xiga
