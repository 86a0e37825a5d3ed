#include "libcommon/expression/smoothness.hpp"

#include <algorithm>

#include "libcommon/expression/parser.hpp"

namespace xiga {

bool is_piecewise(const Expression& expression) {
  using formula::Op;
  const std::string text = expression.text();
  return std::ranges::any_of(formula::parse({text, expression.key()}, {}, 3), [](const formula::Node& node) {
    return is_logical(node.op) || is_min_or_max(node.op) || node.op == Op::select || node.op == Op::abs ||
           node.op == Op::floor || node.op == Op::mod;
  });
}

}  // namespace xiga
