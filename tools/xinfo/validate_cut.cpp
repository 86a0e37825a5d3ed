#include "formats/artifact/cut_file.hpp"
#include "formats/artifact/packed_cut.hpp"
#include "tools/xinfo/requirements.hpp"
#include "tools/xinfo/validate.hpp"

namespace xiga {
namespace {

void validate_header(const ArtifactReader& file, GlobalId cells) {
  require_offsets(file, "geometry/set_offsets", file.shape_of("geometry/set_offsets").rows - 1, "geometry/set_members");
  const GlobalId geometries = std::ssize(file.texts("geometries"));
  require_shape(file, "geometry/area", geometries);
  require_ids_in(file, "geometry/set_members", {0, geometries});
  require_integer(file, "order", 1, highest_cut_order);
  require_integer(file, "cut_cells", 0, cells);
  require_shape(file, "phase/origin", file.shape_of("phase/volume").rows, 3);
  const IdRange materials{0, std::ssize(file.texts("materials"))};
  for (const auto& [material, has_label, label] : file.table<std::array<GlobalId, 3>>("phase/origin")) {
    if (!materials.contains(material)) file.refuse("its dataset 'phase/origin' names no material");
  }
}

/// Unpacking a cell checks that its numbers are in range and its shapes whole. This checks what they say.
struct CellChecker {
  static constexpr double slack = 1e-4;  ///< of a cell: curved pieces are integrated closely, not exactly

  const ArtifactReader& file;
  std::vector<double> phase_volumes;
  PairBalance links{};

  void require(bool holds, GlobalId piece, const char* fault) const {
    if (!holds) file.refuse(fmt::format("its piece {} {}", piece, fault));
  }

  void check(const Cut& cut, GlobalId cell) {
    double share = 0;
    for (const GlobalId piece : row_of(cut.cell_to_pieces, cell)) {
      const double own_share = cut.piece_volume[piece] / whole_volume(cut.header.grid, cut.piece_cell[piece].level);
      share += own_share;
      require(own_share > -slack && share < 1 + slack, piece, "has a volume that does not fit its cell");
      require(!cut.solid_of(piece).shapes().words.empty(), piece, "has no solid");
      phase_volumes[cut.piece_phase[piece]] += cut.piece_volume[piece];
      check_sides(cut, piece);
    }
  }

  void check_sides(const Cut& cut, GlobalId piece) {
    for (const GlobalId other : cut.neighbours[row_of(cut.piece_to_neighbours, piece)]) {
      require(cut.piece_phase[other] == cut.piece_phase[piece], piece, "has a neighbour of another phase");
      links.add(piece, other);
      links.remove(other, piece);
    }
    for (const GlobalId facet : row_of(cut.piece_to_facets, piece)) {
      const GlobalId outside = cut.facets[facet].outside;
      require(outside == no_id || cut.piece_phase[outside] != cut.piece_phase[piece], piece,
              "has a facet within its phase");
      require(!cut.shapes_of_facet(piece, facet).words.empty(), piece, "has an empty facet");
    }
  }
};

}  // namespace

void validate_cut(const ArtifactReader& file) {
  const GlobalId cells = validate_tree(file, file.grid(), "union");
  validate_header(file, cells);
  const GlobalId pieces = read_cut(file).piece_count();
  require_ids_in(file, "piece/body", {0, require_integer(file, "bodies", 1, pieces)});

  const auto stated = file.table<double>("phase/volume");
  CellChecker checker{file, std::vector<double>(stated.size())};
  for_my_chunks(cells, entries_in_chunk / 16, [&](IdRange chunk) {
    const Cut cut = read_cut(file);  // anew, to let go of the pages
    for (const GlobalId cell : chunk) checker.check(cut, cell);
  });
  checker.links.require_even(file, "it holds a link between neighbours that is not returned");
  std::vector<double>& volumes = checker.phase_volumes;
  sum_over_ranks(volumes);
  for (std::size_t phase = 0; phase < stated.size(); ++phase) {
    if (std::abs(volumes[phase] - stated[phase]) > 1e-7 * std::abs(stated[phase]))
      file.refuse(
          fmt::format("its phase {} has the volume {}, but its pieces {}", phase, stated[phase], volumes[phase]));
  }
}

}  // namespace xiga
