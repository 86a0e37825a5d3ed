#pragma once

#include "tests/support/held_system.hpp"

namespace xiga {

/// Calls `visit(column, i, j, entry)` for one of this rank's block rows.
template <class Visit>
void for_each_entry(const Assembly& system, std::size_t row, Visit visit) {
  const SystemRows& rows = system.rows;
  const int n = system.header.components();
  const auto blocks = static_cast<int>(rows.row_offsets[row + 1] - rows.row_offsets[row]);
  const double* entries = rows.row_stencil[row] < 0 ? &rows.values[rows.value_offsets[row]]
                                                    : &rows.stencils[count_of({rows.row_stencil[row], blocks, n * n})];
  for_each_place({n, n, blocks}, [&](int flat, const Index& at) {
    visit(rows.columns[rows.row_offsets[row] + at[2]], at[1], at[0], entries[flat]);
  });
}

}  // namespace xiga
