#pragma once

#include <map>

#include "libcommon/quadrature/solid_quadrature.hpp"
#include "tools/xassemble/loads.hpp"

namespace xiga {

/// The integrals over the volume of parts.
template <int Dim>
class VolumeTerms {
 public:
  explicit VolumeTerms(const Problem& problem) : problem_(problem) {}

  /// The same for all whole elements of a level and a phase. Valid until the next call.
  const SlotMatrix& whole_stiffness(int level, int phase);

  SlotMatrix stiffness(GlobalId part);

  /// For each slot, the integral of its spline, and that of its gradient.
  SlotVector value_moments(GlobalId part);
  SlotVector gradient_moments(GlobalId part);

  /// The source and the thermal strain.
  void add_loads_of(GlobalId part, SlotVector& load);

 private:
  SlotMatrix gradient_pairs(const TensorRule& rule, const Box& element) const;

  /// It integrates products of two splines.
  const TensorRule& rule_of(GlobalId part);

  bool add_source_by_moments(GlobalId part, SlotVector& load);
  void add_source(GlobalId part, SlotVector& load);
  void add_thermal_strain(GlobalId part, SlotVector& load);
  SolidQuadrature quadrature_for(GlobalId piece, std::optional<int> data_degree) const;

  const Problem& problem_;
  std::map<int, SlotMatrix> whole_pairs_;    ///< by level
  std::map<int, bool> source_is_piecewise_;  ///< by phase
  RecentCache<std::int64_t, SlotMatrix> whole_matrices_{256};
  GlobalId ruled_part_ = no_id;
  TensorRule rule_;
};

}  // namespace xiga
