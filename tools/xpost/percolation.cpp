#include "tools/xpost/percolation.hpp"

#include "libcommon/mesh/sheets.hpp"

namespace xiga {

std::vector<std::vector<Point>> periods_of_bodies(const Cut& cut) {
  const auto for_each_contact = [&](GlobalId piece, const Sheets::Touch& touch) {
    for (const GlobalId at : row_of(cut.piece_to_neighbours, piece))
      touch(cut.neighbours[at], cut.neighbour_seam[at], true);
    for (const GlobalId at : row_of(cut.piece_to_facets, piece)) {
      const Facet facet = cut.facets[at];
      if (facet.outside != no_id) touch(facet.outside, static_cast<Seam>(facet.box_face + 1), false);
    }
  };
  const Sheets sheets({cut.piece_count(), for_each_contact, [&](GlobalId piece) { return cut.piece_body[piece]; }});
  std::vector<std::vector<Point>> bodies;
  for (const auto& [body, copies] : sheets.body_to_copies()) {
    bodies.emplace_back();
    for (const Index& periods : copies) bodies.back().push_back(length_of(cut.header.grid, periods));
  }
  sort_unique(bodies);
  return bodies;
}

}  // namespace xiga
