#include "formats/artifact/solution_file.hpp"

#include "formats/artifact/system_file.hpp"

namespace xiga {

void write_solution(const Destination& destination, const SystemHeader& header, const SolverReport& solver,
                    const std::vector<double>& coefficients, const std::vector<std::uint8_t>& function_flags) {
  ArtifactWriter file(destination, "solution", name_of(header.field));
  file.attribute("components", header.components());
  file.attribute("load_cases", header.load_cases);
  file.attribute("method", solver.method);
  file.attribute("iterations", solver.iterations);
  file.attribute("residual", std::vector{solver.residual});
  file.rows("coefficients", coefficients);
  file.rows("function/flags", function_flags);
  file.commit();
}

Solution read_solution(const ArtifactReader& file) {
  const SolverReport solver{file.text("method"), static_cast<int>(file.integer("iterations")),
                            file.numbers("residual").at(0)};
  return {read_field(file), file.rows<double>("coefficients"), file.rows<std::uint8_t>("function/flags"), solver,
          static_cast<int>(file.integer("load_cases"))};
}

}  // namespace xiga
