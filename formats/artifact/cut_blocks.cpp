#include "formats/artifact/cut_blocks.hpp"

#include "formats/artifact/shape_coding.hpp"

namespace xiga {
namespace {

ByteReader bytes_of(const CutBlock& block, const PagedArray<std::uint8_t>& stream, GlobalId BlockStart::*start,
                    const std::string& fault) {
  const IdRange range{block.packed.blocks[block.number].*start, block.packed.blocks[block.number + 1].*start};
  if (range.first < 0 || range.last < range.first || range.last > stream.size()) throw InputError(fault);
  return {stream[range], fault};
}

class RecordReader {
 public:
  RecordReader(const CutBlock& block, CutLinks* links)
      : block_(block),
        header_(block.header),
        links_(links),
        fault_(block.fault()),
        in_(bytes_of(block, block.packed.records, &BlockStart::record_bytes, fault_)),
        next_(block.packed.blocks[block.number]) {}

  CutShare run() {
    block_.packed.mesh.for_each_leaf(block_.cells(), [&](GlobalId id, const Cell& cell) { read_cell(id, cell); });
    const BlockStart& end = block_.packed.blocks[block_.number + 1];
    in_.require(in_.is_at_end() && next_.pieces == end.pieces && next_.facets == end.facets &&
                next_.points == end.points && next_.solid_words == end.solid_words &&
                next_.facet_words == end.facet_words);
    return std::move(out_);
  }

 private:
  static constexpr GlobalId most = GlobalId{1} << 32;

  void read_cell(GlobalId id, const Cell& cell) {
    out_.cell_to_pieces.push_back(next_.pieces);
    out_.cell_to_points.push_back(next_.points);
    const GlobalId head = in_.below(most);
    if (head == 0) return;
    if (links_ != nullptr) adjacent_ = links_->finder.adjacent_to(cell);
    if (head % 2 == 1) {
      begin_piece(id, cell, head / 2);
      for (const AdjacentLeaf& leaf : adjacent_) add_neighbour(leaf, 0);
      return;
    }
    next_.points += in_.below(most);
    for (GlobalId piece = 0; piece < head / 2; ++piece) read_piece(id, cell);
  }

  void begin_piece(GlobalId id, const Cell& cell, GlobalId phase) {
    in_.require(phase < std::ssize(header_.phases));
    const bool is_like_last = !out_.piece_cell.empty() && out_.piece_cell.back().level == cell.level;
    if (!is_like_last) whole_volume_ = whole_volume(header_.grid, cell.level);
    ++next_.pieces;
    out_.piece_cell.push_back(cell);
    out_.piece_cell_id.push_back(id);
    out_.piece_phase.push_back(static_cast<std::int32_t>(phase));
    out_.piece_volume.push_back(whole_volume_);
    out_.piece_to_solid.push_back(next_.solid_words);
    out_.piece_to_neighbours.push_back(next_.neighbours);
    out_.piece_to_facets.push_back(next_.facets);
  }

  void read_piece(GlobalId id, const Cell& cell) {
    begin_piece(id, cell, in_.below(most));
    const GlobalId words = in_.below(most);
    next_.solid_words += words;
    if (words > 0) out_.piece_volume.back() = in_.real();
    for (GlobalId left = in_.below(most); left > 0; --left) {
      const GlobalId code = in_.below(links_ != nullptr ? 2 * std::ssize(adjacent_) : most);
      const GlobalId piece = code % 2 == 1 ? in_.below(most) : 0;
      if (links_ != nullptr) add_neighbour(adjacent_[code / 2], piece);
    }
    for (GlobalId left = in_.below(most); left > 0; --left) read_facet(id);
  }

  GlobalId number_of(GlobalId cell, GlobalId piece) const {
    const IdRange pieces = row_of(links_->cell_to_pieces, cell);
    in_.require(piece < pieces.size());
    return pieces.first + piece;
  }

  void add_neighbour(const AdjacentLeaf& leaf, GlobalId piece) {
    ++next_.neighbours;
    out_.neighbours.push_back(number_of(leaf.id, piece));
    out_.neighbour_seam.push_back(leaf.is_across_seam ? 1 + leaf.wall : 0);
  }

  void read_facet(GlobalId id) {
    ++next_.facets;
    Facet& facet = out_.facets.emplace_back();
    facet.box_face = in_.below(2 * header_.grid.dimension + 1) - 1;
    if (const GlobalId piece = in_.below(most) - 1; piece >= 0) {
      const GlobalId cell = in_.step_from(id, block_.packed.mesh.leaf_count());
      if (links_ != nullptr) facet.outside = number_of(cell, piece);
    }
    geometries_.resize(in_.below(std::ssize(header_.geometries) + 1));
    for (int& geometry : geometries_) geometry = static_cast<int>(in_.below(std::ssize(header_.geometries)));
    facet.geometries = position_in(header_.geometry_sets, geometries_);
    in_.require(facet.geometries < std::ssize(header_.geometry_sets) &&
                header_.geometry_sets[facet.geometries] == geometries_);
    facet.zones = static_cast<GlobalId>(in_.whole());
    out_.facet_to_words.push_back(next_.facet_words);
    next_.facet_words += in_.below(most);
    out_.facet_area.push_back(in_.real());
  }

  const CutBlock& block_;
  const CutHeader& header_;
  CutLinks* links_;
  std::string fault_;
  ByteReader in_;
  BlockStart next_;
  CutShare out_;
  std::vector<AdjacentLeaf> adjacent_;
  std::vector<int> geometries_;
  double whole_volume_ = 0;
};

}  // namespace

std::string CutBlock::fault() const {
  return packed.path + ": it is damaged in the cells " + std::to_string(cells().first) + " to " +
         std::to_string(cells().last - 1);
}

CutShare unpack_records(const CutBlock& block, CutLinks* links) { return RecordReader(block, links).run(); }

CutShare unpack_shapes(const CutBlock& block) {
  const CutShare lists = unpack_records(block, nullptr);
  const BlockStart& start = block.packed.blocks[block.number];
  const BlockStart& end = block.packed.blocks[block.number + 1];
  const auto row = [](const std::vector<GlobalId>& offsets, GlobalId at, GlobalId last) {
    return IdRange{offsets[at], at + 1 < std::ssize(offsets) ? offsets[at + 1] : last};
  };
  const Grid& grid = block.header.grid;
  const std::string fault = block.fault();
  ByteReader in = bytes_of(block, block.packed.shapes, &BlockStart::shape_bytes, fault);
  CutShare out;
  for (GlobalId piece = 0; piece < std::ssize(lists.piece_cell); ++piece) {
    const GlobalId cell = lists.piece_cell_id[piece] - block.cells().first;
    const GlobalId points = row(lists.cell_to_points, cell, end.points).size();
    if (points > 0 && lists.cell_to_pieces[cell] == start.pieces + piece)
      read_points(in, points, grid.box_of(lists.piece_cell[piece]), grid.dimension, out.points);
    read_shapes(in, {row(lists.piece_to_solid, piece, end.solid_words).size(), true, points}, grid.dimension,
                out.solid_words);
    for (const GlobalId facet : row(lists.piece_to_facets, piece, end.facets)) {
      read_shapes(in, {row(lists.facet_to_words, facet - start.facets, end.facet_words).size(), false, points},
                  grid.dimension, out.facet_words);
    }
  }
  in.require(in.is_at_end());
  return out;
}

}  // namespace xiga
