#include "formats/artifact/system_file.hpp"
#include "tools/xinfo/requirements.hpp"
#include "tools/xinfo/validate.hpp"

namespace xiga {
namespace {

void validate_parts(const ArtifactReader& file, GlobalId parts) {
  require_shape(file, "part/element", parts, row_type_of<Cell>().columns);
  for (const char* name : {"part/operator", "part/fill", "part/interface_area"}) require_shape(file, name, parts);
  for (const char* name : {"part/element", "part/operator"})
    require_ids_in(file, name, {0, std::numeric_limits<std::int32_t>::max()});
  require_entries<double>(
      file, "part/fill", [](double fill) { return fill >= 0 && fill <= 1; }, "between 0 and 1");

  require_offsets(file, "part/piece_offsets", parts, "part/pieces");
  PairBalance members;
  for_my_runs(file, "part/piece_offsets", "part/pieces",
              [&](GlobalId part, GlobalId piece) { members.add(part, piece); });
  for_my_chunks(file.shape_of("piece/part"), [&](IdRange pieces) {
    GlobalId piece = pieces.first;
    for (const GlobalId part : file.slice<GlobalId>("piece/part", pieces)) members.remove(part, piece++);
  });
  members.require_even(file, "its datasets 'piece/part' and 'part/pieces' disagree");
}

/// Functions are numbered as they first appear, so none is missing, and a run of parts brings a run of functions.
void validate_numbering(const ArtifactReader& file) {
  const DatasetShape dataset = file.shape_of("part/functions");
  GlobalId end = 0;
  for_my_chunks(dataset, [&](IdRange rows) {
    end = std::max(end, std::ranges::max(file.slice<GlobalId>(dataset.name, rows)) + 1);
  });
  const std::vector<GlobalId> ends = gather_everywhere(std::vector{end});
  GlobalId next = 0;
  for (int rank = 0; rank < my_rank(); ++rank) next = std::max(next, ends[rank]);
  for_my_chunks(dataset, [&](IdRange rows) {
    for (const GlobalId function : file.slice<GlobalId>(dataset.name, rows)) {
      if (function > next) file.refuse(fmt::format("its function {} appears before function {}", function, next));
      if (function == next) ++next;
    }
  });
  require_integer(file, "functions", std::ranges::max(ends), std::ranges::max(ends));
}

}  // namespace

void validate_basis(const ArtifactReader& file) {
  read_field(file);
  const GlobalId parts = file.shape_of("part/fill").rows;
  validate_parts(file, parts);

  require_offsets(file, "part/function_offsets", parts, "part/functions");
  require_ids_in(file, "part/functions", {no_id, file.integer("functions")});
  require_integer(file, "removed_functions", 0, file.shape_of("part/functions").rows);
  validate_numbering(file);

  require_offsets(file, "part/ghost_offsets", parts, "part/ghosts");
  require_mutual(file, "part/ghost_offsets", "part/ghosts");
  require_shape(file, "part/ghost_seams", file.shape_of("part/ghosts").rows);
  const GlobalId ghost_facets = file.shape_of("part/ghosts").rows / 2;
  require_integer(file, "ghost_facets", ghost_facets, ghost_facets);
}

}  // namespace xiga
