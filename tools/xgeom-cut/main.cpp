#include <fmt/core.h>

#include "formats/artifact/cut_file.hpp"
#include "formats/artifact/union_file.hpp"
#include "formats/case/stage_inputs.hpp"
#include "libcommon/support/command_line.hpp"
#include "tools/xgeom-cut/cut_mesh.hpp"
#include "tools/xgeom-cut/cut_view.hpp"

int main(int argc, char** argv) {
  using namespace xiga;
  std::filesystem::path input_path;
  std::filesystem::path union_path;
  std::filesystem::path output;
  std::filesystem::path view;
  CommandLine line("xgeom-cut",
                   "Cuts the union mesh by the geometry into connected pieces, with their facets and neighbours.",
                   "xgeom-cut input/cut.json --union union.h5 -o cut.h5 --view cut.exo");
  line.required("input", input_path, "The stage input from xcase");
  line.required("--union", union_path, "The artifact of xmesh-union");
  line.required("-o,--output", output, "The cut artifact to write");
  line.optional("--view", view, "An Exodus file of the pieces and facets to write");
  return line.run(argc, argv, [&] {
    const CutInput input = read_cut_input(input_path);
    const ArtifactReader union_file(union_path, "union");
    const Mesh mesh = read_mesh(union_file, "union");
    const CutResult cut = with_dimension(mesh.grid().dimension, [&]<int Dim>() { return cut_mesh<Dim>(mesh, input); });
    std::function<void(const Cut&)> show;
    if (!view.empty()) show = [&](const Cut& whole) { write_view(view, cut_view(whole, cut.share.cells())); };
    write_cut({output, {plain_source(input_path, "cut input"), union_file.source()}}, cut.header, cut.share, show);
    say_stage_result(fmt::format("{} cut cells, {} pieces, {} {}", cut.header.cut_cell_count,
                                 sum_over_ranks(cut.share.piece_count()), cut.header.body_count,
                                 cut.header.body_count == 1 ? "body" : "bodies"));
  });
}
