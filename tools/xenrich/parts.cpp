#include "tools/xenrich/parts.hpp"

#include "libcommon/support/union_find.hpp"

namespace xiga {
namespace {

IdRange cells_within(const Mesh& union_mesh, const Cell& element) {
  const Mesh::Found found = union_mesh.find(element);
  return found.is_split ? union_mesh.leaves_in(element) : IdRange{found.first_leaf, found.first_leaf + 1};
}

Partition partition_by_pieces(const Mesh& union_mesh, const Cut& cut, const Mesh& mesh) {
  Partition even = Partition::even(mesh.leaf_count());
  if (rank_count() == 1) return even;
  std::vector<double> work;
  mesh.for_each_leaf(even.mine(), [&](GlobalId, const Cell& element) {
    work.push_back(0.1 + static_cast<double>(rows_of(cut.cell_to_pieces, cells_within(union_mesh, element)).size()));
  });
  return Partition::weighted(work);
}

/// The pieces of an element, part by part.
std::vector<std::vector<GlobalId>> group_pieces(const Cut& cut, IdRange pieces) {
  UnionFind sets(pieces.size());
  for (const GlobalId piece : pieces) {
    for (const GlobalId entry : row_of(cut.piece_to_neighbours, piece)) {
      const GlobalId other = cut.neighbours[entry];
      if (pieces.contains(other) && cut.neighbour_seam[entry] == 0)
        sets.join(static_cast<LocalId>(piece - pieces.first), static_cast<LocalId>(other - pieces.first));
    }
  }
  std::vector<std::vector<GlobalId>> parts;
  GlobalId piece = pieces.first;
  for (const LocalId part : sets.labels()) {
    if (part == std::ssize(parts)) parts.emplace_back();
    parts[part].push_back(piece++);
  }
  return parts;
}

double fill_of(const Cut& cut, const Cell& element, IdRange cells, const std::vector<GlobalId>& pieces) {
  const bool whole = std::ssize(pieces) == cells.size() &&
                     std::ranges::all_of(pieces, [&](GlobalId piece) { return cut.is_whole(piece); });
  if (whole) return 1;
  double volume = 0;
  for (const GlobalId piece : pieces) volume += cut.piece_volume[piece];
  const Grid& grid = cut.header.grid;
  return std::clamp(volume / grid.box_of(element).measure(grid.dimension), 0.0, std::nextafter(1.0, 0.0));
}

/// A facet counts for the parts on both sides. Areas are added in the order of the facets, on any number of ranks.
void add_interface_areas(const Cut& cut, Parts& found) {
  struct Share {
    GlobalId piece;
    double area;
  };
  std::vector<std::vector<Share>> outgoing(rank_count());
  for (const GlobalId piece : found.pieces.mine()) {
    for (const GlobalId facet : row_of(cut.piece_to_facets, piece)) {
      const GlobalId outside = cut.facets[facet].outside;
      if (outside == no_id) continue;
      for (const GlobalId side : {piece, outside})
        outgoing[found.pieces.owner(side)].push_back({side, cut.facet_area[facet]});
    }
  }
  found.share.part_interface_area.resize(found.share.part_fill.size());
  for (const auto& [piece, area] : exchange<Share>(outgoing)) {
    found.share
        .part_interface_area[found.share.piece_part[piece - found.pieces.mine().first] - found.parts.mine().first] +=
        area;
  }
}

}  // namespace

Parts find_parts(const Mesh& union_mesh, const Cut& cut, const SplineBasis& splines) {
  EnrichmentShare share;
  share.part_to_pieces = {0};
  splines.mesh.for_each_leaf(partition_by_pieces(union_mesh, cut, splines.mesh).mine(),
                             [&](GlobalId id, const Cell& element) {
                               const IdRange cells = cells_within(union_mesh, element);
                               const IdRange pieces = rows_of(cut.cell_to_pieces, cells);
                               const GlobalId earlier = std::ssize(share.piece_part);
                               share.piece_part.resize(earlier + pieces.size());
                               for (const auto& part : group_pieces(cut, pieces)) {
                                 for (const GlobalId piece : part)
                                   share.piece_part[earlier + piece - pieces.first] = std::ssize(share.part_fill);
                                 share.part_element.push_back(element);
                                 share.part_operator.push_back(splines.element_to_operator[id]);
                                 share.part_fill.push_back(fill_of(cut, element, cells, part));
                                 share.pieces.insert(share.pieces.end(), part.begin(), part.end());
                                 share.part_to_pieces.push_back(std::ssize(share.pieces));
                               }
                             });
  Parts found{Partition::of_counts(std::ssize(share.piece_part)), Partition::of_counts(std::ssize(share.part_fill)),
              std::move(share)};
  for (GlobalId& part : found.share.piece_part) part += found.parts.mine().first;
  add_interface_areas(cut, found);
  return found;
}

}  // namespace xiga
