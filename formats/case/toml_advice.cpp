#include "formats/case/toml_advice.hpp"

#include <algorithm>

namespace xiga {
namespace {

bool has(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::size_t offset_of(std::string_view line, std::size_t column) {
  std::size_t offset = 0;
  for (; offset < line.size(); ++offset) {
    if ((line[offset] & 0xc0) != 0x80 && --column == 0) break;
  }
  return offset;
}

/// The start of the value, or of the entry of a list, that `before` ends in. It is nothing if that is a key.
std::string_view value_so_far(std::string_view before) {
  if (!has(before, "=")) return {};
  const std::size_t start = before.find_last_of("=[,{");
  const bool is_in_table = before.rfind('{') + 1 > before.rfind('[') + 1;  // npos + 1 is 0
  return before[start] != '=' && is_in_table ? "" : before.substr(start);
}

std::string_view advice(std::string_view before, std::string_view rest) {
  const std::string_view value = value_so_far(before);
  const char previous = before.empty() ? ' ' : before.back();
  if (rest.starts_with("\u00a0")) return "replace the no-break space there with a plain one";
  if (rest.starts_with("\u2212") || rest.starts_with("\u2013")) return "write a plain minus sign, -";
  for (const char* quote : {"\u201c", "\u201d", "\u201e", "\u2018", "\u2019"}) {
    if (rest.starts_with(quote)) return "write straight quotes, \"";
  }
  if (has(value, "\"") && has(value, "\\")) return "write a path with /, or within single quotes";
  if (rest.starts_with(':') && value.empty()) return "write KEY = VALUE";
  if (rest.starts_with("//") || rest.starts_with('%') || (value.empty() && rest.starts_with(';')))
    return "a comment begins with #";
  if (rest.empty() && std::ranges::count(before, '{') > std::ranges::count(before, '}'))
    return "a table in { } must end on its line";
  if (value.empty() || has(value, "\"") || has(value, "'") || has(value, "]") || has(value, "}")) return {};
  if (rest.size() > 1 && rest[0] == ',' && is_digit(previous) && is_digit(rest[1])) return "write a decimal point";
  if (previous == '.' || (rest.starts_with('.') && !is_digit(previous)))
    return "a decimal point needs a digit on each side";
  if (rest.starts_with("True") || rest.starts_with("False")) return "write true and false in lower case";
  if (rest.empty() || is_digit(rest.front()) || has(";,[]{}\"'", rest.substr(0, 1))) return {};
  return "a text or a formula needs quotes, and a number takes no unit";
}

}  // namespace

std::string toml_advice(std::string_view line, std::size_t column) {
  const std::size_t offset = offset_of(line, column);
  const std::string_view text = advice(line.substr(0, offset), line.substr(offset));
  return text.empty() ? "" : "; " + std::string(text);
}

}  // namespace xiga
