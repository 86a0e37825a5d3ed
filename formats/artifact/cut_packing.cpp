#include "formats/artifact/packed_cut.hpp"
#include "formats/artifact/shape_coding.hpp"
#include "libcommon/parallel/collectives.hpp"

namespace xiga {

BlockStart CutPacker::totals() const {
  BlockStart totals = so_far_;
  totals.record_bytes = std::ssize(records_.bytes);
  totals.shape_bytes = std::ssize(shapes_.bytes);
  return totals;
}

void CutPacker::add(const Cell& cell, const CellPieces& found) {
  begin_record(2 * found.pieces.size());
  if (found.pieces.empty()) return;
  records_.whole(found.points.size());
  so_far_.points += std::ssize(found.points);
  const Grid& grid = mesh_.grid();
  if (!found.points.empty()) write_points(found.points, grid.box_of(cell), grid.dimension, shapes_);
  for (const Piece& piece : found.pieces) add_piece(piece);
}

void CutPacker::add_piece(const Piece& piece) {
  ++so_far_.pieces;
  so_far_.solid_words += std::ssize(piece.solid.words);
  so_far_.neighbours += std::ssize(piece.neighbours);
  records_.whole(piece.phase);
  records_.whole(piece.solid.words.size());
  if (!piece.solid.words.empty()) records_.real(piece.solid.measure);
  write_shapes(piece.solid.words, shapes_);
  records_.whole(piece.neighbours.size());
  for (const auto [leaf, other] : piece.neighbours) {
    records_.whole(2 * leaf + (other > 0 ? 1 : 0));
    if (other > 0) records_.whole(other);
  }
  records_.whole(piece.facets.size());
  for (const auto& [key, shapes] : piece.facets) add_facet(key, shapes);
}

void CutPacker::add_facet(const FacetKey& key, const MeasuredShapes& shapes) {
  ++so_far_.facets;
  so_far_.facet_words += std::ssize(shapes.words);
  records_.whole(key.box_face + 1);
  records_.whole(key.outside.cell == no_id ? 0 : key.outside.piece + 1);
  if (key.outside.cell != no_id) records_.with_sign(key.outside.cell - (next_ - 1));
  records_.whole(key.geometries.size());
  for (const int geometry : key.geometries) records_.whole(geometry);
  records_.whole(key.zones);
  records_.whole(shapes.words.size());
  records_.real(shapes.measure);
  write_shapes(shapes.words, shapes_);
}

void CutPacker::finish(std::vector<GlobalId> piece_body) {
  XIGA_ASSERT(next_ == cells_.last);
  piece_body_ = std::move(piece_body);
  const BlockStart mine = totals();
  if (my_rank() == rank_count() - 1) blocks_.push_back(mine);
  for (const auto count :
       {&BlockStart::pieces, &BlockStart::neighbours, &BlockStart::facets, &BlockStart::solid_words,
        &BlockStart::facet_words, &BlockStart::points, &BlockStart::record_bytes, &BlockStart::shape_bytes}) {
    const GlobalId before = count_before_me(mine.*count);
    for (BlockStart& block : blocks_) block.*count += before;
  }
}

}  // namespace xiga
