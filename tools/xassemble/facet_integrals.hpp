#pragma once

#include "tools/xassemble/slot_matrix.hpp"

namespace xiga {

struct PieceFacet {
  GlobalId piece = 0;
  GlobalId facet = 0;
};

/// Integrals of splines over some facets of one part, through their moments. Elements are given where they lie as seen
/// from that part.
class FacetIntegrals {
 public:
  explicit FacetIntegrals(const Problem& problem) : problem_(problem) {}

  /// The facets must outlive the calls below.
  void move_to(std::span<const PieceFacet> facets);

  const SurfaceColumns& points() const { return points_; }

  struct Pairs {
    SlotMatrix mass;
    SlotMatrix with_normal;  ///< for `apply_law`: the normal goes with the test function
  };
  Pairs pairs(const Box& test, const Box& trial);

  /// With any weights at the points, and the trial function's derivative along `trial_axis`.
  SlotMatrix weighted(const double* weights, const Box& element, int trial_axis) const;

  /// For each slot, the integral of its spline times the normal.
  SlotVector normal_moments(const Box& element);

  /// The same, times beta (T - T0) on the facets' own side or beyond them.
  SlotVector thermal_forces(const Box& element, bool beyond);

 private:
  /// For each component of the normal, and then for 1.
  const std::vector<TensorRule>& rules();

  SlotVector thermal_forces_by_points(const Box& element, bool beyond, const Point& shift) const;
  GlobalId piece_at(const PieceFacet& facet, bool beyond) const {
    return beyond ? problem_.cut.facets[facet.facet].outside : facet.piece;
  }

  const Problem& problem_;
  std::span<const PieceFacet> facets_;
  SurfaceColumns points_;
  std::vector<std::size_t> ends_;  ///< of each facet's points
  std::vector<TensorRule> rules_;
};

}  // namespace xiga
