#include "libcommon/support/case_places.hpp"

#include <cstdlib>
#include <fstream>

namespace xiga {

std::string to_text(const CasePlaces& places) {
  std::string text;
  // Only a null cannot be part of a path.
  for (const auto& [key, place] : places) text.append(key).append(1, '\0').append(place).append(1, '\0');
  return text;
}

std::string with_place_in_case(const std::string& message) {
  const char* path = std::getenv("XIGA_PLACES");
  if (path == nullptr) return message;
  // The first word of "mesh.h5: it is cut off" is no key.
  if (const std::string word = message.substr(0, message.find_first_of(": ")); word.ends_with(".h5")) return message;
  std::ifstream file(path, std::ios::binary);
  std::string prefix;
  // Keys are sorted, so the last that fits is the longest.
  for (std::string key, place; std::getline(file, key, '\0') && std::getline(file, place, '\0');) {
    if (message.starts_with(key) && message.find_first_of(":. [", key.size()) == key.size()) prefix = place + ": ";
  }
  return prefix + message;
}

}  // namespace xiga
