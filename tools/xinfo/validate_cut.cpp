#include "formats/artifact/cut_file.hpp"
#include "libcommon/model/geometry_input.hpp"
#include "tools/xinfo/requirements.hpp"
#include "tools/xinfo/validate.hpp"

namespace xiga {
namespace {

struct Counts {
  GlobalId cells;
  GlobalId pieces;
  GlobalId facets;
  GlobalId phases;
  GlobalId geometry_sets;
};

void validate_sizes(const ArtifactReader& file, const Counts& count) {
  require_offsets(file, "cell/piece_offsets", count.cells, "piece/phase");
  require_offsets(file, "cell/point_offsets", count.cells, "points");
  require_shape(file, "points", file.shape_of("points").rows, row_type_of<Point>().columns);
  require_shape(file, "piece/cell", count.pieces, row_type_of<Cell>().columns);
  for (const char* name : {"piece/cell_id", "piece/phase", "piece/volume", "piece/body"})
    require_shape(file, name, count.pieces);
  require_offsets(file, "piece/word_offsets", count.pieces, "piece/words");
  require_offsets(file, "piece/neighbour_offsets", count.pieces, "piece/neighbours");
  require_offsets(file, "piece/facet_offsets", count.pieces, "facet/sides");
  require_offsets(file, "facet/word_offsets", count.facets, "facet/words");
  require_shape(file, "facet/area", count.facets);
  require_offsets(file, "geometry/set_offsets", count.geometry_sets, "geometry/set_members");
  const GlobalId geometries = std::ssize(file.texts("geometries"));
  require_shape(file, "geometry/area", geometries);
  require_ids_in(file, "geometry/set_members", {0, geometries});
  require_integer(file, "order", 1, highest_cut_order);
  require_integer(file, "cut_cells", 0, count.cells);
  require_ids_in(file, "piece/phase", {0, count.phases});
  require_ids_in(file, "piece/body", {0, require_integer(file, "bodies", 1, count.pieces)});
}

void validate_phases(const ArtifactReader& file, GlobalId phases) {
  require_shape(file, "phase/origin", phases, 3);
  const IdRange materials{0, std::ssize(file.texts("materials"))};
  for (const auto& [material, has_label, label] : file.table<std::array<GlobalId, 3>>("phase/origin")) {
    if (!materials.contains(material)) file.refuse("its dataset 'phase/origin' names no material");
  }
}

bool is_header(ShapeWord word, bool of_solid, int dimension) {
  if (word == (of_solid ? lone_brick.front() : shape_header(ShapeKind::rectangle, 1, 3))) return true;
  const int order = static_cast<int>(word >> 8 & 0xff);
  if (order < 1 || order > highest_cut_order) return false;
  const auto is = [&](ShapeKind kind) {
    return word == shape_header(kind, order, simplex_node_count(dimension, order) + 1);
  };
  return of_solid ? is(ShapeKind::cone) || is(ShapeKind::inner_cone) : is(ShapeKind::simplex);
}

/// Whether the words are whole shapes of solids, or of facets, with their nodes among a cell's `points`.
bool are_shapes(std::span<const ShapeWord> words, bool of_solid, int dimension, GlobalId points) {
  while (!words.empty()) {
    const std::size_t nodes = words.front() >> 16;
    if (!is_header(words.front(), of_solid, dimension) || nodes >= words.size() ||
        std::ranges::max(words.subspan(1, nodes)) >= points) {
      return false;
    }
    words = words.subspan(1 + nodes);
  }
  return true;
}

/// A run of cells with all that is in them.
class CellChunk {
 public:
  CellChunk(const ArtifactReader& file, const Grid& grid, const Counts& count, IdRange cells)
      : file_(file),
        grid_(grid),
        count_(count),
        first_cell_(cells.first),
        point_offsets_(file.slice<GlobalId>("cell/point_offsets", {cells.first, cells.last + 1})),
        places_(file, "cell/piece_offsets", "piece/cell", cells),
        pieces_(places_.spanned()),
        cell_ids_(file.slice<GlobalId>("piece/cell_id", pieces_)),
        phases_(file.slice<std::int32_t>("piece/phase", pieces_)),
        volumes_(file.slice<double>("piece/volume", pieces_)),
        solids_(file, "piece/word_offsets", "piece/words", pieces_),
        facets_(file, "piece/facet_offsets", "facet/sides", pieces_),
        facet_words_(file, "facet/word_offsets", "facet/words", facets_.spanned()) {}

