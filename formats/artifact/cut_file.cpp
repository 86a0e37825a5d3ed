#include "formats/artifact/cut_file.hpp"

#include <fmt/core.h>

#include "formats/artifact/packed_cut.hpp"
#include "formats/artifact/union_file.hpp"
#include "libcommon/parallel/partition.hpp"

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

/// Each rank writes an even share of each level, under the names that the union artifact has.
void write_mesh(const Mesh& mesh, ArtifactWriter& file) {
  const int top = top_level(mesh.grid());
  GlobalId count = 1;
  for (int level = top; level < mesh.finest_level(); ++level) {
    const IdRange mine = Partition::even(count + 1).mine();
    std::vector<Family> families;
    families.reserve(mine.size());
    for (const GlobalId position : mine) families.push_back(mesh.family(level, position));
    file.rows(fmt::format("union/depth_{:02}", level - top), families);
    count = mesh.family(level, count).splits_before;
  }
  file.attribute("union_depths", mesh.finest_level() - top);
  file.attribute("union_cells", mesh.leaf_count());
}

void require_fit(const ArtifactReader& file, const CutHeader& header, const PackedCut& packed) {
  const GlobalId blocks = (packed.mesh.leaf_count() + cells_in_block - 1) / cells_in_block;
  if (packed.blocks.size() != blocks + 1) file.refuse("its dataset 'cell/blocks' does not fit its mesh");
  const BlockStart& total = packed.blocks[blocks];
  const auto fits = [](GlobalId count, GlobalId most) { return count >= 0 && count <= most; };
  const GlobalId most_words = 5 * total.shape_bytes;
  if (total.record_bytes != packed.records.size() || total.shape_bytes != packed.shapes.size() ||
      !fits(total.pieces, total.record_bytes) || !fits(total.facets, total.record_bytes) || total.neighbours < 0 ||
      !fits(total.points, total.shape_bytes) || !fits(total.solid_words, most_words) ||
      !fits(total.facet_words, most_words))
    file.refuse("its dataset 'cell/blocks' does not fit its cells");
  if (packed.piece_body.size() != (header.body_count == 1 ? 0 : total.pieces))
    file.refuse("its attribute 'bodies' does not fit its dataset 'piece/body'");
}

}  // namespace

void write_cut(const Destination& destination, const CutHeader& header, const CutPacker& share,
               const std::function<void(const Cut&)>& use) {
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
  write_mesh(share.mesh(), file);
  const PackedCut packed{destination.path.string(),
                         share.mesh(),
                         file.shared_rows("cell/blocks", share.blocks()),
                         file.shared_rows("cell/records", share.records()),
                         file.shared_rows("cell/shapes", share.shapes()),
                         file.shared_rows("piece/body", share.piece_body())};
  if (use) use(unpack(header, packed));
  file.commit();
}

Cut read_cut(const ArtifactReader& file) {
  CutHeader header{file.grid(),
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
    header.geometry_sets.push_back(file.slice<std::int32_t>("geometry/set_members", row_of(offsets, set)));
  }
  const PackedCut packed{file.source().path.string(),
                         read_mesh(file, "union"),
                         file.rows<BlockStart>("cell/blocks"),
                         file.rows<std::uint8_t>("cell/records"),
                         file.rows<std::uint8_t>("cell/shapes"),
                         file.rows<GlobalId>("piece/body")};
  require_fit(file, header, packed);
  return unpack(header, packed);
}

}  // namespace xiga
