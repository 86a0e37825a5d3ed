#include "tools/xassemble/windings.hpp"

#include "libcommon/parallel/components.hpp"
#include "tools/xassemble/interface_terms.hpp"

namespace xiga {
namespace {

Point as_point(const Index& periods) { return {1.0 * periods[0], 1.0 * periods[1], 1.0 * periods[2]}; }

/// Calls `visit(other, seam, is_mutual)` for the parts that one touches, as far as it lists them.
template <class Visit>
void for_each_contact(const Problem& problem, GlobalId part, Visit visit) {
  const Cut& cut = problem.cut;
  for (const GlobalId piece : problem.basis.pieces_of(part)) {
    for (const GlobalId entry : row_of(cut.piece_to_neighbours, piece))
      visit(problem.basis.piece_part[cut.neighbours[entry]], cut.neighbour_seam[entry], true);
  }
  for_each_interface_facet(problem, part, [&](GlobalId beyond, Seam seam, PieceFacet) { visit(beyond, seam, false); });
}

}  // namespace

struct Windings::Link {
  GlobalId from = 0;
  GlobalId to = 0;
  GlobalId body = 0;
  Index periods{};

  auto operator<=>(const Link&) const = default;
};

Windings::Windings(const Problem& problem) : problem_(problem) {
  if (problem.components == 1 || problem.grid.periodic == std::array<bool, 3>{}) return;
  std::vector<Link> links = gather_everywhere(find_sheets());
  for (std::size_t i = links.size(); i-- > 0;) {
    const auto [from, to, body, periods] = links[i];
    links.push_back({to, from, body, {-periods[0], -periods[1], -periods[2]}});
  }
  sort_unique(links);
  lay_out(links);
}

/// Returns this rank's links between sheets.
std::vector<Windings::Link> Windings::find_sheets() {
  const Partition parts = Partition::even(problem_.basis.part_count());
  first_part_ = parts.mine().first;
  ComponentFinder finder(parts);
  std::vector<Link> links;
  std::vector<GlobalId> across;
  std::vector<std::vector<std::array<GlobalId, 2>>> unlisted(rank_count());
  for (const GlobalId part : parts.mine()) {
    for_each_contact(problem_, part, [&](GlobalId other, Seam seam, bool is_mutual) {
      if (seam != 0) {
        links.push_back({part, across.emplace_back(other), problem_.body_of(part), periods_across(seam)});
        return;
      }
      finder.join(part, other);
      if (!is_mutual && !parts.mine().contains(other)) unlisted[parts.owner(other)].push_back({other, part});
    });
  }
  for (const auto& [mine, other] : exchange<std::array<GlobalId, 2>>(unlisted)) finder.join(mine, other);
  part_to_sheet_ = finder.finish().label;

  sort_unique(across);
  const auto sheets = parts.fetch<GlobalId>(across, [&](GlobalId part) { return part_to_sheet_[part - first_part_]; });
  for (Link& link : links) {
    link.from = part_to_sheet_[link.from - first_part_];
    link.to = sheets[position_in(across, link.to)];
  }
  sort_unique(links);
  return links;
}

void Windings::lay_out(const std::vector<Link>& links) {
  std::vector<GlobalId> waiting;
  for (const Link& start : links) {
    if (sheet_to_periods_.try_emplace(start.from).second) waiting.push_back(start.from);
    while (!waiting.empty()) {
      const GlobalId sheet = waiting.back();
      waiting.pop_back();
      for (const Link& link : std::ranges::equal_range(links, sheet, {}, &Link::from)) {
        Index periods = sheet_to_periods_[sheet];
        for (int axis = 0; axis < 3; ++axis) periods[axis] += link.periods[axis];
        const auto [placed, is_new] = sheet_to_periods_.try_emplace(link.to, periods);
        if (is_new) waiting.push_back(link.to);
        if (placed->second == periods) continue;
        for (int axis = 0; axis < 3; ++axis) periods[axis] -= placed->second[axis];
        std::vector<Index>& copies = body_to_copies_[link.body];
        if (copies.empty() || (copies.size() == 1 && cross(as_point(copies[0]), as_point(periods)) != Point{}))
          copies.push_back(periods);
      }
    }
  }
}

Point Windings::shift_of(GlobalId part) const {
  if (sheet_to_periods_.empty()) return {};
  const auto found = sheet_to_periods_.find(part_to_sheet_[part - first_part_]);
  return found == sheet_to_periods_.end() ? Point{} : length_of(problem_.grid, found->second);
}

Rotations Windings::rotations_of(GlobalId body) const {
  const auto found = body_to_copies_.find(body);
  const std::size_t copies = found == body_to_copies_.end() ? 0 : found->second.size();
  if (problem_.components == 2 && copies == 0) return {1, {unit_vector(2)}};
  if (problem_.components < 3 || copies > 1) return {};
  if (copies == 0) return {3, {unit_vector(0), unit_vector(1), unit_vector(2)}};
  const Point line = length_of(problem_.grid, found->second.front());
  return {1, {(1 / norm(line)) * line}};
}

}  // namespace xiga
