#pragma once

#include "formats/artifact/byte_stream.hpp"
#include "libcommon/mesh/mesh.hpp"
#include "libcommon/model/cell_pieces.hpp"

// The cut is stored as a record for each cell, which holds nothing that the mesh tells and does not depend on the
// partition. It begins with a number:
//   0        the cell is void.
//   2 f + 1  the cell is plain: phase f fills it, it has no facet, and its neighbours are the first pieces of all
//            adjacent leaves.
//   2 n      it has n pieces. The number of its points follows, and for each piece its phase, its solid, its neighbours
//            and its facets. Its points and shapes are in a stream of their own, which only some stages read.

namespace xiga {

inline constexpr GlobalId cells_in_block = 128;

/// How much comes before a block of cells. A last row has the totals.
struct BlockStart {
  using Number = GlobalId;
  GlobalId pieces = 0;
  GlobalId neighbours = 0;
  GlobalId facets = 0;
  GlobalId solid_words = 0;
  GlobalId facet_words = 0;
  GlobalId points = 0;
  GlobalId record_bytes = 0;
  GlobalId shape_bytes = 0;
};

/// One rank's run of cells, packed as it is made. The cells are added in order.
class CutPacker {
 public:
  CutPacker(Mesh mesh, IdRange cells) : mesh_(std::move(mesh)), cells_(cells), next_(cells.first) {}

  void add_plain(std::int32_t phase, GlobalId adjacent_leaves) {
    begin_record(2 * phase + 1);
    ++so_far_.pieces;
    so_far_.neighbours += adjacent_leaves;
  }

  void add(const Cell& cell, const CellPieces& found);

  /// Makes the blocks count from the start of the mesh. `piece_body` is empty if there is only one body. Collective.
  void finish(std::vector<GlobalId> piece_body);

  const Mesh& mesh() const { return mesh_; }
  IdRange cells() const { return cells_; }
  GlobalId piece_count() const { return so_far_.pieces; }
  const std::vector<BlockStart>& blocks() const { return blocks_; }
  const std::vector<std::uint8_t>& records() const { return records_.bytes; }
  const std::vector<std::uint8_t>& shapes() const { return shapes_.bytes; }
  const std::vector<GlobalId>& piece_body() const { return piece_body_; }

 private:
  void begin_record(std::uint64_t head) {
    if (next_++ % cells_in_block == 0) blocks_.push_back(totals());
    records_.whole(head);
  }

  BlockStart totals() const;
  void add_piece(const Piece& piece);
  void add_facet(const FacetKey& key, const MeasuredShapes& shapes);

  Mesh mesh_;
  IdRange cells_;
  GlobalId next_;
  BlockStart so_far_;
  std::vector<BlockStart> blocks_;
  ByteWriter records_;
  ByteWriter shapes_;
  std::vector<GlobalId> piece_body_;
};

/// The whole of a stored cut.
struct PackedCut {
  std::string path;  ///< for messages
  Mesh mesh;
  PagedArray<BlockStart> blocks;
  PagedArray<std::uint8_t> records;
  PagedArray<std::uint8_t> shapes;
  PagedArray<GlobalId> piece_body;
};

/// Each page of its arrays is unpacked when it is first touched. Damage then throws InputError.
Cut unpack(const CutHeader& header, const PackedCut& packed);

/// What the records leave out of a piece that fills its cell.
inline double whole_volume(const Grid& grid, int level) {
  return Box{{}, grid.cell_size(level)}.measure(grid.dimension);
}

}  // namespace xiga
