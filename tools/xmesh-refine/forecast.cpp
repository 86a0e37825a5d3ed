#include "tools/xmesh-refine/forecast.hpp"

#include <random>

#include "tools/xmesh-refine/criterion.hpp"

namespace xiga {
namespace {

/// The cells of a level, but no more than `reach` along an axis.
double cell_count(const Grid& grid, int level, double reach = Box::far) {
  double count = 1;
  for (int axis = 0; axis < grid.dimension; ++axis) count *= std::min<double>(grid.cells_along(axis, level), reach);
  return count;
}

/// The cells that a refinement marks on its last level. It follows a random few, each of which stands for many.
double marked_cell_count(const MeshInput& input, const Refinement& refinement, int first_level) {
  constexpr std::size_t followed = 64;
  const Criterion criterion(refinement, input.layout, input.grid, first_level + refinement.levels);
  std::vector<Candidate> front{{{top_level(input.grid), {}}, criterion.scene().everywhere()}};
  std::mt19937_64 dice(first_level);
  double count = 1;
  while (!front.empty() && front.front().cell.level < first_level + refinement.levels - 1) {
    std::vector<Candidate> children;
    for (const Candidate& parent : front)
      criterion.for_each_child(parent, first_level, [&](const Candidate& child) { children.push_back(child); });
    count *= static_cast<double>(children.size()) / static_cast<double>(front.size());
    front.clear();
    std::ranges::sample(children, std::back_inserter(front), followed, dice);
  }
  return count;
}

void require_room_for_refinement(const MeshInput& input, const Refinement& refinement, int first_level,
                                 const MemoryCheck& memory) {
  const Grid& grid = input.grid;
  const int finest = first_level + refinement.levels;
  if (refinement.levels == 0 || memory.has_room_for(cell_count(grid, finest))) return;
  const double marked = marked_cell_count(input, refinement, first_level);
  if (marked == 0) return;
  const int children = 1 << grid.dimension;
  memory.require_room_for(children * marked, refinement.key + ".levels");
  // Even a cell in a corner has this many within its rings.
  memory.require_room_for(children * cell_count(grid, finest - 1, refinement.pad + 1), refinement.key + ".pad");
  memory.require_room_for(cell_count(grid, finest - 1, input.buffer + 1), "mesh.buffer");
}

}  // namespace

void require_room_for_meshes(const MeshInput& input, const MemoryCheck& memory) {
  memory.require_room_for(cell_count(input.grid, 0), "mesh.cells");
  for (const MeshRequest& mesh : input.meshes) {
    memory.require_room_for(cell_count(input.grid, mesh.level), mesh.name + ".level");
    for (const Refinement& refinement : mesh.refinements)
      require_room_for_refinement(input, refinement, mesh.level, memory);
  }
}

}  // namespace xiga