  void check(GlobalId cell, std::vector<double>& phase_volumes) const {
    const GlobalId points = point_offsets_[cell - first_cell_ + 1] - point_offsets_[cell - first_cell_];
    double share = 0;
    GlobalId piece = places_.rows_of(cell).first;
    for (const Cell& place : places_[cell]) {
      const GlobalId at = piece - pieces_.first;
      require(cell_ids_[at] == cell && place == places_[cell].front(), piece, "names another cell than its own");
      require(place.level >= 0 && place.level <= grid_.finest_possible_level() && grid_.contains(place), piece,
              "lies outside the box");
      const double own_share = volumes_[at] / grid_.box_of(place).measure(grid_.dimension);
      share += own_share;
      require(own_share > -slack && share < 1 + slack && (!solids_[piece].empty() || own_share > 1 - slack), piece,
              "has a volume that does not fit its cell");
      require(are_shapes(solids_[piece], true, grid_.dimension, points), piece, "has a damaged solid");
      check_facets(piece++, points);
      phase_volumes[phases_[at]] += volumes_[at];
    }
  }

 private:
  static constexpr double slack = 1e-4;  ///< of a cell: curved pieces are integrated closely, not exactly

  void require(bool holds, GlobalId piece, const char* fault) const {
    if (!holds) file_.refuse(fmt::format("its piece {} {}", piece, fault));
  }

  void check_facets(GlobalId piece, GlobalId points) const {
    GlobalId number = facets_.rows_of(piece).first;
    for (const Facet& facet : facets_[piece]) {
      require(IdRange{no_id, count_.pieces}.contains(facet.outside) && facet.outside != piece &&
                  IdRange{0, count_.geometry_sets}.contains(facet.geometries) &&
                  IdRange{no_box_face, GlobalId{2} * grid_.dimension}.contains(facet.box_face),
              piece, "has a facet that borders nothing known");
      require(are_shapes(facet_words_[number++], false, grid_.dimension, points), piece, "has a damaged facet");
    }
  }

  const ArtifactReader& file_;
  const Grid& grid_;
  const Counts& count_;
  GlobalId first_cell_;
  std::vector<GlobalId> point_offsets_;
  Runs<Cell> places_;
  IdRange pieces_;
  std::vector<GlobalId> cell_ids_;
  std::vector<std::int32_t> phases_;
  std::vector<double> volumes_;
  Runs<ShapeWord> solids_;
  Runs<Facet> facets_;
  Runs<ShapeWord> facet_words_;
};

}  // namespace

void validate_cut(const ArtifactReader& file) {
  const Grid grid = file.grid();
  const auto rows = [&](const char* name) { return file.shape_of(name).rows; };
  const Counts count{rows("cell/piece_offsets") - 1, rows("piece/phase"), rows("facet/sides"), rows("phase/volume"),
                     rows("geometry/set_offsets") - 1};
  validate_sizes(file, count);
  validate_phases(file, count.phases);
  require_shape(file, "piece/neighbour_seams", rows("piece/neighbours"));
  PairBalance links;
  for_my_runs(file, "piece/neighbour_offsets", "piece/neighbours", [&](GlobalId piece, GlobalId other) {
    links.add(piece, other);
    links.remove(other, piece);
  });
  links.require_even(file, "it holds a link between neighbours that is not returned");

  std::vector<double> volumes(count.phases);
  for_my_chunks(count.cells, runs_in_chunk, [&](IdRange cells) {
    const CellChunk chunk(file, grid, count, cells);
    for (const GlobalId cell : cells) chunk.check(cell, volumes);
  });
  sum_over_ranks(volumes);
  const auto stated = file.table<double>("phase/volume");
  for (const GlobalId phase : IdRange{0, count.phases}) {
    if (std::abs(volumes[phase] - stated[phase]) > 1e-7 * std::abs(stated[phase]))
      file.refuse(
          fmt::format("its phase {} has the volume {}, but its pieces {}", phase, stated[phase], volumes[phase]));
  }
}

}  // namespace xiga
