#include "libcommon/expression/expression.hpp"
#include "tests/fuzz/fuzzer.hpp"

void xiga::fuzz(const std::string& bytes) {
  names_in(bytes);
  const Expression formula = Expression::parse(bytes, "formula", {{"a", 2.5}});
  const Expression printed = without_refusal([&] { return Expression::parse(formula.text()); });
  formula.polynomial_degree();
  std::vector<Expression> parts;
  formula.split_at_kinks(parts);
  const Interval bound = formula.enclose({{-1, 0, 0.25}, {1, 2, 0.5}}).value;
  XIGA_ASSERT(bound.lower <= bound.upper);

  const Point point{0.3, 0.7, 0.4};
  const double value = formula(point);
  XIGA_ASSERT(without_refusal([&] { return printed(point); }) == value);
  formula.with_gradient(point);
}
