#pragma once

#include <string>
#include <vector>

#include "libcommon/geometry/shape.hpp"
#include "libcommon/model/geometry_input.hpp"
#include "libcommon/support/paged_array.hpp"

namespace xiga {

inline constexpr int no_box_face = -1;

/// Where a piece meets another phase, void or a face of the box. Its normal points away from the piece.
struct Facet {
  using Number = GlobalId;
  GlobalId outside = no_id;  ///< the piece of the other phase, if there is one; it does not list the facet itself
  GlobalId geometries = 0;   ///< which of `CutHeader::geometry_sets` have their surface here

  /// Of a boundary on a face of the box, or of an interface on a periodic seam: beyond that face, the other piece goes
  /// on from the opposite one. A boundary on a seam has none.
  GlobalId box_face = no_box_face;
  GlobalId zones = 0;  ///< on a boundary, a bit for each zone that it lies in

  auto operator<=>(const Facet&) const = default;
};

/// What every rank knows of the cut.
struct CutHeader {
  Grid grid;
  int order = 1;
  std::vector<std::string> materials;
  std::vector<Phase> phases;
  std::vector<std::string> geometries;
  std::vector<std::vector<int>> geometry_sets;
  std::vector<double> phase_volumes;
  std::vector<double> geometry_areas;
  GlobalId cut_cell_count = 0;
  GlobalId body_count = 0;

  /// For each material.
  std::vector<double> material_volumes() const {
    std::vector<double> volumes(materials.size(), 0.0);
    for (std::size_t phase = 0; phase < phases.size(); ++phase) volumes[phases[phase].material] += phase_volumes[phase];
    return volumes;
  }
};

/// The pieces of the union cells, along the curve. A piece is a connected part of one phase within one cell; void has
/// none. Arrays named `a_to_b` are offsets.
template <template <class...> class Array>
struct CutArrays {
  Array<GlobalId> cell_to_pieces;
  Array<GlobalId> cell_to_points;  ///< the nodes of a cell's solids and facets count from its first point
  Array<Point> points;

  Array<Cell> piece_cell;
  Array<GlobalId> piece_cell_id;
  Array<std::int32_t> piece_phase;
  Array<double> piece_volume;
  Array<GlobalId> piece_body;      ///< pieces that are joined, through interfaces too, form a body
  Array<GlobalId> piece_to_solid;  ///< a piece that fills its cell has no words
  Array<ShapeWord> solid_words;
  Array<GlobalId> piece_to_neighbours;
  Array<GlobalId> neighbours;  ///< pieces of the same phase that share area with it across a wall of its cell

  /// Zero within the box, or else one more than the periodic face of the box that lies between. A pair that meets in
  /// several ways is listed for each, and on an axis of one cell a piece may be its own neighbour.
  Array<std::uint8_t> neighbour_seam;

  Array<GlobalId> piece_to_facets;
  Array<Facet> facets;
  Array<double> facet_area;
  Array<GlobalId> facet_to_words;
  Array<ShapeWord> facet_words;
};

/// A run of cells as it is unpacked from the artifact. Its ids and offsets are global.
using CutShare = CutArrays<std::vector>;

/// A piece's shapes. It owns the corners of a piece that fills its cell, so it must outlive `shapes`.
struct Solid {
  std::span<const ShapeWord> words;
  const Point* points = nullptr;
  std::array<Point, 2> cell{};

  bool is_whole() const { return words.empty(); }
  Shapes shapes() const { return is_whole() ? Shapes{lone_brick, cell.data()} : Shapes{words, points}; }
};

struct Cut : CutArrays<PagedArray> {
  CutHeader header;

  GlobalId piece_count() const { return piece_phase.size(); }
  const Phase& phase_of(GlobalId piece) const { return header.phases[piece_phase[piece]]; }
  const std::string& material_name(GlobalId piece) const { return header.materials[phase_of(piece).material]; }
  bool is_whole(GlobalId piece) const { return row_of(piece_to_solid, piece).empty(); }

  Solid solid_of(GlobalId piece) const {
    if (!is_whole(piece)) return {solid_words[row_of(piece_to_solid, piece)], points_of(piece)};
    const Box box = header.grid.box_of(piece_cell[piece]);
    return {{}, nullptr, {box.lower, box.upper}};
  }

  Shapes shapes_of_facet(GlobalId piece, GlobalId facet) const {
    return {facet_words[row_of(facet_to_words, facet)], points_of(piece)};
  }

 private:
  const Point* points_of(GlobalId piece) const { return points[row_of(cell_to_points, piece_cell_id[piece])].data(); }
};

}  // namespace xiga
