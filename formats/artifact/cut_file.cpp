#include "formats/artifact/cut_file.hpp"

#include "formats/artifact/array_table.hpp"

namespace xiga {
namespace {

/// A phase's material, whether it has a label, and that label.
using PhaseRow = std::array<std::int64_t, 3>;

std::vector<PhaseRow> phase_rows(const std::vector<Phase>& phases) {
  std::vector<PhaseRow> rows;
  rows.reserve(phases.size());
  for (const auto& [material, label] : phases) rows.push_back({material, label ? 1 : 0, label.value_or(0)});
  return rows;
}

std::vector<Phase> read_phases(const ArtifactReader& file) {
  std::vector<Phase> phases;
  for (const auto& [material, has_label, label] : file.table<PhaseRow>("phase/origin")) {
    phases.push_back({static_cast<int>(material), has_label != 0 ? std::optional(label) : std::nullopt});
  }
  return phases;
}

void list_cut_arrays(auto& cut, const auto& file) {
  file.offsets("cell/piece_offsets", cut.cell_to_pieces);
  file.offsets("cell/point_offsets", cut.cell_to_points);
  file.rows("points", cut.points);
  file.rows("piece/cell", cut.piece_cell);
  file.rows("piece/cell_id", cut.piece_cell_id);
  file.rows("piece/phase", cut.piece_phase);
  file.rows("piece/volume", cut.piece_volume);
  file.rows("piece/body", cut.piece_body);
  file.offsets("piece/word_offsets", cut.piece_to_solid);
  file.rows("piece/words", cut.solid_words);
  file.offsets("piece/neighbour_offsets", cut.piece_to_neighbours);
  file.rows("piece/neighbours", cut.neighbours);
  file.rows("piece/neighbour_seams", cut.neighbour_seam);
  file.offsets("piece/facet_offsets", cut.piece_to_facets);
  file.rows("facet/sides", cut.facets);
  file.rows("facet/area", cut.facet_area);
  file.offsets("facet/word_offsets", cut.facet_to_words);
  file.rows("facet/words", cut.facet_words);
}

}  // namespace

void write_cut(const Destination& destination, const CutHeader& header, const CutShare& share) {
  ArtifactWriter file(destination, "cut");
  file.attribute(header.grid);
  file.attribute("order", header.order);
  file.attribute("materials", header.materials);
  file.attribute("geometries", header.geometries);
  file.attribute("cut_cells", header.cut_cell_count);
  file.attribute("bodies", header.body_count);
  file.table("phase/origin", phase_rows(header.phases));
  file.table("phase/volume", header.phase_volumes);
  file.table("geometry/area", header.geometry_areas);

  std::vector<GlobalId> offsets{0};
  std::vector<std::int32_t> members;
  for (const auto& set : header.geometry_sets) {
    members.insert(members.end(), set.begin(), set.end());
    offsets.push_back(std::ssize(members));
  }
  file.table("geometry/set_offsets", offsets);
  file.table("geometry/set_members", members);
  list_cut_arrays(share, ArrayWriter{file});
  file.commit();
}

Cut read_cut(const ArtifactReader& file) {
  Cut cut;
  cut.header = {file.grid(),
                static_cast<int>(file.integer("order")),
                file.texts("materials"),
                read_phases(file),
                file.texts("geometries"),
                {},
                file.table<double>("phase/volume"),
                file.table<double>("geometry/area"),
                file.integer("cut_cells"),
                file.integer("bodies")};
  const Offsets offsets = file.rows<GlobalId>("geometry/set_offsets");
  for (const GlobalId set : IdRange{0, offsets.size() - 1}) {
    cut.header.geometry_sets.push_back(file.slice<std::int32_t>("geometry/set_members", row_of(offsets, set)));
  }
  list_cut_arrays(cut, ArrayReader{file});
  return cut;
}

}  // namespace xiga
