#include "tools/xgeom-cut/cell_pieces.hpp"

#include "tools/xgeom-cut/facet_geometries.hpp"
#include "tools/xgeom-cut/meetings.hpp"
#include "tools/xgeom-cut/tessellation.hpp"

namespace xiga {
namespace {

template <int Dim>
class PieceCollector {
 public:
  PieceCollector(Cutter<Dim>& cutter, GlobalId id, const Cell& cell)
      : cutter_(cutter), id_(id), cut_(cutter.cut_of(cell)) {}

  CellPieces run() {
    if (cut_->piece_count == 0) return {};
    result_.pieces.resize(cut_->piece_count);
    result_.is_cut = !cut_->is_whole();
    own_points_.assign(cut_->points.size(), unused);
    for (const Chunk& chunk : cut_->chunks) {
      if (chunk.phase == void_phase) continue;
      result_.pieces[chunk.piece].phase = chunk.phase;
      if (result_.is_cut) copy_own(chunk.solid, result_.pieces[chunk.piece].solid);
    }
    for (const InnerFacet& facet : cut_->inner_facets) add_inner_facet(facet);
    for (int node = 0; node < std::ssize(cut_->boxes); ++node) {
      if (cut_->tree->nodes[node].first_child == 0) visit_walls(node);
    }
    for (Piece& piece : result_.pieces) {
      sort_unique(piece.neighbours);
      sort_unique(piece.bonded);
    }
    return std::move(result_);
  }

 private:
  static constexpr ShapeWord unused = ~ShapeWord{0};

  ShapeWord add_point(const Point& point) {
    result_.points.push_back(point);
    return static_cast<ShapeWord>(result_.points.size()) - 1;
  }

  /// Copies shapes of this cell, and keeps just the points that are used.
  void copy_own(const std::vector<ShapeWord>& words, std::vector<ShapeWord>& copy) {
    Shapes{words, cut_->points.data()}.for_each([&](const Shape& shape) {
      copy.push_back(shape_header(shape.kind, shape.order, static_cast<int>(shape.nodes.size())));
      for (const ShapeWord node : shape.nodes) {
        if (own_points_[node] == unused) own_points_[node] = add_point(cut_->points[node]);
        copy.push_back(own_points_[node]);
      }
    });
  }

  void copy_turned(const Shapes& facet, const Tile& tile, std::vector<ShapeWord>& copy) {
    const ShapeWord direction = add_point(tile.outward());
    facet.for_each([&](const Shape& shape) {
      std::vector<ShapeWord> nodes(shape.own_node_count());
      for (int i = 0; i < shape.own_node_count(); ++i) nodes[i] = add_point(tile.onto(shape.node(i)));
      append_simplex<Dim>(ShapeKind::simplex, shape.order, nodes, true, direction, copy);
    });
  }

  static FacetKey key_of(const Chunk& chunk, const Chunk* other, GlobalId other_cell) {
    if (other == nullptr || other->phase == void_phase) return {{}, {}, no_box_face, chunk.zones};
    return {{other_cell, other->piece}, {}, no_box_face, 0};
  }

  void add_inner_facet(const InnerFacet& facet) {
    const Chunk& chunk = cut_->chunks[facet.chunk];
    FacetKey key = key_of(chunk, &cut_->chunks[facet.other], id_);
    key.geometries = facet.geometries;
    key.zones |= facet.patches;
    Piece& piece = result_.pieces[chunk.piece];
    if (key.outside.cell != no_id) piece.bonded.push_back(key.outside);
    copy_own(facet.shape, piece.facets[key]);
  }

  void visit_walls(int node) {
    for (int wall = 0; wall < 2 * Dim; ++wall) {
      for_each_tile<Dim>(cut_->tree->nodes[node].cell, wall, cutter_.is_split(), [&](const Cell& cell) {
        const Tile tile{cutter_.mesh().grid(), cell, wall, cutter_.scene().tolerance()};
        std::shared_ptr<const CellCut> theirs;
        GlobalId their_id = no_id;
        if (const auto opposite = tile.opposite()) {
          const Mesh::Found found = cutter_.mesh().find(*opposite);
          theirs = cutter_.cut_of(found.cell);
          their_id = found.first_leaf;
        }
        for (const Meeting& meeting : meetings_on<Dim>(tile, *cut_, node, theirs.get()))
          add_meeting(meeting, tile, node, theirs.get(), their_id);
      });
    }
  }

