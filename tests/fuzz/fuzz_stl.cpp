#include "formats/stl/stl_file.hpp"
#include "tests/fuzz/fuzzer.hpp"

void xiga::fuzz(const std::string& bytes) {
  for (const auto& triangle : parse_stl(bytes, "input")) {
    for (const Point& corner : triangle) XIGA_ASSERT(std::isfinite(norm(corner)));
  }
}
