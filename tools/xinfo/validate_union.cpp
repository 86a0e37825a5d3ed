#include "formats/artifact/union_file.hpp"
#include "libcommon/mesh/poly_tree.hpp"
#include "libcommon/model/geometry_input.hpp"
#include "tools/xinfo/requirements.hpp"
#include "tools/xinfo/validate.hpp"

namespace xiga {
namespace {

/// `next` must continue the counts. From level 0 on, a family has all its children.
bool is_sound(const Family& family, const Family& next, int level, int dimension) {
  const GlobalId all = (1 << (1 << dimension)) - 1;
  const GlobalId children = family.split | family.leaf;
  return (family.split & family.leaf) == 0 && (level < 0 ? (children & ~all) == 0 : children == all) &&
         next.splits_before == family.splits_until(1 << dimension) &&
         next.leaves_before == family.leaves_until(1 << dimension);
}

/// Returns the level's totals.
Family validate_level(const ArtifactReader& file, const std::string& name, GlobalId count, int level, int dimension) {
  require_shape(file, name, count + 1, row_type_of<Family>().columns);
  for_my_chunks(count, entries_in_chunk / 4, [&](IdRange rows) {
    const auto families = file.slice<Family>(name, {rows.first, rows.last + 1});
    for (GlobalId i = 0; i < rows.size(); ++i) {
      const bool starts_well = rows.first + i > 0 || (families[0].splits_before == 0 && families[0].leaves_before == 0);
      if (!starts_well || !is_sound(families[i], families[i + 1], level, dimension))
        file.refuse(fmt::format("its dataset '{}' miscounts the children in row {}", name, rows.first + i));
    }
  });
  return file.slice<Family>(name, {count, count + 1}).front();
}

void validate_steps(const ArtifactReader& file, const std::string& field, const SplineKind& kind, GlobalId operators) {
  SlotMask slots;
  for (int slot = 0; slot < kind.slot_count(); ++slot) slots.add(slot);
  const auto fits = [&](const ExtractionStep& step) {
    return step.functions.without(slots).empty() && step.which_child >> kind.dimension == 0;
  };
  for_my_chunks(operators, runs_in_chunk, [&](IdRange ids) {
    const Runs<ExtractionStep> steps(file, field + "/operator_offsets", field + "/operator_steps", ids);
    for (const GlobalId id : ids) {
      int functions = 0;
      for (const ExtractionStep& step : steps[id]) functions += step.functions.count();
      // It takes as many functions as slots to make every polynomial.
      if (functions < kind.slot_count() || !std::ranges::all_of(steps[id], fits))
        file.refuse(fmt::format("operator {} of its basis for {} does not fit the degree", id, field));
    }
  });
}

void require_matrix(const ArtifactReader& file, const std::string& name, const AxisMatrix& matrix) {
  require_shape(file, name, GlobalId{matrix.rows} * matrix.columns);
  const auto entries = file.table<double>(name);
  for_each_place({matrix.columns, matrix.rows, 1}, [&](int flat, const auto& at) {
    if (std::abs(entries[flat] - matrix(at[1], at[0])) > 1e-13)
      file.refuse(fmt::format("its dataset '{}' is not the extraction of its degree", name));
  });
}

void validate_splines(const ArtifactReader& file, const Grid& grid, const std::string& field, GlobalId union_cells) {
  const GlobalId elements = validate_tree(file, grid, field);
  if (elements > union_cells) file.refuse(fmt::format("its mesh '{}' is finer than the union", field));
  const SplineKind kind{grid.dimension, static_cast<int>(require_integer(file, field + "_degree", 1, highest_degree))};
  require_integer(file, field + "_truncated", 0, 1);
  require_integer(file, field + "_functions", kind.slot_count(), elements * kind.slot_count());
  const GlobalId operators = file.shape_of(field + "/operator_offsets").rows - 1;
  require_offsets(file, field + "/operator_offsets", operators, field + "/operator_steps");
  require_shape(file, field + "/element_to_operator", elements);
  require_ids_in(file, field + "/element_to_operator", {0, operators});
  validate_steps(file, field, kind, operators);
  require_matrix(file, field + "/to_lagrange", lagrange_extraction(kind.degree));
  require_matrix(file, field + "/to_lower_half", refinement_extraction(kind.degree, 0));
  require_matrix(file, field + "/to_upper_half", refinement_extraction(kind.degree, 1));
}

}  // namespace

GlobalId validate_tree(const ArtifactReader& file, const Grid& grid, const std::string& mesh) {
  const int top = top_level(grid);
  const GlobalId depths = require_integer(file, mesh + "_depths", -top, grid.finest_possible_level() - top);
  GlobalId splits = 1;
  GlobalId leaves = 0;
  for (int level = top; level < top + depths; ++level) {
    const Family totals =
        validate_level(file, fmt::format("{}/depth_{:02}", mesh, level - top), splits, level, grid.dimension);
    splits = totals.splits_before;
    leaves += totals.leaves_before;
    if (level == -1 && splits + leaves != GlobalId{grid.cells[0]} * grid.cells[1] * grid.cells[2])
      file.refuse(fmt::format("its mesh '{}' does not cover the grid", mesh));
  }
  if (splits != 0) file.refuse(fmt::format("its mesh '{}' lacks its finest level", mesh));
  return require_integer(file, mesh + "_cells", leaves, leaves);
}

void validate_union(const ArtifactReader& file) {
  const Grid grid = file.grid();
  require_integer(file, "top_level", top_level(grid), top_level(grid));
  const GlobalId cells = validate_tree(file, grid, "union");
  for (const std::string& field : file.texts("fields")) validate_splines(file, grid, field, cells);
}

}  // namespace xiga
