#include <algorithm>
#include <cmath>

#include "formats/table/label_table.hpp"
#include "tests/fuzz/fuzzer.hpp"

void xiga::fuzz(const std::string& bytes) {
  const LabelTable table = read_label_table(as_file(bytes), {"conductivity", "youngs_modulus"});
  XIGA_ASSERT(!table.rows.empty());
  XIGA_ASSERT(std::ranges::adjacent_find(table.rows, std::greater_equal{}, &LabelRow::label) == table.rows.end());
  for (const LabelRow& row : table.rows) {
    XIGA_ASSERT(row.values.size() == table.properties.size());
    for (const auto& value : row.values) XIGA_ASSERT(std::isfinite(value.value_or(0)));
  }
}
