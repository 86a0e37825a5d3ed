#include <fmt/core.h>
#include <unistd.h>

#include "formats/artifact/mesh_file.hpp"
#include "formats/case/stage_inputs.hpp"
#include "libcommon/parallel/collectives.hpp"
#include "libcommon/support/messages.hpp"
#include "tools/xestimate/estimate.hpp"

namespace xiga {
namespace {

namespace fs = std::filesystem;

double to_two_digits(double value) { return std::stod(fmt::format("{:.2g}", value)); }

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{} MB", to_two_digits(bytes / 1e6))
                     : fmt::format("{} GB", to_two_digits(bytes / 1e9));
}

void say_size(const std::string& name, const TreeMesh& mesh, double estimate, const std::string& of_what) {
  say(fmt::format("{:<13}{:>12} cells, about {:.0f} {}", name, mesh.leaf_count(), to_two_digits(estimate), of_what));
}

void run(const fs::path& inputs, const fs::path& mesh_path) {
  if (rank_count() > 1) throw InputError("it runs on one rank; start it without a launcher");
  const ArtifactReader mesh_file(mesh_path, "mesh");
  joint_history({mesh_file.source(), plain_source(inputs / "mesh.json", "mesh input")});
  const PolyTree tree = read_poly_tree(mesh_file);
  const int dimension = tree.grid.dimension;
  const TreeMesh union_mesh(tree, tree.mesh_names);
  const PhaseCensus census(read_cut_input(inputs / "cut.json").layout, tree.grid, union_mesh.finest_level());
  const double cut_cells = estimate_cut_cells(union_mesh, census);

  std::vector<FieldSize> sizes;
  for (const BasisRequest& basis : read_union_input(inputs / "union.json").bases) {
    const TreeMesh mesh(tree, {basis.field});
    const Field field = basis.field == name_of(Field::temperature) ? Field::temperature : Field::displacement;
    sizes.push_back(estimate_field(mesh, basis.degree, components_of(field, dimension), census));
    say_size(basis.field, mesh, sizes.back().unknowns, "unknowns");
    if (sizes.back().unknowns == 0) warn(fmt::format("no material was found in the box for the {}", basis.field));
  }
  say_size("union", union_mesh, cut_cells, "of them cut");

  const double bytes = estimate_bytes(dimension, static_cast<double>(union_mesh.leaf_count()), cut_cells, sizes);
  const double machine = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  say(fmt::format("memory       roughly {} in all", bytes_text(bytes)));
  if (bytes > machine) warn(fmt::format("the run may not fit in the {} of this machine", bytes_text(machine)));
}

}  // namespace
}  // namespace xiga

int main(int argc, char** argv) {
  using namespace xiga;
  std::filesystem::path inputs;
  std::filesystem::path mesh;
  CommandLine line("xestimate",
                   "Estimates the unknowns and the memory of a case from its meshes, without cutting them.",
                   "xestimate input --mesh mesh.h5");
  line.required("inputs", inputs, "The folder of stage inputs from xcase");
  line.required("--mesh", mesh, "The artifact of xmesh-refine");
  return line.run(argc, argv, [&] { run(inputs, mesh); });
}
