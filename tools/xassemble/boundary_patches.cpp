#include "tools/xassemble/boundary_patches.hpp"

#include <fmt/core.h>

namespace xiga {
namespace {

bool overlap(const Held& a, const Held& b) {
  if (a.normal || b.normal) return a.any() && b.any();
  return (a.axes[0] && b.axes[0]) || (a.axes[1] && b.axes[1]) || (a.axes[2] && b.axes[2]);
}

[[noreturn]] void refuse(const Problem& problem, const BoundaryPatch& patch, int first, int second,
                         const std::string& cause) {
  Box bounds;
  problem.cut.shapes_of_facet(patch.facets.front().piece, patch.facets.front().facet).grow(bounds);
  throw InputError(fmt::format(
      "{} and {} both apply near {}, and {}; narrow one of them with 'on', 'material' or 'region'",
      key_of(problem, first), key_of(problem, second), to_text(bounds.centre(), problem.grid.dimension), cause));
}

void combine_conditions(const Problem& problem, BoundaryPatch& patch) {
  int holder = 0;
  for (const int boundary : patch.boundaries) {
    const Held held = held_by(problem.input.boundaries[boundary]);
    for (const int other : patch.boundaries) {
      if (other < boundary && overlap(held, held_by(problem.input.boundaries[other])))
        refuse(problem, patch, other, boundary, "both prescribe the field");
    }
    if (held.any()) holder = boundary;
    patch.held.include(held);
  }
  if (std::ranges::count(patch.held.axes, true) < problem.components) return;
  for (const int boundary : patch.boundaries) {
    if (!held_by(problem.input.boundaries[boundary]).any())
      refuse(problem, patch, holder, boundary, "a load does nothing where the field is prescribed");
  }
}

}  // namespace

std::string key_of(const Problem& problem, int boundary) {
  return name_of(problem.input.field) + ".boundary." + problem.input.boundaries[boundary].name;
}

std::vector<BoundaryPatch> boundary_patches_of(const Problem& problem, GlobalId part) {
  const Cut& cut = problem.cut;
  std::vector<BoundaryPatch> patches;
  for (const GlobalId piece : problem.basis.pieces_of(part)) {
    for (const GlobalId facet : row_of(cut.piece_to_facets, piece)) {
      if (cut.facets[facet].outside != no_id) continue;
      std::vector<int> boundaries;
      for (int boundary = 0; boundary < std::ssize(problem.input.boundaries); ++boundary) {
        if (selects(problem.input.boundaries[boundary].where, cut.facets[facet], cut.phase_of(piece).material,
                    cut.header))
          boundaries.push_back(boundary);
      }
      if (boundaries.empty()) continue;
      auto patch = std::ranges::find(patches, boundaries, &BoundaryPatch::boundaries);
      if (patch == patches.end()) patch = patches.insert(patch, {boundaries, {}, {}, 0});
      patch->facets.push_back({piece, facet});
      patch->area += cut.facet_area[facet];
    }
  }
  for (BoundaryPatch& patch : patches) combine_conditions(problem, patch);
  return patches;
}

}  // namespace xiga
