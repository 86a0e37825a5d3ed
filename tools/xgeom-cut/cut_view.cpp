#include "tools/xgeom-cut/cut_view.hpp"

#include "formats/exodus/shape_view.hpp"
#include "libcommon/parallel/collectives.hpp"

namespace xiga {

View cut_view(const Cut& cut, IdRange cells) {
  const int dimension = cut.header.grid.dimension;
  ViewBuilder builder({"cut", dimension, {}, {"material", "label", "piece", "body", "is_cut", "level", "owner"}},
                      cut.header.materials);
  const int interfaces = builder.add_facet_block("interfaces");
  const int boundaries = builder.add_facet_block("boundaries");
  const double owner = my_rank();
  for (const GlobalId piece : rows_of(cut.cell_to_pieces, cells)) {
    const auto [material, label] = cut.phase_of(piece);
    const Solid solid = cut.solid_of(piece);
    const std::vector<double> values{1.0 * material,
                                     static_cast<double>(label.value_or(-1)),
                                     static_cast<double>(piece),
                                     static_cast<double>(cut.piece_body[piece]),
                                     solid.is_whole() ? 0.0 : 1.0,
                                     1.0 * cut.piece_cell[piece].level,
                                     owner};
    builder.set_group(material);
    add_solid(builder, dimension, material, solid.shapes(), values);
    for (const GlobalId facet : row_of(cut.piece_to_facets, piece)) {
      add_facet(builder, dimension, cut.facets[facet].outside == no_id ? boundaries : interfaces,
                cut.shapes_of_facet(piece, facet), values);
    }
  }
  return builder.finish();
}

}  // namespace xiga
