#include "tools/xgeom-cut/cut_mesh.hpp"

#include <fmt/core.h>

#include "libcommon/parallel/components.hpp"
#include "libcommon/quadrature/shape_points.hpp"
#include "libcommon/support/messages.hpp"
#include "tools/xgeom-cut/cell_pieces.hpp"

namespace xiga {
namespace {

template <int Dim>
Partition partition_by_work(Cutter<Dim>& cutter) {
  Partition even = Partition::even(cutter.mesh().leaf_count());
  if (rank_count() == 1) return even;
  constexpr double cut_box_work = 20;
  std::vector<double> work;
  cutter.mesh().for_each_leaf(even.mine(), [&](GlobalId, const Cell& cell) {
    work.push_back(0);
    for (const auto& node : cutter.subdivision_of(cell)->nodes) work.back() += node.is_uniform ? 1 : cut_box_work;
  });
  return Partition::weighted(work);
}

/// Appends cell after cell to the flat arrays, and at the end gives the pieces their numbers.
template <int Dim>
class ShareBuilder {
 public:
  ShareBuilder(const Grid& grid, const CutInput& input) {
    header_.grid = grid;
    header_.order = input.order;
    for (const auto& material : input.layout.materials) header_.materials.push_back(material.name);
    for (const auto& geometry : input.layout.geometries) header_.geometries.push_back(geometry.name);
    header_.phases = input.layout.phases();
    header_.phase_volumes.resize(header_.phases.size());
    header_.geometry_areas.resize(header_.geometries.size());
    for (auto* offsets : {&share_.cell_to_pieces, &share_.cell_to_points, &share_.piece_to_solid,
                          &share_.piece_to_neighbours, &share_.piece_to_facets, &share_.facet_to_words}) {
      offsets->push_back(0);
    }
  }

  void add(GlobalId id, const Cell& cell, const CellPieces& found) {
    for (const Piece& piece : found.pieces) {
      share_.piece_cell.push_back(cell);
      share_.piece_cell_id.push_back(id);
      add_piece(piece, found.is_cut ? measure_of<Dim>({piece.solid, found.points.data()})
                                    : header_.grid.box_of(cell).measure(Dim));
      for (const auto& [key, words] : piece.facets) add_facet(key, {words, found.points.data()});
      share_.piece_to_facets.push_back(std::ssize(share_.facets));
    }
    share_.points.insert(share_.points.end(), found.points.begin(), found.points.end());
    share_.cell_to_points.push_back(std::ssize(share_.points));
    share_.cell_to_pieces.push_back(std::ssize(share_.piece_phase));
    header_.cut_cell_count += found.is_cut ? 1 : 0;
  }

  CutResult finish(const Partition& cells) {
    const Partition pieces = Partition::of_counts(std::ssize(share_.piece_phase));
    number_pieces(cells, pieces.mine().first);
    find_bodies(pieces);
    number_geometry_sets();
    sum_over_ranks(header_.phase_volumes);
    sum_over_ranks(header_.geometry_areas);
    header_.cut_cell_count = sum_over_ranks(header_.cut_cell_count);
    return {std::move(header_), std::move(share_)};
  }

 private:
  static constexpr int piece_bits = 22;

  /// Stands in for a piece's number until that is known.
  static GlobalId packed(const PieceName& name) {
    return name.cell == no_id ? no_id : name.cell << piece_bits | name.piece;
  }

  void add_piece(const Piece& piece, double volume) {
    for (const PieceName& other : piece.bonded) bonds_.emplace_back(std::ssize(share_.piece_phase), packed(other));
    share_.piece_phase.push_back(piece.phase);
    share_.piece_volume.push_back(volume);
    header_.phase_volumes[piece.phase] += volume;
    share_.solid_words.insert(share_.solid_words.end(), piece.solid.begin(), piece.solid.end());
    share_.piece_to_solid.push_back(std::ssize(share_.solid_words));
    for (const auto& [other, seam] : piece.neighbours) {
      share_.neighbours.push_back(packed(other));
      share_.neighbour_seam.push_back(seam);
    }
    share_.piece_to_neighbours.push_back(std::ssize(share_.neighbours));
  }

  void add_facet(const FacetKey& key, const Shapes& shapes) {
    const GlobalId set = geometry_sets_.try_emplace(key.geometries, std::ssize(geometry_sets_)).first->second;
    share_.facets.push_back({packed(key.outside), set, key.box_face, key.zones});
    share_.facet_area.push_back(measure_of<Dim>(shapes));
    for (const int geometry : key.geometries) header_.geometry_areas[geometry] += share_.facet_area.back();
    share_.facet_words.insert(share_.facet_words.end(), shapes.words.begin(), shapes.words.end());
    share_.facet_to_words.push_back(std::ssize(share_.facet_words));
  }

