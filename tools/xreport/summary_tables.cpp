#include "tools/xreport/summary_tables.hpp"

#include <fmt/format.h>

#include <set>

namespace xiga {
namespace {

using Cells = std::vector<std::pair<std::string, std::string>>;

constexpr const char* missing = "–";

std::string text_of(const Json& value) {
  if (value.is_null()) return "none";
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  if (!value.is_array()) return value.dump();
  std::vector<std::string> parts;
  for (const Json& part : value) parts.push_back(text_of(part));
  return fmt::format("({})", fmt::join(parts, ", "));
}

/// Nested keys are joined, as in "stress xx".
void flatten(const std::string& name, const Json& value, Cells& cells) {
  if (!value.is_object()) {
    if (!value.is_null()) cells.emplace_back(name, text_of(value));
    return;
  }
  for (const auto& [key, inner] : value.items())
    flatten(name.empty() ? key : fmt::format("{} {}", name, key), inner, cells);
}

/// Its first row and first column are headings.
using Table = std::vector<std::vector<std::string>>;

/// A row for each record, by its name or its number from 1, and a column for each key that any of them has.
Table table_of(const Json& records) {
  Table table{{""}};
  for (const auto& [name, record] : records.items()) {
    Cells cells;
    flatten("", record, cells);
    table.push_back({records.is_array() ? std::to_string(table.size()) : name});
    for (auto& [key, text] : cells) {
      std::ranges::replace(key, '_', ' ');
      const auto column =
          static_cast<std::size_t>(std::find(table[0].begin() + 1, table[0].end(), key) - table[0].begin());
      if (column == table[0].size()) table[0].push_back(key);
      table.back().resize(table[0].size(), missing);
      table.back()[column] = text;
    }
  }
  if (table[0].size() == 1) table[0].emplace_back();
  for (auto& row : table) row.resize(table[0].size(), missing);
  return table;
}

/// A few long records with names stand side by side.
Html records_table(const Json& records) {
  const Table table = table_of(records);
  const bool is_turned = records.is_object() && table[0].size() > std::max<std::size_t>(table.size(), 4);
  const bool has_keys = table[0].size() > 2 || !table[0][1].empty();
  Html body;
  for (std::size_t row = has_keys ? 0 : 1; row < (is_turned ? table[0].size() : table.size()); ++row) {
    Html cells;
    for (std::size_t column = 0; column < (is_turned ? table.size() : table[0].size()); ++column)
      cells += markup(row * column == 0 ? "<th>{}</th>" : "<td>{}</td>",
                      is_turned ? table[column][row] : table[row][column]);
    body += markup("<tr>{}</tr>", cells);
  }
  return body;
}

bool is_matrix(const Json& value) { return value.is_array() && !value.empty() && value.front().is_array(); }

/// Entries that are rounding errors beside the largest are greyed.
Html matrix_table(const Json& matrix) {
  const auto size_of = [](const Json& value) { return value.is_number() ? std::abs(value.get<double>()) : 0; };
  double largest = 0;
  for (const Json& row : matrix) {
    for (const Json& value : row) largest = std::max(largest, size_of(value));
  }
  Html body;
  for (const Json& row : matrix) {
    Html cells;
    for (const Json& value : row)
      cells += markup(size_of(value) < 1e-8 * largest ? "<td class=faint>{}</td>" : "<td>{}</td>", text_of(value));
    body += markup("<tr>{}</tr>", cells);
  }
  return body;
}

/// The cell's tensors, then its constants beside those of the bounds, and the bounds' tensors folded away.
Html effective_tables(const Json& effective) {
  Html tensors;
  Html bounds;
  Json constants;
  const auto sort_out = [&](const std::string& name, const Json& properties, Html& tables) {
    for (const auto& [key, value] : properties.items()) {
      if (is_matrix(value)) {
        tables += entry_table(fmt::format("{} {}", name, key), value);
      } else if (key != "voigt" && key != "reuss") {
        constants[name][key] = value;
      }
    }
  };
  sort_out("effective", effective, tensors);
  sort_out("Voigt", effective.value("voigt", Json::object()), bounds);
  sort_out("Reuss", effective.value("reuss", Json::object()), bounds);
  tensors += entry_table("engineering constants", constants);
  if (!bounds.empty())
    tensors += markup("<details><summary>Tensors of the bounds</summary><div class=cards>{}</div></details>", bounds);
  return tensors;
}

std::string heading_of(const std::string& key, int dimension) {
  const std::map<std::string, std::string> headings{
      {"dofs", "Unknowns"},
      {"estimate", "Estimated error (energy norm)"},
      {"relative_estimate", "Estimated relative error"},
      {"adapt_verdict", "What ended the refinement"},
      {"volume", dimension == 2 ? "Area of each material" : "Volume of each material"},
      {"label_volume", dimension == 2 ? "Area of each label" : "Volume of each label"},
      {"area", dimension == 2 ? "Length of each outline" : "Area of each surface"},
      {"heat_flow", "Heat into the body"},
      {"force", "Force on the body"}};
  return headings.contains(key) ? headings.at(key) : key;
}

}  // namespace

Html entry_table(const std::string& heading, const Json& entry) {
  if (entry.empty()) return {};
  std::string words = heading;
  std::ranges::replace(words, '_', ' ');
  const bool has_records = entry.is_object() || (entry.is_array() && entry.front().is_object());
  const Html body = is_matrix(entry) ? matrix_table(entry)
                    : has_records    ? records_table(entry)
                                     : markup("<tr><td>{}</td></tr>", text_of(entry));
  return markup("<div class=card><h3>{}</h3><div class=scroll><table>{}</table></div></div>\n", words, body);
}

Html result_tables(const Json& summary, int dimension) {
  std::set<std::string> done{"title", "warnings", "adapt", "stages", "effective"};
  Html tables = effective_tables(summary.value("effective", Json::object()));
  const auto add = [&](const std::string& key) {
    if (summary.contains(key) && done.insert(key).second)
      tables += entry_table(heading_of(key, dimension), summary[key]);
  };
  for (const char* key : {"probes", "heat_flow", "force", "strain_energy", "errors", "relative_estimate", "estimate"})
    add(key);
  for (const auto& [key, entry] : summary.items()) add(key);
  return markup("<div class=cards>{}</div>", tables);
}

}  // namespace xiga
