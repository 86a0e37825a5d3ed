#include "tools/xcase/tables.hpp"

namespace xiga {
namespace {

/// Each row is the path to a key, where "*" stands for any name.
const std::vector<Names>& unsupported_keys() {
  static const std::vector<Names> keys{{"adapt"}};
  return keys;
}

void refuse_matches(const CaseNode& node, std::span<const std::string> path) {
  if (path.empty()) refuse(node, "not supported by this version");
  if (node.kind != CaseNode::Kind::table) return;
  for (const CaseNode& entry : node.children) {
    if (path.front() == "*" || path.front() == entry.name) refuse_matches(entry, path.subspan(1));
  }
}

}  // namespace

void refuse_unsupported(const CaseNode& document) {
  for (const Names& path : unsupported_keys()) refuse_matches(document, path);
}

}  // namespace xiga
