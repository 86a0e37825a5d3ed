#include "tools/xenrich/dependent_functions.hpp"

#include <numeric>

#include "libcommon/parallel/collectives.hpp"
#include "libcommon/parallel/local_numbering.hpp"
#include "tools/xenrich/exact_rank.hpp"

namespace xiga {
namespace {

struct Term {
  GlobalId function = 0;
  Residue exact;
  double size = 0;
  GlobalId level = 0;  ///< of its spline

  auto operator<=>(const Term&) const = default;
};

using Equation = std::vector<Term>;

LocalNumbering numbering_of(IdRange own, const std::vector<GlobalId>& functions) {
  std::vector<GlobalId> aura;
  std::ranges::copy_if(functions, std::back_inserter(aura), [&](GlobalId function) { return !own.contains(function); });
  return {own, std::move(aura)};
}

/// Clears the functions that this rank's parts show to be in no vanishing combination.
class LocalTest {
 public:
  LocalTest(const SplineBasis& splines, IdRange own, const EnrichmentShare& share)
      : splines_(splines),
        share_(share),
        numbering_(numbering_of(own, share.functions)),
        cleared_(numbering_.size(), false) {}

  bool has_cleared(GlobalId function) const { return numbering_.has(function) && is_cleared(function); }

  /// Returns the equations that remain.
  std::vector<Equation> run() {
    while (clear_finest_functions() && !splines_.kind.truncated) continue;
    std::vector<Equation> equations;
    for (std::size_t part = 0; part < share_.part_operator.size(); ++part) {
      if (!all_cleared(functions_of(part))) add_equations(part, equations);
    }
    while (clear_lone_functions(equations)) continue;
    sort_unique(equations);
    return equations;
  }

 private:
  struct Expanded {
    std::vector<Residue> exact;
    std::vector<double> sizes;
  };

  std::span<const GlobalId> functions_of(std::size_t part) const {
    return {share_.functions.data() + share_.part_to_functions[part],
            share_.functions.data() + share_.part_to_functions[part + 1]};
  }

  bool is_cleared(GlobalId function) const { return cleared_[numbering_.local(function)]; }
  bool all_cleared(std::span<const GlobalId> functions) const {
    return std::ranges::all_of(functions, [&](GlobalId function) { return is_cleared(function); });
  }

  /// Truncation leaves a function of the element's own level alone in its slot. Without truncation it is alone once
  /// the coarser ones are cleared.
  bool clear_finest_functions() {
    bool progress = false;
    for (std::size_t part = 0; part < share_.part_operator.size(); ++part) {
      const auto functions = functions_of(part);
      const int finest = splines_.steps_of(share_.part_operator[part]).front().functions.count();
      if (!splines_.kind.truncated && !all_cleared(functions.subspan(finest))) continue;
      for (const GlobalId function : functions.first(finest)) {
        progress = progress || !is_cleared(function);
        cleared_[numbering_.local(function)] = true;
      }
    }
    return progress;
  }

  void add_equations(std::size_t part, std::vector<Equation>& equations) {
    const auto steps = splines_.steps_of(share_.part_operator[part]);
    const Expanded& matrix = operators_.get(share_.part_operator[part], [&] {
      return Expanded{expand<Residue>(steps, splines_.kind), expand<double>(steps, splines_.kind)};
    });
    const auto functions = functions_of(part);
    std::vector<Cell> splines;
    splines_of(share_.part_element[part], steps, splines_.kind, splines);
    for (std::size_t row = 0; row < matrix.sizes.size(); row += functions.size()) {
      Equation equation;
      for (std::size_t column = 0; column < functions.size(); ++column) {
        if (matrix.sizes[row + column] == 0 || is_cleared(functions[column])) continue;
        // On a short periodic axis a function may have several columns.
        auto term = std::ranges::find(equation, functions[column], &Term::function);
        if (term == equation.end()) term = equation.insert(term, {functions[column], {}, 0, splines[column].level});
        term->exact += matrix.exact[row + column];
        term->size += matrix.sizes[row + column];
      }
      if (equation.size() == 1) cleared_[numbering_.local(equation.front().function)] = true;
      if (equation.size() > 1) equations.push_back(std::move(equation));
    }
  }

