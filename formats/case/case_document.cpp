#include "formats/case/case_document.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <optional>
#include <sstream>

#include "formats/case/toml_advice.hpp"
#include "formats/files/pending_file.hpp"
#include "formats/files/text_decoding.hpp"
#include "libcommon/support/error.hpp"

namespace xiga {
namespace {

using Kind = CaseNode::Kind;

constexpr int deepest_nesting = 32;

/// Where a piece of TOML came from.
struct TomlSource {
  std::string name;
  bool has_lines = true;

  std::string place_of(const toml::source_region& region) const {
    return has_lines ? fmt::format("{}:{}", name, region.begin.line) : name;
  }
};

auto position_of(auto& children, std::string_view name) {
  return std::ranges::lower_bound(children, name, {}, &CaseNode::name);
}

/// The entry of that name, made if it is missing. Whatever else `table` was, it becomes a table.
CaseNode& entry_of(CaseNode& table, const std::string& name, const std::string& place) {
  if (table.kind != Kind::table) table = {Kind::table, table.name, table.key, place, 0, "", {}};
  const auto position = position_of(table.children, name);
  if (position != table.children.end() && position->name == name) return *position;
  const std::string key = table.key.empty() ? name : table.key + "." + name;
  return *table.children.insert(position, {Kind::table, name, key, place, 0, "", {}});
}

void fill_single_value(CaseNode& node, const toml::node& value) {
  if (const auto* text = value.as_string()) {
    node.kind = Kind::text;
    node.text = text->get();
  } else if (const auto* integer = value.as_integer()) {
    node.kind = Kind::integer;
    node.number = static_cast<double>(integer->get());
    node.text = std::to_string(integer->get());
  } else if (const auto* real = value.as_floating_point()) {
    node.kind = Kind::real;
    node.number = real->get();
    node.text = fmt::format("{:#}", node.number);
  } else if (const auto* boolean = value.as_boolean()) {
    node.kind = Kind::boolean;
    node.number = boolean->get() ? 1 : 0;
    node.text = fmt::format("{}", boolean->get());
  } else {
    node.kind = Kind::date;
    node.text = "a date or time";
  }
}

void fill(CaseNode& node, const toml::node& value, const TomlSource& source, int depth) {
  if (depth > deepest_nesting) {
    throw InputError(fmt::format("{}: {}: nested more than {} deep", node.place, node.key, deepest_nesting));
  }
  if (const auto* table = value.as_table()) {
    for (const auto& [key, entry] : *table) {
      fill(entry_of(node, std::string(key.str()), source.place_of(key.source())), entry, source, depth + 1);
    }
  } else if (const auto* list = value.as_array()) {
    node.kind = Kind::list;
    for (const toml::node& entry : *list) {
      const std::string key = fmt::format("{}[{}]", node.key, node.children.size());
      node.children.push_back({Kind::table, node.name, key, source.place_of(entry.source()), 0, "", {}});
      fill(node.children.back(), entry, source, depth + 1);
    }
  } else {
    fill_single_value(node, value);
  }
}

std::string line_of(const std::string& text, std::size_t number) {
  std::istringstream lines(text);
  std::string line;
  for (std::size_t count = 0; count < number; ++count) std::getline(lines, line);
  return line;
}

/// The line as a second line of a message, if it is short enough to help.
std::string quoted_line(const std::string& line) { return line.empty() || line.size() > 200 ? "" : "\n    " + line; }

/// A scan in the place of the case would take minutes and all memory to be decoded as text.
void refuse_huge_file(const std::filesystem::path& path) {
  constexpr std::uintmax_t most_bytes = 100'000'000;
  std::error_code error;
  if (const auto bytes = std::filesystem::file_size(path, error); !error && bytes > most_bytes)
    throw InputError(fmt::format("{}: it has {} bytes, and a case file at most {}", path.string(), bytes, most_bytes));
}

/// toml++ limits the nesting of brackets but not the parts of a dotted key, and recurses through them.
void refuse_endless_keys(const std::string& text, const TomlSource& source) {
  constexpr int most_parts = 1000;
  toml::source_region region{{1, 1}, {}, {}};
  int parts = 0;
  char previous = '\n';
  for (const char letter : text) {
    if (letter == '\n') ++region.begin.line;
    if (std::string_view("\n=,+*(").find(letter) != std::string_view::npos) parts = 0;
    if (letter == '.' && previous != '.') ++parts;
    if (parts > most_parts) throw InputError(source.place_of(region) + ": a dotted key has far too many parts");
    previous = letter;
  }
}

toml::table parse_file(const std::filesystem::path& path) {
  refuse_huge_file(path);
  const std::string text = decode_text(read_whole_file(path), path);
  refuse_endless_keys(text, {path.string()});
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const toml::source_position at = error.source().begin;
    const std::string line = line_of(text, at.line);
    const bool is_repeat = error.description().find("redefine") != std::string_view::npos;
    const std::string advice = is_repeat ? "" : toml_advice(line, at.column);
    throw InputError(fmt::format("{}:{}: not valid TOML at column {}: {}{}{}", path.string(), at.line, at.column,
                                 error.description(), advice, quoted_line(line)));
  }
}

/// The table of one entry that "KEY = VALUE" makes, if it is TOML.
std::optional<toml::table> parse_assignment(const std::string& key, const std::string& value) {
  try {
    toml::table table = toml::parse(key + " = " + value);
    if (table.size() == 1) return table;
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// The parts of a dotted key; none if it is no key.
std::vector<std::string> names_of_key(const std::string& key) {
  const std::optional<toml::table> parsed = parse_assignment(key, "0");
  if (!parsed || key.find('\n') != std::string::npos) return {};
  std::vector<std::string> names;
  for (const toml::table* table = &*parsed; table != nullptr && !table->empty();) {
    const auto entry = table->cbegin();
    names.emplace_back(entry->first.str());
    table = entry->second.as_table();
  }
  return names;
}

void apply_setting(CaseNode& root, const std::string& setting, const TomlSource& source) {
  refuse_endless_keys(setting, source);
  const std::size_t equals = setting.find('=');
  const std::vector<std::string> names = names_of_key(setting.substr(0, equals));
  if (equals == std::string::npos || names.empty() || std::ssize(names) > deepest_nesting) {
    throw InputError(fmt::format("--set '{}': expected KEY=VALUE with a dotted key, such as temperature.degree=3",
                                 setting.substr(0, 200)));
  }
  CaseNode* node = &root;
  for (const std::string& name : names) node = &entry_of(*node, name, source.name);
  *node = {Kind::table, node->name, node->key, source.name, 0, "", {}};

  const std::string value = setting.substr(equals + 1);
  if (const auto parsed = parse_assignment("value", value)) {
    fill(*node, parsed->at("value"), source, 0);
  } else {
    node->kind = Kind::text;
    node->text = value;
  }
}

void add_places(const CaseNode& table, CasePlaces& places) {
  for (const CaseNode& entry : table.children) {
    places[entry.key] = entry.place;
    if (entry.kind == Kind::table) add_places(entry, places);
  }
}

}  // namespace

const CaseNode* CaseNode::find(std::string_view child_name) const {
  if (kind != Kind::table) return nullptr;
  const auto position = position_of(children, child_name);
  return position != children.end() && position->name == child_name ? &*position : nullptr;
}

CaseNode read_case_document(const std::filesystem::path& path, const std::vector<std::string>& settings) {
  CaseNode root;
  root.place = path.string();
  fill(root, parse_file(path), {path.string()}, 0);
  for (const std::string& setting : settings) apply_setting(root, setting, {path.string() + " (--set)", false});
  return root;
}

CasePlaces places_in(const CaseNode& document) {
  CasePlaces places;
  add_places(document, places);
  return places;
}

}  // namespace xiga
