#pragma once

#include <string>
#include <vector>

#include "libcommon/mesh/poly_tree.hpp"
#include "libcommon/model/geometry_input.hpp"

namespace xiga {

struct FieldSize {
  std::string name;
  int components = 1;
  int overlaps = 1;  ///< the splines that meet one on a uniform mesh
  double cells = 0;
  double functions = 0;
  double blocks = 0;         ///< of the whole matrix: pairs of functions that meet
  double stored_blocks = 0;  ///< those of rows that share no stencil

  double unknowns() const { return functions * components; }
};

struct RunSize {
  int dimension = 3;
  double cells = 0;        ///< of the union mesh
  double solid_cells = 0;  ///< with material in them
  double cut_cells = 0;    ///< with more than one phase, or a phase and void
  std::vector<FieldSize> fields{};
};

/// From a whole tree, without cutting it. On each level it samples about `samples` cells and as many hierarchical
/// splines, each of which gives one function for every phase in its support. A phase that falls into separate pieces
/// there gives more, which this misses.
RunSize estimate_size(const PolyTree& tree, const Layout& layout, const std::vector<BasisRequest>& bases, int samples);

/// More than a union mesh of that many cells comes to, but for geometry that is far finer than its cells.
RunSize generous_size(int dimension, double cells, const std::vector<BasisRequest>& bases);

}  // namespace xiga
