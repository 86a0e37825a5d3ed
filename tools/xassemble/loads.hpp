#pragma once

#include "tools/xassemble/spline_tables.hpp"

namespace xiga {

/// What a load does at points: it multiplies a component of the test function, or of its derivative along an axis.
class PointLoads {
 public:
  explicit PointLoads(std::size_t point_count) : point_count_(point_count) {}

  /// A number for each point, weight included. It starts at zero.
  double* list(int axis, int component);

  /// `frame` holds the points.
  void add_to(SlotVector& load, const Problem& problem, const Coordinates& points, const Box& frame,
              const Box& element) const;

  /// For the points of a rule.
  void add_to(SlotVector& load, const Problem& problem, const SplineTables& tables) const;

 private:
  template <class Visit>
  void for_each_list(Visit visit) const;

  std::size_t point_count_;
  std::array<std::array<Scratch, 3>, 4> lists_;  ///< by axis, from `no_axis` on, and component
};

/// An expression's values at points.
Scratch values_at(const Expression& expression, const Coordinates& points);

/// sum += factor * term, where an empty vector is zero.
void add_to(SlotVector& sum, double factor, const SlotVector& term);

/// Adds the work of a phase's constant stress in each load case of a homogenization. `moments` has a vector for each
/// slot: the integral of its gradient, or of its value times the normal.
void add_case_loads(const Problem& problem, int phase, double factor, const SlotVector& moments, SlotVector& load);

}  // namespace xiga
