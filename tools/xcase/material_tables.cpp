#include <fmt/core.h>

#include "libcommon/support/messages.hpp"
#include "tools/xcase/tables.hpp"

namespace xiga {
namespace {

/// A constant of a material, which lies strictly between two bounds.
struct Constant {
  const char* name;
  double Material::*member;
  double above;
  double below;
  const char* range;
  std::optional<Field> needed_by;

  bool is_in_range(double value) const { return above < value && value < below; }

  /// Products of a few such numbers neither overflow nor vanish.
  bool is_moderate(double value) const { return std::abs(value) <= 1e100 && (above != 0 || value >= 1e-100); }

  bool allows(double value) const { return is_in_range(value) && is_moderate(value); }

  std::string complaint(double value) const {
    return fmt::format("must be {}, not {}", is_in_range(value) ? "between 1e-100 and 1e100 in size" : range, value);
  }
};

/// In this order, and then the heat source, they are also the columns of a table.
constexpr std::array<Constant, 4> constants{{
    {"conductivity", &Material::conductivity, 0, Box::far, "positive", Field::temperature},
    {"youngs_modulus", &Material::youngs_modulus, 0, Box::far, "positive", Field::displacement},
    {"poisson_ratio", &Material::poisson_ratio, -1, 0.5, "above -1 and below 0.5", Field::displacement},
    {"expansion", &Material::expansion, -Box::far, Box::far, "finite", std::nullopt},
}};

Names column_names() {
  Names names;
  std::ranges::transform(constants, std::back_inserter(names), &Constant::name);
  names.emplace_back("heat_source");
  return names;
}

/// A material's table; without one, it has no rows.
struct Rows {
  std::string path;
  std::vector<LabelRow> rows;

  const LabelRow* find(std::int64_t label) const {
    const auto row = std::ranges::lower_bound(rows, label, {}, &LabelRow::label);
    return row != rows.end() && row->label == label ? &*row : nullptr;
  }

  std::string place_of(const LabelRow* row) const {
    return row != nullptr ? fmt::format("{}, line {}", path, row->line) : path;
  }
};

Rows read_rows(const CaseNode& table, const Scope& scope, Names& warnings) {
  const CaseNode* node = table.find("table");
  if (node == nullptr) return {};
  Rows result{scope.path(*node), {}};
  const auto read = [&] { result.rows = read_label_table(result.path, column_names()).rows; };
  std::ranges::copy(at_key_of(*node, [&] { return held_warnings(read); }), std::back_inserter(warnings));
  return result;
}

void check_claims(const CaseNode& table, const MaterialRegion& material, const Scope& scope, const Layout& layout) {
  const CaseNode* entry = table.find("region");
  for (const MaterialRegion& other : layout.materials) {
    if (other.region != material.region) continue;
    const std::string both = fmt::format("the materials '{}' and '{}' both claim the", other.name, material.name);
    if (other.labels.empty() || material.labels.empty()) {
      refuse(entry != nullptr ? *entry : table, fmt::format("{} region '{}'; give each a region of its own", both,
                                                            region_text(material.region, scope.geometries)));
    }
    std::vector<std::int64_t> shared;
    std::ranges::set_intersection(other.labels, material.labels, std::back_inserter(shared));
    if (!shared.empty()) refuse(table, fmt::format("{} {}", both, labels_text(shared)));
  }
}

Material read_constants(const CaseNode& table, Formulas& formulas) {
  Material material{table.name};
  for (const Constant& constant : constants) {
    const CaseNode* node = table.find(constant.name);
    if (node == nullptr) continue;
    const double value = material.*constant.member = formulas.number(*node);
    if (!constant.allows(value)) refuse(*node, constant.complaint(value));
  }
  return material;
}

/// The material's own constants, and over them those of the label's row.
Material constants_of_phase(Material material, std::int64_t label, const CaseNode& table, const Rows& rows,
                            const Case& whole) {
  const LabelRow* row = rows.find(label);
  for (std::size_t column = 0; column < constants.size(); ++column) {
    const Constant& constant = constants[column];
    if (const std::optional<double> value = row != nullptr ? row->values[column] : std::nullopt) {
      material.*constant.member = *value;
      if (constant.allows(*value)) continue;
      refuse(*table.find("table"), fmt::format("{}: the {} of label {} {}", rows.place_of(row), constant.name, label,
                                               constant.complaint(*value)));
    }
    if (!constant.needed_by || !whole.solves(*constant.needed_by) || table.find(constant.name) != nullptr) continue;
    const std::string purpose = fmt::format("solving for the {} needs it", name_of(*constant.needed_by));
    if (rows.rows.empty()) required_entry(table, constant.name, purpose);
    refuse(table, fmt::format("'{}' is missing for label {}, both here and in {}: {}", constant.name, label,
                              rows.place_of(row), purpose));
  }
  return material;
}

Components read_source(const CaseNode& table, Field field, Scope& scope) {
  const CaseNode* node = table.find(field == Field::temperature ? "heat_source" : "body_force");
  if (node != nullptr) return scope.formulas.components(*node, field);
  return Components(components_of(field, scope.grid.dimension));
}

}  // namespace

void read_material(const CaseNode& table, Scope& scope, Case& result) {
  Names keys = column_names();
  keys.insert(keys.end(), {"body_force", "region", "labels", "table"});
  check_keys(table, keys);
  const Rows rows = read_rows(table, scope, result.warnings);
  const CaseNode* region = table.find("region");
  const MaterialRegion material{table.name, region != nullptr ? scope.region(*region) : Logic{},
                                read_labels(table, rows.rows, result)};
  check_claims(table, material, scope, result.layout);
  result.layout.materials.push_back(material);

  // A source is checked even if its field is not solved.
  const Material defaults = read_constants(table, scope.formulas);
  const Components default_heat = read_source(table, Field::temperature, scope);
  const Components body_force = read_source(table, Field::displacement, scope);
  bool heated = false;
  for (const std::int64_t label : material.labels.empty() ? std::vector<std::int64_t>{0} : material.labels) {
    result.physics.materials.push_back(constants_of_phase(defaults, label, table, rows, result));
    Components heat = default_heat;
    const LabelRow* row = rows.find(label);
    if (const std::optional<double> value = row != nullptr ? row->values.back() : std::nullopt) {
      heat = {Expression::parse(fmt::format("{}", *value), table.key + ".table")};
    }
    check_sources_allowed(table, heat, body_force, result);
    heated = heated || !heat.front().is_zero();
    for (SolvedField& solved : result.fields) {
      solved.sources.push_back(solved.field == Field::temperature ? heat : body_force);
    }
  }
  if (result.physics.imposed_temperature && heated) {
    result.warnings.push_back(table.key + ".heat_source has no effect, since the temperature is imposed");
  }
}

}  // namespace xiga
