#include "tools/xcase/tables.hpp"

namespace xiga {
namespace {

constexpr const char* own_loads = "homogenization sets its own loads, and takes no ";

void refuse_entry(const CaseNode& table, const std::string& key, const std::string& noun) {
  const CaseNode* node = table.find(key);
  if (node == nullptr || (node->kind == CaseNode::Kind::table && node->children.empty())) return;
  refuse(*node, own_loads + noun);
}

void make_periodic(const CaseNode& mesh, Grid& grid) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (const CaseNode* periodic = mesh.find("periodic"); periodic != nullptr && !grid.periodic[axis]) {
      refuse(periodic->children[axis], "must be true: homogenization is periodic on every axis");
    }
    grid.periodic[axis] = true;
  }
}

}  // namespace

void read_analysis(const CaseNode& document, Scope& scope, Case& result) {
  const CaseNode& table = optional_table(document, "analysis");
  check_keys(table, {"type"});
  if (choice_of(table, "type", {"static", "homogenization"}) == "static") return;
  result.physics.homogenization = true;
  make_periodic(*document.find("mesh"), scope.grid);
  if (document.find("temperature") == nullptr && document.find("displacement") == nullptr) {
    refuse(*table.find("type"), "homogenization needs [temperature], [displacement] or both");
  }
  for (const Field field : {Field::temperature, Field::displacement}) {
    const CaseNode& entries = optional_table(document, name_of(field));
    refuse_entry(entries, "boundary", "boundaries");
    refuse_entry(entries, "exact", "exact solution");
    refuse_entry(entries, "imposed", "imposed temperature");
    refuse_entry(entries, "reference_temperature", "reference temperature");
  }
}

void check_sources_allowed(const CaseNode& material, const Components& heat, const Components& body_force,
                           const Case& whole) {
  if (!whole.physics.homogenization) return;
  const auto check = [&](const Components& source, const std::string& key) {
    if (std::ranges::all_of(source, &Expression::is_zero)) return;
    const CaseNode* node = material.find(key);
    refuse(node != nullptr ? *node : *material.find("table"), own_loads + key);
  };
  check(heat, "heat_source");
  check(body_force, "body_force");
}

}  // namespace xiga
