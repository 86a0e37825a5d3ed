#pragma once

#include "tools/xestimate/phase_census.hpp"
#include "tools/xestimate/tree_mesh.hpp"

namespace xiga {

struct FieldSize {
  double unknowns = 0;
  double entries = 0;  ///< of the whole matrix
};

/// From a sample of the hierarchical splines: each gives one function for every phase in its support. A phase that
/// falls into separate pieces there gives more, which this misses.
FieldSize estimate_field(const TreeMesh& mesh, int degree, int components, const PhaseCensus& census);

/// The cells that hold more than one phase, or a phase and void.
double estimate_cut_cells(const TreeMesh& mesh, const PhaseCensus& census);

/// The peak of the stage that needs most, on one rank.
double estimate_bytes(int dimension, double cells, double cut_cells, const std::vector<FieldSize>& fields);

}  // namespace xiga
