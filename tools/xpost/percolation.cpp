#include "tools/xpost/percolation.hpp"

#include <map>

#include "libcommon/parallel/components.hpp"

namespace xiga {
namespace {

/// Two things that touch, and the face of the box through which the first does so, if any.
using Link = std::array<GlobalId, 3>;

/// The links of this rank's pieces. An interface, which only one side lists, is sent to the other side too.
template <class Visit>
void for_each_link(const Cut& cut, const Partition& pieces, Visit visit) {
  std::vector<std::vector<Link>> reversed(rank_count());
  for (const GlobalId piece : pieces.mine()) {
    for (const GlobalId at : row_of(cut.piece_to_neighbours, piece))
      visit(Link{piece, cut.neighbours[at], cut.neighbour_seam[at] - 1});
    for (const GlobalId at : row_of(cut.piece_to_facets, piece)) {
      const Facet facet = cut.facets[at];
      if (facet.outside == no_id) continue;
      visit(Link{piece, facet.outside, facet.box_face});
      const GlobalId opposite = facet.box_face == no_box_face ? no_box_face : facet.box_face ^ 1;
      reversed[pieces.owner(facet.outside)].push_back({facet.outside, piece, opposite});
    }
  }
  for (const Link& link : exchange<Link>(reversed)) visit(link);
}

/// The links through the faces, between the lumps into which the material falls if the box is not periodic.
std::vector<Link> links_between_lumps(const Cut& cut) {
  const Partition pieces = Partition::even(cut.piece_count());
  ComponentFinder finder(pieces);
  std::vector<Link> links;
  std::vector<GlobalId> beyond;
  for_each_link(cut, pieces, [&](const Link& link) {
    if (link[2] == no_box_face) return finder.join(link[0], link[1]);
    links.push_back(link);
    beyond.push_back(link[1]);
  });
  const Labelling lumps = finder.finish();
  const auto lump_of = [&](GlobalId piece) { return lumps.label[piece - pieces.mine().first]; };
  sort_unique(beyond);
  const std::vector<GlobalId> lumps_beyond = pieces.fetch<GlobalId>(beyond, lump_of);
  for (Link& link : links) link = {lump_of(link[0]), lumps_beyond[position_in(beyond, link[1])], link[2]};
  sort_unique(links);
  links = gather_everywhere(links);
  sort_unique(links);
  return links;
}

/// The entries are small integers, so the tests are exact.
void add_if_independent(const Point& period, std::vector<Point>& periods) {
  const bool is_new = periods.empty()       ? period != Point{}
                      : periods.size() == 1 ? cross(periods[0], period) != Point{}
                                            : periods.size() == 2 && dot(cross(periods[0], periods[1]), period) != 0;
  if (is_new) periods.push_back(period);
}

/// Lays out the lumps of one body in the copies of the box. A lump that is reached in two copies shows a period.
std::vector<Point> periods_from(GlobalId start, const std::vector<Link>& links, std::map<GlobalId, Point>& copy_of) {
  std::vector<Point> periods;
  copy_of[start] = {};
  for (std::vector<GlobalId> waiting{start}; !waiting.empty();) {
    const GlobalId lump = waiting.back();
    waiting.pop_back();
    for (const auto& [from, to, face] : std::ranges::equal_range(links, lump, {}, [](const Link& l) { return l[0]; })) {
      const Point copy = copy_of[from] + (face % 2 == 1 ? 1.0 : -1.0) * unit_vector(static_cast<int>(face / 2));
      const auto [known, is_new] = copy_of.try_emplace(to, copy);
      if (is_new) waiting.push_back(to);
      add_if_independent(copy - known->second, periods);
    }
  }
  return periods;
}

}  // namespace

std::vector<std::vector<Point>> periods_of_bodies(const Cut& cut) {
  const std::vector<Link> links = links_between_lumps(cut);
  const Point size = cut.header.grid.box.size();
  std::map<GlobalId, Point> copy_of;
  std::vector<std::vector<Point>> bodies;
  for (const Link& link : links) {
    if (copy_of.contains(link[0])) continue;
    std::vector<Point> periods = periods_from(link[0], links, copy_of);
    for (Point& period : periods) period = {period[0] * size[0], period[1] * size[1], period[2] * size[2]};
    if (!periods.empty()) bodies.push_back(periods);
  }
  sort_unique(bodies);
  return bodies;
}

}  // namespace xiga
