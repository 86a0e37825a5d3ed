#include "tools/xassemble/loads.hpp"

#include "libcommon/support/small_product.hpp"

namespace xiga {
namespace {

/// Component i of the flux or the stress across axis l.
double stress_of(const LoadCase& imposed, const Medium& medium, int components, int i, int l) {
  const auto& gradient = imposed.gradient;
  if (components == 1) return medium.mu * gradient[0][l];
  const double trace = gradient[0][0] + gradient[1][1] + gradient[2][2];
  return medium.mu * (gradient[i][l] + gradient[l][i]) +
         (i == l ? medium.lambda * trace - medium.beta * imposed.rise : 0);
}

}  // namespace

double* PointLoads::list(int axis, int component) {
  Scratch& numbers = lists_[axis - no_axis][component];
  if (numbers.empty()) numbers = Scratch(point_count_, 0.0);
  return numbers.data();
}

template <class Visit>
void PointLoads::for_each_list(Visit visit) const {
  for_each_place({3, 4, 1}, [&](int, const auto& at) {
    if (!lists_[at[1]][at[0]].empty()) visit(lists_[at[1]][at[0]].data(), at[1] + no_axis, at[0]);
  });
}

void PointLoads::add_to(SlotVector& load, const Problem& problem, const Coordinates& points, const Box& frame,
                        const Box& element) const {
  std::vector<const double*> weights;
  for_each_list([&](const double* numbers, int, int) { weights.push_back(numbers); });
  if (weights.empty()) return;
  const std::vector<TensorRule> rules = fitted_rules(points, frame, weights, problem.kind.degree);
  const SplineTables tables(problem, rules.front(), element);
  load.resize(problem.load_size());
  auto rule = rules.begin();
  for_each_list([&](const double*, int axis, int component) {
    tables.add_sums((rule++)->weights.data(), axis, &load[component], problem.components);
  });
}

void PointLoads::add_to(SlotVector& load, const Problem& problem, const SplineTables& tables) const {
  load.resize(problem.load_size());
  for_each_list([&](const double* numbers, int axis, int component) {
    tables.add_sums(numbers, axis, &load[component], problem.components);
  });
}

Scratch values_at(const Expression& expression, const Coordinates& points) {
  Scratch values(points[0].size());
  expression.sample(points, values.data());
  return values;
}

void add_to(SlotVector& sum, double factor, const SlotVector& term) {
  sum.resize(std::max(sum.size(), term.size()));
  add_scaled(term.size(), factor, term.data(), sum.data());
}

void add_case_loads(const Problem& problem, int phase, double factor, const SlotVector& moments, SlotVector& load) {
  const int dimension = problem.kind.dimension;
  const Extents extents{problem.load_cases, problem.components, dimension};
  Scratch stresses(count_of(extents));
  for_each_place(extents, [&](int flat, const auto& at) {
    stresses[flat] = factor * stress_of(problem.cases[at[0]], problem.media[phase], problem.components, at[1], at[2]);
  });
  load.resize(problem.load_size());
  multiply_small(problem.kind.slot_count(), problem.components * problem.load_cases, dimension,
                 {moments.data(), dimension, 1}, stresses.data(), Into::add, load.data());
}

}  // namespace xiga
