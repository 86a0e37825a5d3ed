#include "libcommon/field/results.hpp"

#include "libcommon/field/stress.hpp"

namespace xiga {

std::vector<Results> Results::by_load_case() const {
  if (!physics.homogenization) return {*this};
  std::vector<Results> all;
  for (const Results& alone : {Results{cut, physics, temperature}, Results{cut, physics, nullptr, displacement}}) {
    if (alone.temperature == nullptr && alone.displacement == nullptr) continue;
    const Field field = alone.temperature != nullptr ? Field::temperature : Field::displacement;
    int number = 0;
    for (const LoadCase& each : load_cases_of(field, physics, cut.header.grid.dimension))
      all.push_back({cut, physics, alone.temperature, alone.displacement, number++, each});
  }
  return all;
}

std::vector<std::string> Results::quantities() const {
  std::vector<std::string> names;
  if (temperature != nullptr || physics.imposed_temperature) names.emplace_back("temperature");
  if (temperature != nullptr) names.emplace_back("heat_flux");
  if (displacement != nullptr) names.insert(names.end(), {"displacement", "stress", "von_mises"});
  return names;
}

PieceResults::PieceResults(const Results& results, GlobalId piece)
    : results_(results), material_(results.physics.materials[results.cut.piece_phase[piece]]) {
  const auto field_on_piece = [&](FieldValues* field) -> std::optional<PieceField> {
    if (field == nullptr) return std::nullopt;
    if (field->is_known_on(piece)) return field->on(piece, results.load_number);
    is_complete_ = false;
    return std::nullopt;
  };
  temperature_ = field_on_piece(results.temperature);
  displacement_ = field_on_piece(results.displacement);
}

FieldValue PieceResults::total_at(const PieceField& field, const Point& point) const {
  FieldValue total = field.at(point);
  const Point from_centre = point - results_.cut.header.grid.box.centre();
  for (int component = 0; component < 3; ++component) {
    total.value[component] += dot(results_.load.gradient[component], from_centre);
    total.gradient[component] += results_.load.gradient[component];
  }
  return total;
}

PointResults PieceResults::at(const Point& point) const {
  const Physics& physics = results_.physics;
  PointResults values;
  if (physics.imposed_temperature) values.temperature = (*physics.imposed_temperature)(point);
  if (temperature_) {
    const FieldValue temperature = total_at(*temperature_, point);
    values.temperature = temperature.value[0];
    values.heat_flux = -material_.conductivity * temperature.gradient[0];
  }
  if (displacement_) {
    const FieldValue displacement = total_at(*displacement_, point);
    const double rise = values.temperature ? *values.temperature - physics.reference_temperature : results_.load.rise;
    const Stress stress = stress_of(displacement, rise, material_, physics.plane);
    values.displacement = displacement.value;
    values.stress = stress.components;
    values.von_mises = stress.von_mises();
  }
  return values;
}

}  // namespace xiga
