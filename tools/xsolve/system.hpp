#pragma once

#include <vector>

#include "libcommon/model/linear_system.hpp"
#include "tools/xsolve/block_matrix.hpp"

namespace xiga {

/// What the solver knows of a function.
struct Function {
  Cell spline;
  std::int32_t phase = 0;
  std::uint8_t flags = 0;

  bool is_cut() const { return (flags & function_flag::cut) != 0; }  ///< on a coarser level, if any child is
  bool is_left_out() const { return (flags & function_flag::left_out) != 0; }
};

/// One rank's share of a space of enriched splines, with its matrix A.
///
/// Methods work on S A S, whose diagonal is near 1: that removes units, contrast and the size of each support. The
/// entries of S are powers of two, so scaling rounds nothing. It is applied on the way, since rows share stencils.
struct Space {
  Space(Halo halo, int width, std::vector<Function> own_functions)
      : matrix{std::move(halo), {}}, functions(std::move(own_functions)) {
    matrix.rows.width = width;
  }

  BlockMatrix matrix;
  std::vector<Function> functions{};  ///< by local number, the aura's too
  std::vector<double> scale{};        ///< S, by local unknown

  /// Connects the halo, and finds S and the aura's functions. Collective.
  void complete() {
    matrix.halo.connect();
    functions = matrix.halo.with_aura(std::move(functions));
    scale = matrix.diagonal_scale();
  }

  /// Calls `visit(row, column, value)` for each entry of S A S, with local unknowns.
  template <class Visit>
  void for_each_scaled_entry(Visit visit) const {
    matrix.for_each_entry(
        [&](GlobalId row, GlobalId column, double value) { visit(row, column, value * scale[row] * scale[column]); });
  }
};

/// The systems (S A S) y = S b, whose solutions give those of A x = b as x = S y.
struct System : Space {
  SystemHeader header{};
  std::vector<std::vector<double>> loads{};  ///< S b for each load case

  GlobalId row_count() const { return matrix.own_unknowns(); }
};

}  // namespace xiga
