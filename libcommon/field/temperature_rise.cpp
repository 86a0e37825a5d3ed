#include "libcommon/field/temperature_rise.hpp"

namespace xiga {

bool TemperatureRise::strains(int phase) const {
  if (physics_.materials[phase].expansion == 0) return false;
  return solved_ != nullptr ||
         (physics_.imposed_temperature && physics_.imposed_temperature->constant() != physics_.reference_temperature);
}

std::optional<int> TemperatureRise::degree() const {
  if (solved_ != nullptr) return solved_->degree();
  return physics_.imposed_temperature ? physics_.imposed_temperature->polynomial_degree() : 0;
}

std::vector<double> TemperatureRise::at(GlobalId piece, std::span<const Point> points, const TensorRule* rule) const {
  std::vector<double> rise(points.size(), physics_.reference_temperature);
  if (solved_ != nullptr) {
    const auto values = solved_->on(piece).at(points, rule, false);
    for (std::size_t i = 0; i < points.size(); ++i) rise[i] = values[i].value[0];
  } else if (physics_.imposed_temperature) {
    physics_.imposed_temperature->evaluate(points, rise);
  }
  for (double& value : rise) value -= physics_.reference_temperature;
  return rise;
}

std::vector<Point> TemperatureRise::gradient_at(GlobalId piece, std::span<const Point> points,
                                                const TensorRule* rule) const {
  std::vector<Point> gradients(points.size());
  if (solved_ != nullptr) {
    const auto values = solved_->on(piece).at(points, rule);
    for (std::size_t i = 0; i < points.size(); ++i) gradients[i] = values[i].gradient[0];
  } else if (physics_.imposed_temperature) {
    std::vector<ValueAndGradient> values(points.size());
    physics_.imposed_temperature->evaluate(points, values);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (std::isfinite(norm(values[i].gradient))) gradients[i] = values[i].gradient;
    }
  }
  return gradients;
}

}  // namespace xiga
