#pragma once

#include <map>

#include "tools/xgeom-cut/cutter.hpp"

namespace xiga {

/// A piece before the pieces are numbered.
struct PieceName {
  GlobalId cell = no_id;
  GlobalId piece = 0;

  auto operator<=>(const PieceName&) const = default;
};

struct Neighbour {
  PieceName name;
  std::uint8_t seam = 0;

  auto operator<=>(const Neighbour&) const = default;
};

struct FacetKey {
  PieceName outside;
  std::vector<int> geometries;
  int box_face = no_box_face;
  GlobalId zones = 0;

  auto operator<=>(const FacetKey&) const = default;
};

struct Piece {
  std::int32_t phase = void_phase;
  std::vector<ShapeWord> solid;
  std::map<FacetKey, std::vector<ShapeWord>> facets;
  std::vector<Neighbour> neighbours;  ///< of the same phase
  std::vector<PieceName> bonded;      ///< of other phases, whichever side lists the facet
};

struct CellPieces {
  std::vector<Piece> pieces;
  std::vector<Point> points;
  bool is_cut = false;
};

/// A cell's pieces, with what they meet within it and across its walls.
template <int Dim>
CellPieces pieces_of(Cutter<Dim>& cutter, GlobalId id, const Cell& cell);

}  // namespace xiga
