#pragma once

#include "libcommon/field/field_values.hpp"

namespace xiga {

/// T - T0, which strains a material: from a solved temperature, from an imposed one, or else zero.
class TemperatureRise {
 public:
  /// `solved` may be null.
  TemperatureRise(const Physics& physics, FieldValues* solved) : physics_(physics), solved_(solved) {}

  bool strains(int phase) const;

  /// Along each axis, if it is a polynomial on each piece.
  std::optional<int> degree() const;

  /// False where the temperature's body was left out.
  bool is_known_on(GlobalId piece) const { return solved_ == nullptr || solved_->is_known_on(piece); }

  /// If the points are those of `rule`, giving it saves work.
  std::vector<double> at(GlobalId piece, std::span<const Point> points, const TensorRule* rule = nullptr) const;

  /// Zero where a formula has no finite gradient, as at the tip of a cone.
  std::vector<Point> gradient_at(GlobalId piece, std::span<const Point> points, const TensorRule* rule) const;

 private:
  const Physics& physics_;
  FieldValues* solved_;
};

}  // namespace xiga
