#include "tools/xpost/strain_energy.hpp"

#include "libcommon/field/piece_share.hpp"
#include "libcommon/field/stress.hpp"
#include "libcommon/field/temperature_rise.hpp"
#include "libcommon/quadrature/solid_quadrature.hpp"

namespace xiga {

template <int Dim>
double strain_energy(const Results& results) {
  const TemperatureRise temperature(results.physics, results.temperature);
  FieldValues& displacement = *results.displacement;
  double energy = 0;
  for_my_pieces(results.cut, "integrating the energy", [&](GlobalId piece) {
    if (!displacement.is_known_on(piece)) return;
    const int phase = results.cut.piece_phase[piece];
    const std::optional<int> rise_degree = temperature.strains(phase) ? temperature.degree() : 0;
    const int degree = 2 * std::max(displacement.degree(), rise_degree.value_or(displacement.degree() + 1));
    const SolidQuadrature quadrature = quadrature_of<Dim>(results.cut.solid_of(piece), degree, rise_degree.has_value());
    const auto& [positions, weights] = quadrature.points;
    const auto values = displacement.on(piece).at(positions, quadrature.tensor_or_null());
    const auto rise = temperature.strains(phase) ? temperature.at(piece, positions, quadrature.tensor_or_null())
                                                 : std::vector(values.size(), 0.0);
    for (std::size_t i = 0; i < values.size(); ++i) {
      energy += weights[i] *
                stress_of(values[i], rise[i], results.physics.materials[phase], results.physics.plane).energy_density;
    }
  });
  return sum_over_ranks(energy);
}

template double strain_energy<2>(const Results&);
template double strain_energy<3>(const Results&);

}  // namespace xiga
