#include "tools/xassemble/interface_terms.hpp"

#include "tools/xassemble/loads.hpp"
#include "tools/xassemble/nitsche_length.hpp"

namespace xiga {
namespace {

constexpr std::array<double, 2> jump_sign{1, -1};

class Bond {
 public:
  Bond(const Problem& problem, GlobalId part, const Interface& interface, FacetIntegrals& on)
      : problem_(problem), on_(on), parts_{part, interface.beyond} {
    const Cell beyond = problem.element_across(interface.beyond, interface.seam);
    elements_ = {problem.element_of(part), problem.grid.box_of(beyond)};
    one_element_ = problem.basis.part_element[part] == beyond;

    // The paper's weights and penalty, with volume over area as a length for each side.
    for (const int side : {0, 1}) {
      const double area = problem.basis.part_interface_area[parts_[side]];
      weights_[side] = nitsche_length(problem, parts_[side], area, on.points(), side == 0 ? 0 : interface.seam) /
                       problem.medium_of(parts_[side]).stiffest;
    }
    const double compliance = weights_[0] + weights_[1];
    for (double& weight : weights_) weight /= compliance;
    penalty_ = 2 * problem.nitsche_penalty / compliance;
  }

  /// Within one element both sides have the same splines, and so the same integrals.
  void add_matrices(InterfaceTerms& terms) {
    FacetIntegrals::Pairs pairs;
    for (const int trial : {0, 1}) {
      SlotMatrix traction;
      SlotMatrix adjoint;
      for (const int test : {0, 1}) {
        if (!one_element_ || pairs.mass.empty()) pairs = on_.pairs(elements_[test], elements_[trial]);
        if (!one_element_ || traction.empty()) {
          traction = apply_law(problem_, pairs.with_normal, problem_.medium_of(parts_[trial]));
          adjoint = traction.transposed();
        }
        const double share = jump_sign[test] * weights_[trial];
        terms.matrices[test][trial].add(-share, traction);
        terms.matrices[trial][test].add(problem_.adjoint_sign() * share, adjoint);
        terms.matrices[test][trial].add(penalty_ * jump_sign[test] * jump_sign[trial], pairs.mass);
      }
    }
  }

  void add_loads(InterfaceTerms& terms) {
    SlotVector traction;
    for (const int test : {0, 1}) {
      if (test == 0 || !one_element_) traction = mean_traction(elements_[test]);
      add_to(terms.loads[test], jump_sign[test], traction);
    }
  }

 private:
  /// Of the stress that is given, tested with an element's splines.
  SlotVector mean_traction(const Box& element) {
    SlotVector traction;
    if (problem_.homogenizes()) {
      const SlotVector moments = on_.normal_moments(element);
      for (const int side : {0, 1})
        add_case_loads(problem_, problem_.phase_of(parts_[side]), weights_[side], moments, traction);
    }
    for (const int side : {0, 1}) add_to(traction, -weights_[side], on_.thermal_forces(element, side == 1));
    return traction;
  }

  const Problem& problem_;
  FacetIntegrals& on_;
  std::array<GlobalId, 2> parts_;
  std::array<Box, 2> elements_;
  bool one_element_;
  std::array<double, 2> weights_{};
  double penalty_;
};

}  // namespace

std::vector<Interface> interfaces_of(const Problem& problem, GlobalId part) {
  std::vector<Interface> interfaces;
  for_each_interface_facet(problem, part, [&](GlobalId beyond, Seam seam, PieceFacet facet) {
    auto known = std::ranges::find_if(
        interfaces, [&](const Interface& other) { return other.beyond == beyond && other.seam == seam; });
    if (known == interfaces.end()) known = interfaces.insert(known, {beyond, seam, {}});
    known->facets.push_back(facet);
  });
  return interfaces;
}

InterfaceTerms interface_terms(const Problem& problem, GlobalId part, const Interface& interface, FacetIntegrals& on) {
  InterfaceTerms terms;
  for (auto& row : terms.matrices) {
    for (SlotMatrix& matrix : row) matrix = SlotMatrix(problem.kind, problem.components);
  }
  Bond bond(problem, part, interface, on);
  bond.add_matrices(terms);
  bond.add_loads(terms);
  return terms;
}

}  // namespace xiga
