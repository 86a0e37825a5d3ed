#include <fmt/format.h>

#include "formats/artifact/estimate_file.hpp"
#include "formats/artifact/mesh_file.hpp"
#include "formats/case/stage_inputs.hpp"
#include "libcommon/model/stage_tools.hpp"
#include "libcommon/support/command_line.hpp"
#include "libcommon/support/dimension.hpp"
#include "tools/xmesh-refine/activation.hpp"
#include "tools/xmesh-refine/forecast.hpp"
#include "tools/xmesh-refine/mesh_view.hpp"

namespace xiga {
namespace {

struct Arguments {
  std::filesystem::path input;
  std::filesystem::path marks;
  std::filesystem::path output;
  std::filesystem::path views;
  std::filesystem::path inputs;
  std::vector<std::string> stages;
};

std::string last_of(const std::vector<std::string>& stages) {
  for (const std::string& stage : stages) {
    if (std::find(stage_tools.begin() + 1, stage_tools.end(), stage) == stage_tools.end())
      throw InputError(fmt::format("--until: '{}' is no stage after xcase", stage));
  }
  const auto last = std::find_first_of(stage_tools.rbegin(), stage_tools.rend(), stages.begin(), stages.end());
  return std::string(stages.empty() ? stage_tools.back() : *last);
}

template <int Dim>
void run(const Arguments& arguments, const MeshInput& input) {
  Destination destination{arguments.output, {plain_source(arguments.input, "mesh input")}};
  MarksByMesh marks;
  if (!arguments.marks.empty()) {
    const ArtifactReader file(arguments.marks, "marks");
    marks = read_marks(file, input);
    destination.sources.push_back(file.source());
  }
  const MemoryCheck memory(Dim, arguments.inputs, last_of(arguments.stages));
  require_room_for_meshes(input, memory);
  const PolyTree tree = build_poly_tree<Dim>(input, marks);
  memory.require_room_for(tree);
  std::vector<std::string> counts;
  for (int mesh = 0; mesh < std::ssize(tree.mesh_names); ++mesh) {
    const std::string& name = tree.mesh_names[mesh];
    if (name == "union") continue;
    counts.push_back(fmt::format("{} cells for {}", active_cell_count(tree, mesh), name));
    if (!arguments.views.empty()) write_view(arguments.views / (name + ".mesh.exo"), mesh_view<Dim>(tree, mesh));
  }
  write_poly_tree(destination, tree);
  say_stage_result(counts.empty() ? "no field to mesh" : fmt::format("{}", fmt::join(counts, ", ")));
}

}  // namespace
}  // namespace xiga

int main(int argc, char** argv) {
  using namespace xiga;
  Arguments arguments;
  CommandLine line("xmesh-refine", "Refines a mesh for each field, all in one poly-tree.",
                   "xmesh-refine input/mesh.json -o mesh.h5 --views .");
  line.required("input", arguments.input, "The stage input from xcase");
  line.optional("--marks", arguments.marks, "The marks of xerror: its meshes, refined where their error is largest");
  line.required("-o,--output", arguments.output, "The mesh artifact to write");
  line.optional("--views", arguments.views, "A folder for each field's FIELD.mesh.exo");
  line.optional("--fit", arguments.inputs, "The folder of stage inputs: refuse a run that cannot fit in memory");
  line.optional("--until", arguments.stages, "The last stage that must fit (xpost)");
  return line.run(argc, argv, [&] {
    const MeshInput input = read_mesh_input(arguments.input);
    with_dimension(input.grid.dimension, [&]<int Dim>() { run<Dim>(arguments, input); });
  });
}