  template <class Visit>
  void for_each_name(Visit visit) {
    for (GlobalId& name : share_.neighbours) visit(name);
    for (auto& bond : bonds_) visit(bond.second);
    for (Facet& facet : share_.facets) {
      if (facet.outside != no_id) visit(facet.outside);
    }
  }

  void number_pieces(const Partition& cells, GlobalId my_first_piece) {
    const IdRange own = cells.mine();
    std::vector<GlobalId> aura;
    for_each_name([&](GlobalId name) {
      if (!own.contains(name >> piece_bits)) aura.push_back(name >> piece_bits);
    });
    sort_unique(aura);
    const auto first_piece_of = [&](GlobalId cell) { return my_first_piece + share_.cell_to_pieces[cell - own.first]; };
    const auto aura_first_piece = cells.fetch<GlobalId>(aura, first_piece_of);
    for_each_name([&](GlobalId& name) {
      const GlobalId cell = name >> piece_bits;
      name += (own.contains(cell) ? first_piece_of(cell) : aura_first_piece[position_in(aura, cell)]) -
              (cell << piece_bits);
    });
  }

  void find_bodies(const Partition& pieces) {
    const GlobalId first = pieces.mine().first;
    ComponentFinder finder(pieces);
    for (const auto& [piece, other] : bonds_) finder.join(first + piece, other);
    for (GlobalId piece = 0; piece < pieces.mine().size(); ++piece) {
      for (const GlobalId at : IdRange{share_.piece_to_neighbours[piece], share_.piece_to_neighbours[piece + 1]}) {
        finder.join(first + piece, share_.neighbours[at]);
      }
    }
    Labelling bodies = finder.finish();
    share_.piece_body = std::move(bodies.label);
    header_.body_count = bodies.count;
  }

  void number_geometry_sets() {
    constexpr int end_of_set = -1;
    std::vector<int> joined;
    for (const auto& [set, number] : geometry_sets_) {
      joined.insert(joined.end(), set.begin(), set.end());
      joined.push_back(end_of_set);
    }
    auto& all = header_.geometry_sets = {{}};
    for (const int geometry : gather_everywhere(joined))
      geometry == end_of_set ? all.push_back({}) : all.back().push_back(geometry);
    sort_unique(all);
    std::vector<GlobalId> local_to_global(geometry_sets_.size());
    for (const auto& [set, number] : geometry_sets_) local_to_global[number] = position_in(all, set);
    for (Facet& facet : share_.facets) facet.geometries = local_to_global[facet.geometries];
  }

  CutHeader header_;
  CutShare share_;
  std::vector<std::pair<GlobalId, GlobalId>> bonds_;
  std::map<std::vector<int>, GlobalId> geometry_sets_;
};

void report(const CutHeader& header, const std::vector<Point>& my_unresolved) {
  const GlobalId unresolved = sum_over_ranks(GlobalId{std::ssize(my_unresolved)});
  const auto places =
      gather_everywhere(std::vector(my_unresolved.begin(), my_unresolved.begin() + (my_unresolved.empty() ? 0 : 1)));
  if (unresolved > 0) {
    warn(
        fmt::format("a surface has a kink, a tip or a detail too fine to follow in {} cell(s), the first near {}; the "
                    "cut rounds it "
                    "off there",
                    unresolved, to_text(places.front(), header.grid.dimension)));
  }
  if (header.body_count == 0)
    throw InputError("no material lies in the box: check each material's region, and mesh.lower and mesh.upper");
  const std::vector<double> volumes = header.material_volumes();
  for (std::size_t material = 0; material < volumes.size(); ++material) {
    if (volumes[material] == 0) warn(fmt::format("material.{} lies nowhere in the box", header.materials[material]));
  }
}

}  // namespace

template <int Dim>
CutResult cut_mesh(const Mesh& mesh, const CutInput& input) {
  Cutter<Dim> cutter(mesh, input);
  const Partition cells = partition_by_work(cutter);
  ShareBuilder<Dim> builder(mesh.grid(), input);
  std::vector<Point> unresolved;
  mesh.for_each_leaf(cells.mine(), [&](GlobalId id, const Cell& cell) {
    builder.add(id, cell, pieces_of(cutter, id, cell));
    if (const auto place = cutter.subdivision_of(cell)->unresolved) unresolved.push_back(*place);
  });
  CutResult result = builder.finish(cells);
  report(result.header, unresolved);
  return result;
}

template CutResult cut_mesh<2>(const Mesh&, const CutInput&);
template CutResult cut_mesh<3>(const Mesh&, const CutInput&);

}  // namespace xiga
