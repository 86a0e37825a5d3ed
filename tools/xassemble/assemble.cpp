#include "tools/xassemble/assemble.hpp"

#include "tools/xassemble/flow_sums.hpp"
#include "tools/xassemble/interface_terms.hpp"
#include "tools/xassemble/stabilisation.hpp"
#include "tools/xassemble/survey.hpp"
#include "tools/xassemble/volume_terms.hpp"

namespace xiga {
namespace {

void add_to(SlotVector& sum, const SlotVector& term) {
  sum.resize(std::max(sum.size(), term.size()));
  for (std::size_t i = 0; i < term.size(); ++i) sum[i] += term[i];
}

template <int Dim>
class Assembler {
 public:
  explicit Assembler(const Problem& problem)
      : problem_(problem),
        left_out_(survey_bodies<Dim>(problem)),
        work_(share_work(problem)),
        rows_(problem, find_sparsity(problem, work_, left_out_)),
        flows_(problem),
        volume_(problem) {}

  Assembly run() {
    for (const auto& [level, phase] : rows_.stencil_keys()) rows_.add_stencil(volume_.whole_stiffness(level, phase));
    for (LocalId number = 0; number < work_.parts.size(); ++number) {
      const GlobalId part = work_.parts.global(number);
      if (!left_out_[problem_.body_of(part)]) add_part(part);
    }
    SystemHeader header{problem_.input.field,
                        problem_.grid,
                        problem_.kind.degree,
                        problem_.kind.truncated,
                        problem_.input.method.symmetric,
                        problem_.basis.counts.functions};
    for (const Medium& medium : problem_.media) header.phase_stiffness.push_back(medium.nominal);
    return {header, rows_.finish(), flows_.finish()};
  }

 private:
  /// What is tested with one part's functions. Its matrix with itself is empty if no row here needs it.
  struct Terms {
    SlotMatrix own;
    std::vector<TrialBlock> blocks;
    SlotVector load;

    void add_own(const SlotMatrix& matrix) {
      if (!own.empty() && !matrix.empty()) own.add(1, matrix);
    }
  };

  void add_part(GlobalId part) {
    Terms terms;
    if (rows_.needs_matrix_of(part)) terms.own = volume_.stiffness(part);
    volume_.add_loads_of(part, terms.load);
    add_boundaries(part, terms);
    add_interfaces(part, terms);
    rows_.add(part, terms.load);
    if (terms.own.empty()) return;
    add_ghosts(part, terms);
    steady_if_small(problem_, part, terms.own);
    terms.blocks.push_back({part, std::move(terms.own)});
    rows_.add(part, std::move(terms.blocks));
  }

  void add_boundaries(GlobalId part, Terms& terms) {
    for (const BoundaryTerms& boundary : boundary_terms<Dim>(problem_, part)) {
      terms.add_own(boundary.matrix);
      add_to(terms.load, boundary.load);
      if (work_.own_parts.contains(part)) flows_.add(part, boundary, rows_);
    }
  }

  void add_interfaces(GlobalId part, Terms& terms) {
    for (auto& [beyond, facets] : interfaces_of(problem_, part)) {
      auto [matrices, loads] = interface_terms<Dim>(problem_, {part, beyond}, std::move(facets));
      terms.add_own(matrices[0][0]);
      terms.blocks.push_back({beyond, std::move(matrices[0][1])});
      add_to(terms.load, loads[0]);

      steady_if_small(problem_, beyond, matrices[1][1]);
      std::vector<TrialBlock> tested_beyond;
      tested_beyond.push_back({part, std::move(matrices[1][0])});
      tested_beyond.push_back({beyond, std::move(matrices[1][1])});
      rows_.add(beyond, std::move(tested_beyond));
      rows_.add(beyond, loads[1]);
    }
  }

  void add_ghosts(GlobalId part, Terms& terms) {
    for (const GlobalId neighbour : problem_.basis.ghosts_of(part)) {
      GhostTerms ghost = ghost_terms(problem_, part, neighbour);
      terms.add_own(ghost.with_itself);
      terms.blocks.push_back({neighbour, std::move(ghost.with_neighbour)});
    }
  }

  const Problem& problem_;
  std::vector<bool> left_out_;
  WorkShare work_;
  RowSums rows_;
  FlowSums flows_;
  VolumeTerms<Dim> volume_;
};

}  // namespace

template <int Dim>
Assembly assemble(const Problem& problem) {
  return Assembler<Dim>(problem).run();
}

template Assembly assemble<2>(const Problem&);
template Assembly assemble<3>(const Problem&);

}  // namespace xiga
