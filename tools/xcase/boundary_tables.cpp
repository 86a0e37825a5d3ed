#include <fmt/format.h>

#include "libcommon/support/index.hpp"
#include "tools/xcase/tables.hpp"

namespace xiga {
namespace {

using Kind = CaseNode::Kind;

constexpr std::array<const char*, 3> axis_names{"x", "y", "z"};

void read_surfaces(const CaseNode& on, const Scope& scope, BoundarySelection& where) {
  const std::span<const CaseNode> names = one_or_list(on);
  if (names.empty()) refuse(on, "the list is empty");
  for (const CaseNode& name : names) {
    const int surface = scope.surface(name, "all");
    if (name.text == "all") {
      where.all = true;
    } else if (surface < scope.face_count()) {
      if (scope.grid.periodic[surface / 2]) {
        refuse(name, fmt::format("{} is no boundary, since mesh.periodic joins it to {}", name.text,
                                 box_face_names[surface ^ 1]));
      }
      where.box_faces.push_back(surface);
    } else {
      where.geometries.push_back(surface - scope.face_count());
    }
  }
  sort_unique(where.box_faces);
  sort_unique(where.geometries);
}

std::optional<int> read_zone(const CaseNode& node, const Scope& scope, std::vector<Logic>& zones) {
  const Logic region = scope.region(node);
  if (region == Logic{}) return std::nullopt;
  const auto zone = static_cast<int>(std::ranges::find(zones, region) - zones.begin());
  if (zone == std::ssize(zones)) zones.push_back(region);
  return zone;
}

BoundarySelection read_selection(const CaseNode& table, Scope& scope, Case& result) {
  check_exclusive(table, "patch", {"on"});
  check_accompanied(table, "patch", {"distance", "scale", "translate"});
  BoundarySelection where;
  if (table.find("patch") != nullptr) {
    where.all = true;
    where.patch = read_patch(table, scope, result);
  } else {
    read_surfaces(entry_or_own_name(table, "on"), scope, where);
  }
  if (const CaseNode* node = table.find("material"))
    where.material = position_among(*node, scope.materials, "material");
  if (const CaseNode* node = table.find("region")) where.zone = read_zone(*node, scope, result.zones);
  if (std::ssize(result.zones) + std::ssize(result.patches) > most_zones) {
    refuse(table, fmt::format("boundaries may use at most {} different regions and patches", most_zones));
  }
  return where;
}

bool says_exact(const CaseNode& node) { return node.kind == Kind::text && node.text == "exact"; }

ByMaterial read_value(const CaseNode& node, int component, const SolvedField& field, Scope& scope) {
  ByMaterial value;
  if (!says_exact(node)) {
    value.assign(scope.materials.size(), scope.formulas.function(node));
    return value;
  }
  if (field.exact.empty()) refuse(node, fmt::format("this takes {}.exact, which is missing", name_of(field.field)));
  for (const Components& exact : field.exact) value.push_back(exact[component]);
  return value;
}

Convection read_convection(const CaseNode& table, Formulas& formulas) {
  check_keys(table, {"coefficient", "ambient"});
  const CaseNode& entry = required_entry(table, "coefficient", "the heat transfer coefficient");
  const Expression coefficient = formulas.function(entry);
  if (coefficient.constant().value_or(0) < 0) refuse(entry, "must be zero or positive, not " + coefficient.text());
  return {coefficient, formulas.function(required_entry(table, "ambient", "the temperature of the surroundings"))};
}

void read_thermal_conditions(const CaseNode& table, const SolvedField& field, Scope& scope, Boundary& boundary) {
  check_exclusive(table, "value", {"flux", "convection"});
  if (const CaseNode* node = table.find("value")) boundary.value[0] = read_value(*node, 0, field, scope);
  if (const CaseNode* node = table.find("flux")) boundary.load = {scope.formulas.function(*node)};
  if (const CaseNode* node = table.find("convection")) boundary.convection = read_convection(*node, scope.formulas);
}

/// A load along a held direction would go straight into the support, and move nothing.
void check_loads_act(const CaseNode& table, const Boundary& boundary, int dimension) {
  int held = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    if (boundary.value[axis].empty()) continue;
    ++held;
    if (boundary.load.empty() || boundary.load[axis].is_zero()) continue;
    refuse(table.find("traction")->children[axis],
           fmt::format("must be 0, since '{}' holds this component", axis_names[axis]));
  }
  if (held == dimension && boundary.pressure) refuse(*table.find("pressure"), "cannot act: every component is held");
}

void read_mechanical_conditions(const CaseNode& table, const SolvedField& field, Scope& scope, Boundary& boundary) {
  const int dimension = scope.grid.dimension;
  if (const CaseNode* z = table.find("z"); z != nullptr && dimension == 2) refuse(*z, "a 2D case has no z component");
  check_exclusive(table, "value", {"x", "y", "z", "normal", "traction", "pressure"});
  check_exclusive(table, "normal", {"x", "y", "z", "pressure"});
  const CaseNode* value = table.find("value");
  for (int axis = 0; axis < dimension; ++axis) {
    const CaseNode* node = table.find(axis_names[axis]);
    if (value != nullptr) node = says_exact(*value) ? value : &per_axis(*value, dimension)[axis];
    if (node != nullptr) boundary.value[axis] = read_value(*node, axis, field, scope);
  }
  if (const CaseNode* node = table.find("normal")) boundary.normal = scope.formulas.function(*node);
  if (const CaseNode* node = table.find("traction")) boundary.load = scope.formulas.components(*node, field.field);
  if (const CaseNode* node = table.find("pressure")) boundary.pressure = scope.formulas.function(*node);
  check_loads_act(table, boundary, dimension);
}

}  // namespace

Boundary read_boundary(const CaseNode& table, const SolvedField& field, Scope& scope, Case& result) {
  const bool thermal = field.field == Field::temperature;
  const Names conditions =
      thermal ? Names{"value", "flux", "convection"} : Names{"value", "x", "y", "z", "normal", "traction", "pressure"};
  Names keys{"on", "material", "region", "patch", "distance", "scale", "translate"};
  keys.insert(keys.end(), conditions.begin(), conditions.end());
  check_keys(table, keys);
  if (std::ranges::none_of(conditions, [&](const std::string& key) { return table.find(key) != nullptr; })) {
    refuse(table, fmt::format("it sets no condition; give one of: {}", fmt::join(conditions, ", ")));
  }
  Boundary boundary;
  boundary.name = table.name;
  boundary.where = read_selection(table, scope, result);
  (thermal ? read_thermal_conditions : read_mechanical_conditions)(table, field, scope, boundary);
  return boundary;
}

}  // namespace xiga
