#include "tools/xestimate/estimate.hpp"

#include "libcommon/spline/tensor.hpp"

namespace xiga {
namespace {

constexpr int samples_per_level = 2000;

/// The support of the B-spline that ends in the cell `last`, which may lie beyond the box; or nothing if the
/// hierarchical basis lacks it. The basis has it if the mesh has all these cells, and one of them is a leaf.
std::optional<Box> support_if_active(const TreeMesh& mesh, const Cell& last, int degree) {
  const Grid& grid = mesh.grid();
  Box support;
  bool has_all = true;
  bool has_leaf = false;
  for_each_place(cube_extents(grid.dimension, degree + 1), [&](int, const auto& back) {
    const Cell unwrapped = last.shifted(0, -back[0]).shifted(1, -back[1]).shifted(2, -back[2]);
    Cell cell = unwrapped;
    if (!has_all || !grid.wrap(cell)) return;
    has_all = mesh.has(cell);
    has_leaf = has_leaf || !mesh.is_split(cell);
    if (cell != unwrapped) return;
    support.include(grid.box_of(cell).lower);
    support.include(grid.box_of(cell).upper);
  });
  return has_all && has_leaf ? std::optional(support) : std::nullopt;
}

/// A cell stands for the spline that ends in it, and at an upper face of the box for those that end beyond it too.
Extents splines_of(const Grid& grid, const Cell& cell, int degree) {
  Extents splines{1, 1, 1};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (!grid.periodic[axis] && cell.index[axis] + 1 == grid.cells_along(axis, cell.level)) splines[axis] += degree;
  }
  return splines;
}

}  // namespace

FieldSize estimate_field(const TreeMesh& mesh, int degree, int components, const PhaseCensus& census) {
  const double overlaps = std::pow(2 * degree + 1, mesh.grid().dimension);
  FieldSize size;
  for (int level = 0; level <= mesh.finest_level(); ++level) {
    mesh.sample(level, samples_per_level, [&](const Cell& cell, double weight) {
      for_each_place(splines_of(mesh.grid(), cell, degree), [&](int, const auto& on) {
        const auto support =
            support_if_active(mesh, cell.shifted(0, on[0]).shifted(1, on[1]).shifted(2, on[2]), degree);
        const double phases = support ? census.count_in(*support).phases : 0;
        size.unknowns += weight * phases * components;
        // Across an interface, a function meets about half of the other side's.
        size.entries += weight * phases * (phases + 1) / 2 * components * components * overlaps;
      });
    });
  }
  return size;
}

double estimate_cut_cells(const TreeMesh& mesh, const PhaseCensus& census) {
  double count = 0;
  for (int level = 0; level <= mesh.finest_level(); ++level) {
    mesh.sample(level, samples_per_level, [&](const Cell& cell, double weight) {
      if (!mesh.is_split(cell) && census.count_in(mesh.grid().box_of(cell)).is_cut()) count += weight;
    });
  }
  return count;
}

double estimate_bytes(int dimension, double cells, double cut_cells, const std::vector<FieldSize>& fields) {
  // Fitted to the peaks in the summaries of runs. Small systems are factorised too, which the constant covers.
  constexpr double libraries = 90e6;
  double most = 200 * cells + (dimension == 2 ? 1e3 : 1e4) * cut_cells;
  for (const FieldSize& field : fields) most = std::max(most, 15 * field.entries);
  return libraries + most;
}

}  // namespace xiga
