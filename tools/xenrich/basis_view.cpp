#include "tools/xenrich/basis_view.hpp"

#include "formats/exodus/shape_view.hpp"
#include "libcommon/parallel/collectives.hpp"

namespace xiga {
namespace {

struct Copy {
  Cell spline;
  GlobalId function = 0;

  auto operator<=>(const Copy&) const = default;
};

using CopyCounts = std::unordered_map<Cell, int, CellHash>;

/// How many functions each spline of this rank's parts has become. Each spline is counted on the rank of its hash.
CopyCounts count_copies(const SplineBasis& splines, const EnrichmentShare& share) {
  std::unordered_map<GlobalId, Cell> spline_of;
  std::vector<Cell> of_part;
  for (std::size_t part = 0; part < share.part_element.size(); ++part) {
    splines_of(share.part_element[part], splines.steps_of(share.part_operator[part]), splines.kind, of_part);
    for (std::size_t i = 0; i < of_part.size(); ++i)
      spline_of.try_emplace(share.functions[share.part_to_functions[part] + i],
                            canonical_spline(splines.mesh.grid(), of_part[i]));
  }
  spline_of.erase(no_id);
  std::vector<std::vector<Copy>> questions(rank_count());
  for (const auto& [function, spline] : spline_of)
    questions[CellHash{}(spline) % questions.size()].push_back({spline, function});

  std::vector<std::size_t> sizes;
  const std::vector<Copy> asked = exchange<Copy>(questions, &sizes);
  std::vector<Copy> distinct = asked;
  sort_unique(distinct);
  std::vector<std::vector<int>> answers(sizes.size());
  auto next = asked.begin();
  for (std::size_t rank = 0; rank < sizes.size(); ++rank) {
    while (answers[rank].size() < sizes[rank]) {
      answers[rank].push_back(
          static_cast<int>(std::ranges::equal_range(distinct, (next++)->spline, {}, &Copy::spline).size()));
    }
  }

  const std::vector<int> replies = exchange<int>(answers);
  CopyCounts counts;
  auto reply = replies.begin();
  for (const auto& to_rank : questions) {
    for (const Copy& copy : to_rank) counts[copy.spline] = *reply++;
  }
  return counts;
}

}  // namespace

View basis_view(const std::string& field, const Cut& cut, const SplineBasis& splines, const EnrichmentShare& share) {
  const int dimension = cut.header.grid.dimension;
  ViewBuilder builder({field + " basis",
                       dimension,
                       {},
                       {"enrichment", "functions", "removed_functions", "ghost_facets", "part", "level", "owner"}},
                      cut.header.materials);
  CopyCounts copies = count_copies(splines, share);
  const GlobalId first_part = count_before_me(std::ssize(share.part_element));
  std::vector<Cell> of_part;
  for (GlobalId part = 0; part < std::ssize(share.part_element); ++part) {
    splines_of(share.part_element[part], splines.steps_of(share.part_operator[part]), splines.kind, of_part);
    GlobalId enrichment = 0;
    for (const Cell& spline : of_part)
      enrichment = std::max<GlobalId>(enrichment, copies[canonical_spline(cut.header.grid, spline)]);
    const GlobalId removed =
        std::ranges::count(std::span(share.functions).subspan(share.part_to_functions[part], of_part.size()), no_id);
    const std::array<GlobalId, 7> values{enrichment,        std::ssize(of_part) - removed,
                                         removed,           share.part_to_ghosts[part + 1] - share.part_to_ghosts[part],
                                         first_part + part, share.part_element[part].level,
                                         my_rank()};
    for (const GlobalId entry : IdRange{share.part_to_pieces[part], share.part_to_pieces[part + 1]}) {
      const int material = cut.phase_of(share.pieces[entry]).material;
      builder.set_group(material);
      add_solid(builder, dimension, material, cut.solid_of(share.pieces[entry]).shapes(),
                {values.begin(), values.end()});
    }
  }
  return builder.finish();
}

}  // namespace xiga
