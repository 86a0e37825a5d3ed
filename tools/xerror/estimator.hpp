#pragma once

#include "libcommon/field/field_values.hpp"
#include "libcommon/model/estimate.hpp"

namespace xiga {

/// A field's estimated error. The lists have squares, for this rank's even share of the field's elements.
struct FieldEstimate {
  const FieldValues* field = nullptr;
  Estimate total;
  std::vector<double> squares;         ///< summed over the load cases
  std::vector<double> shares;          ///< the same, each load case relative to its own norm
  std::vector<double> thermal_shares;  ///< of a temperature that strains the displacement: its part in those shares
  std::vector<bool> has_interface{};   ///< or an immersed boundary
};

/// For each of the problems, whose solutions are `fields`. Collective.
std::vector<FieldEstimate> estimate_errors(const std::vector<AssemblyInput>& problems, const Cut& cut,
                                           const std::vector<FieldValues*>& fields);

}  // namespace xiga
