#pragma once

#include "libcommon/field/field_values.hpp"
#include "libcommon/field/load_cases.hpp"
#include "libcommon/model/summary.hpp"

namespace xiga {

/// The fields of a case, under one load case. Either may be null.
struct Results {
  const Cut& cut;
  const Physics& physics;
  FieldValues* temperature = nullptr;
  FieldValues* displacement = nullptr;
  int load_number = 0;
  LoadCase load{};

  /// A static analysis gives itself. Homogenization gives each load case of each field, with that field alone.
  std::vector<Results> by_load_case() const;

  /// The names of the members of `PointResults` that the case has.
  std::vector<std::string> quantities() const;
};

/// The total fields and what follows from them, on one piece.
class PieceResults {
 public:
  PieceResults(const Results& results, GlobalId piece);

  /// False if a field's body was left out here.
  bool is_complete() const { return is_complete_; }

  PointResults at(const Point& point) const;

 private:
  FieldValue total_at(const PieceField& field, const Point& point) const;

  const Results& results_;
  const Material& material_;
  std::optional<PieceField> temperature_;
  std::optional<PieceField> displacement_;
  bool is_complete_ = true;
};

}  // namespace xiga
