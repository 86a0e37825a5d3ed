#include "formats/artifact/basis_file.hpp"

#include "formats/artifact/array_table.hpp"
#include "formats/artifact/union_file.hpp"

namespace xiga {
namespace {

void list_arrays(auto& basis, const auto& file) {
  file.rows("piece/part", basis.piece_part);
  file.rows("part/element", basis.part_element);
  file.rows("part/operator", basis.part_operator);
  file.rows("part/fill", basis.part_fill);
  file.rows("part/interface_area", basis.part_interface_area);
  file.offsets("part/piece_offsets", basis.part_to_pieces);
  file.rows("part/pieces", basis.pieces);
  file.offsets("part/function_offsets", basis.part_to_functions);
  file.rows("part/functions", basis.functions);
  file.offsets("part/ghost_offsets", basis.part_to_ghosts);
  file.rows("part/ghosts", basis.ghosts);
  file.rows("part/ghost_seams", basis.ghost_seam);
}

}  // namespace

void write_enrichment(const Destination& destination, const std::string& field, const EnrichmentShare& share) {
  ArtifactWriter file(destination, "basis", field);
  file.attribute("functions", share.counts.functions);
  file.attribute("removed_functions", share.counts.removed);
  file.attribute("ghost_facets", share.counts.ghost_facets);
  list_arrays(share, ArrayWriter{file});
  file.commit();
}

EnrichedBasis read_enriched_basis(const ArtifactReader& file, const ArtifactReader& union_file) {
  joint_history({file.source(), union_file.source()});
  EnrichedBasis basis;
  basis.counts = {file.integer("functions"), file.integer("removed_functions"), file.integer("ghost_facets")};
  basis.splines = read_spline_basis(union_file, file.field());
  list_arrays(basis, ArrayReader{file});
  return basis;
}

}  // namespace xiga
