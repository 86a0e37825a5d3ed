#include "libcommon/expression/logic.hpp"
#include "tests/fuzz/fuzzer.hpp"

void xiga::fuzz(const std::string& bytes) {
  const std::vector<std::string> names{"a", "b", "left half", "(c)"};
  const Logic region = parse_region(bytes, "region", names);
  const Logic printed = without_refusal([&] { return parse_region(region_text(region, names), "printed", names); });
  for (int inside = 0; inside < 1 << names.size(); ++inside) {
    const auto side = [&](int atom) { return truth_of((inside >> atom & 1) != 0); };
    XIGA_ASSERT(region.evaluate(side) == printed.evaluate(side));
  }
}