  bool clear_lone_functions(std::vector<Equation>& equations) {
    bool progress = false;
    for (Equation& equation : equations) {
      std::erase_if(equation, [&](const Term& term) { return is_cleared(term.function); });
      if (equation.size() == 1) cleared_[numbering_.local(equation.front().function)] = progress = true;
    }
    std::erase_if(equations, [](const Equation& equation) { return equation.size() < 2; });
    return progress;
  }

  const SplineBasis& splines_;
  const EnrichmentShare& share_;
  LocalNumbering numbering_;
  std::vector<bool> cleared_;
  RecentCache<std::int32_t, Expanded> operators_{1024};
};

/// All ranks' equations, each followed by a term without a function, less the functions that any rank has cleared.
std::vector<Term> gather_equations(LocalTest& test) {
  std::vector<Term> terms;
  for (const Equation& equation : test.run()) {
    terms.insert(terms.end(), equation.begin(), equation.end());
    terms.push_back({no_id, {}, 0});
  }
  terms = gather_everywhere(terms);
  std::vector<GlobalId> cleared;
  for (const Term& term : terms) {
    if (test.has_cleared(term.function)) cleared.push_back(term.function);
  }
  sort_unique(cleared);
  cleared = gather_everywhere(cleared);
  sort_unique(cleared);
  std::erase_if(terms, [&](const Term& term) { return std::ranges::binary_search(cleared, term.function); });
  return terms;
}

/// Sorted. Of functions that depend on each other the finest stay, and among those the largest. On a few fine elements
/// coarse splines look alike, and keeping them would leave a dependence to within rounding.
std::vector<GlobalId> dependent_among(const std::vector<Term>& terms) {
  std::vector<GlobalId> suspects;
  for (const Term& term : terms) {
    if (term.function != no_id) suspects.push_back(term.function);
  }
  sort_unique(suspects);
  std::vector<std::pair<GlobalId, double>> merits(suspects.size());
  for (const Term& term : terms) {
    if (term.function == no_id) continue;
    auto& merit = merits[position_in(suspects, term.function)];
    merit = std::max(merit, {term.level, term.size});
  }
  std::vector<LocalId> by_merit(suspects.size());
  std::iota(by_merit.begin(), by_merit.end(), 0);
  std::ranges::stable_sort(by_merit, std::greater{}, [&](LocalId suspect) { return merits[suspect]; });
  std::vector<LocalId> column_of(suspects.size());
  for (LocalId column = 0; column < std::ssize(by_merit); ++column) column_of[by_merit[column]] = column;

  std::vector<SparseRow> rows(1);
  for (const Term& term : terms) {
    if (term.function != no_id) {
      rows.back().emplace_back(column_of[position_in(suspects, term.function)], term.exact);
    } else {
      std::ranges::sort(rows.back());
      rows.emplace_back();
    }
  }
  const std::vector<bool> independent = independent_columns(std::move(rows), static_cast<LocalId>(suspects.size()));
  std::vector<GlobalId> dependent;
  for (std::size_t suspect = 0; suspect < suspects.size(); ++suspect) {
    if (!independent[column_of[suspect]]) dependent.push_back(suspects[suspect]);
  }
  return dependent;
}

}  // namespace

void remove_dependent_functions(const SplineBasis& splines, IdRange first_seen_here, EnrichmentShare& share) {
  LocalTest test(splines, first_seen_here, share);
  const std::vector<GlobalId> dependent = dependent_among(gather_equations(test));
  share.counts.removed = std::ssize(dependent);
  share.counts.functions -= share.counts.removed;
  if (dependent.empty()) return;
  for (GlobalId& function : share.functions) {
    const LocalId before = position_in(dependent, function);
    function = before < std::ssize(dependent) && dependent[before] == function ? no_id : function - before;
  }
}

}  // namespace xiga
