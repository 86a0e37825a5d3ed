#pragma once

#include "formats/exodus/view.hpp"
#include "libcommon/field/results.hpp"

namespace xiga {

/// A number for each element of a field.
struct ElementValues {
  std::string name;
  const FieldValues* field = nullptr;
  PagedArray<double> values;
};

/// The fields on the cut mesh, in a block for each material. Pieces share points only where every value is continuous,
/// so jumps show as they are. Bodies on which a field was left out are not shown. The names of a
/// load case's variables begin with its own. Collective.
View solution_view(const std::string& title, const Results& results, const std::vector<ElementValues>& on_elements);

}  // namespace xiga