  void add_meeting(const Meeting& meeting, const Tile& tile, int node, const CellCut* theirs, GlobalId their_id) {
    const Chunk& chunk = cut_->chunks[meeting.chunk];
    if (chunk.phase == void_phase) return;
    Piece& piece = result_.pieces[chunk.piece];
    const Chunk* other = theirs != nullptr ? &theirs->chunks[meeting.other] : nullptr;
    const std::int32_t other_phase = other != nullptr ? other->phase : void_phase;
    FacetKey key = key_of(chunk, other, their_id);
    // Chords of one curve that differ between the sides leave slivers of overlap, which are no facets.
    const bool is_seam = tile.is_seam();
    if (!is_seam && !meeting.overlap.empty() && other_phase != chunk.phase &&
        other->place.readings == chunk.place.readings && !is_grazed(node, tile))
      return;
    if (other_phase == chunk.phase && (is_seam || their_id != id_))
      piece.neighbours.push_back({key.outside, static_cast<std::uint8_t>(is_seam ? 1 + tile.wall : 0)});
    if (other_phase != chunk.phase && other_phase != void_phase) piece.bonded.push_back(key.outside);
    if (!lists_facet(chunk.phase, other_phase)) return;

    const Scene& scene = cutter_.scene();
    Polygon corners = !meeting.overlap.empty()   ? meeting.overlap
                      : meeting.patch != nullptr ? meeting.patch->corners
                                                 : tile.polygon();
    for (Point& corner : corners) corner = tile.onto(corner);
    const Locale& locale = cut_->tree->nodes[node].locale;
    if (is_seam) {
      const Tile back{tile.grid, tile.opposite().value_or(tile.cell), tile.wall ^ 1};
      const Locale& their_locale = theirs->tree->nodes[theirs->tree->find(back.cell)].locale;
      key.geometries =
          geometries_across(scene, {{{locale, chunk.place, mean_of(corners), tile.outward()},
                                     {their_locale, other->place, back.onto(mean_of(corners)), back.outward()}}});
    } else {
      key.geometries = geometries_along(scene, locale, corners, tile.outward(), chunk.place,
                                        other != nullptr ? &other->place : nullptr);
    }
    if (theirs == nullptr || (is_seam && other_phase != void_phase)) key.box_face = tile.wall;
    if (other_phase == void_phase) key.zones |= scene.patches_at(corners, mean_of(corners), tile.outward());

    std::vector<ShapeWord>& words = piece.facets[key];
    if (meeting.strip) {
      add_strip(*meeting.strip, tile, words);
    } else if (meeting.patch == nullptr || meeting.patch->shape.empty()) {
      add_flat(corners, tile, words);
    } else if (meeting.patch_is_theirs) {
      copy_turned({meeting.patch->shape, theirs->points.data()}, tile, words);
    } else {
      copy_own(meeting.patch->shape, words);
    }
  }

  /// Whether a plane of the scene runs along the tile. Both sides find the same.
  bool is_grazed(int node, const Tile& tile) const {
    const Scene& scene = cutter_.scene();
    const Polygon corners = tile.polygon();
    return std::ranges::any_of(cut_->tree->nodes[node].locale.near, [&](const NearSurface& near) {
      return !near.is_sampled() && std::ranges::all_of(corners, [&](const Point& corner) {
        return scene.surface(near.id).sign_at(corner, scene.tolerance()) == 0;
      });
    });
  }

  void add_strip(const Strip& strip, const Tile& tile, std::vector<ShapeWord>& words) {
    const ShapeWord outward = add_point(tile.outward());
    for (const int side : {0, 1}) {
      std::vector<ShapeWord> nodes;
      for (const Point& node : strip.triangle(side)) nodes.push_back(add_point(tile.onto(node)));
      append_simplex<Dim>(ShapeKind::simplex, static_cast<int>(strip.sides[side].size()) - 1, nodes, tile.wall % 2 == 0,
                          outward, words);
    }
  }

  void add_flat(Polygon corners, const Tile& tile, std::vector<ShapeWord>& words) {
    const Box bounds = bounds_of(corners);
    const ShapeWord outward = add_point(tile.outward());
    if (Dim == 2 || std::ranges::is_permutation(corners, polygon_of(bounds, tile.axis(), Dim))) {
      words.insert(words.end(), {shape_header(ShapeKind::rectangle, 1, 3), add_point(bounds.lower),
                                 add_point(bounds.upper), outward});
      return;
    }
    if (tile.wall % 2 == 0) std::ranges::reverse(corners);
    for (const Point& corner : corners) add_point(corner);
    for (ShapeWord rim = 2; rim < corners.size(); ++rim) {
      words.insert(words.end(),
                   {shape_header(ShapeKind::simplex, 1, 4), outward + 1, outward + rim, outward + rim + 1, outward});
    }
  }

  Cutter<Dim>& cutter_;
  GlobalId id_;
  std::shared_ptr<const CellCut> cut_;
  CellPieces result_;
  std::vector<ShapeWord> own_points_;
};

}  // namespace

template <int Dim>
CellPieces pieces_of(Cutter<Dim>& cutter, GlobalId id, const Cell& cell) {
  return PieceCollector<Dim>(cutter, id, cell).run();
}

template CellPieces pieces_of<2>(Cutter<2>&, GlobalId, const Cell&);
template CellPieces pieces_of<3>(Cutter<3>&, GlobalId, const Cell&);

}  // namespace xiga
