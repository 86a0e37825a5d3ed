#include "libcommon/support/command_line.hpp"
#include "tools/xestimate/size_report.hpp"

int main(int argc, char** argv) {
  using namespace xiga;
  std::filesystem::path inputs;
  std::filesystem::path mesh;
  CommandLine line("xestimate",
                   "Estimates the unknowns and the memory of a case from its meshes, without cutting them.",
                   "xestimate input --mesh mesh.h5");
  line.required("inputs", inputs, "The folder of stage inputs from xcase");
  line.required("--mesh", mesh, "The artifact of xmesh-refine");
  return line.run(argc, argv, [&] { report_size(inputs, mesh); });
}
