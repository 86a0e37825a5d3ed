#include <limits>

#include "tools/xcase/tables.hpp"

namespace xiga {

void read_adaptation(const CaseNode& document, Formulas& formulas, Case& result) {
  const CaseNode* request = optional_table(document, "output").find("estimate");
  const CaseNode* table = document.find("adapt");
  result.is_estimated = (request != nullptr && as_boolean(*request)) || table != nullptr;
  if (result.is_estimated && result.fields.empty())
    refuse(table != nullptr ? *table : *request, "no field is solved, so there is no error to estimate");
  if (table == nullptr) return;

  check_keys(*table, {"tolerance", "max_steps", "max_dofs", "focus"});
  Adaptation& adaptation = result.adaptation.emplace();
  if (const CaseNode* node = table->find("tolerance")) adaptation.tolerance = formulas.relative_tolerance(*node);
  adaptation.max_steps = integer_or(*table, "max_steps", adaptation.max_steps, 1, most_steps);
  if (const CaseNode* node = table->find("max_dofs"))
    adaptation.max_dofs = as_integer(*node, 1, std::numeric_limits<int>::max());
  adaptation.favours_interfaces = choice_of(*table, "focus", {"all", "interfaces"}) == "interfaces";
}

}  // namespace xiga
