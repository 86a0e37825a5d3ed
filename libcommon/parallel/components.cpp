#include "libcommon/parallel/components.hpp"

#include <limits>

#include "libcommon/support/error.hpp"

namespace xiga {
namespace {

std::size_t checked_size(IdRange own) {
  if (own.size() > std::numeric_limits<LocalId>::max()) throw Failure("one rank's share is too large; use more ranks");
  return own.size();
}

}  // namespace

ComponentFinder::ComponentFinder(const Partition& nodes)
    : nodes_(nodes), own_(nodes.mine()), sets_(checked_size(own_)) {}

/// Each round carries a component's lowest node across one more border between ranks.
void ComponentFinder::spread_lowest_nodes(std::vector<GlobalId>& lowest) {
  std::ranges::sort(crossings_, {}, [](const auto& crossing) { return crossing.second; });
  std::vector<GlobalId> foreign;
  for (auto& [mine, other] : crossings_) {
    if (foreign.empty() || foreign.back() != other) foreign.push_back(other);
    other = std::ssize(foreign) - 1;
  }
  for (bool changed = true; on_any_rank(changed);) {
    const auto theirs = nodes_.fetch<GlobalId>(
        foreign, [&](GlobalId node) { return lowest[sets_.root(static_cast<LocalId>(node - own_.first))]; });
    changed = false;
    for (const auto& [mine, place] : crossings_) {
      GlobalId& known = lowest[sets_.root(mine)];
      const GlobalId offered = theirs[place];
      changed = changed || offered < known;
      known = std::min(known, offered);
    }
  }
}

Labelling ComponentFinder::finish() {
  // One array serves twice: it holds each root's lowest node, and then each node's label.
  Labelling result;
  std::vector<GlobalId>& label = result.label;
  label.resize(own_.size());
  std::iota(label.begin(), label.end(), own_.first);
  spread_lowest_nodes(label);

  const auto is_root = [&](LocalId node) { return sets_.root(node) == node; };
  GlobalId count = 0;
  std::vector<GlobalId> foreign;
  std::vector<std::pair<LocalId, GlobalId>> waiting;
  for (LocalId node = 0; node < sets_.size(); ++node) {
    if (!is_root(node)) continue;
    if (label[node] == own_.first + node) ++count;
    if (label[node] != own_.first + node) waiting.emplace_back(node, foreign.emplace_back(label[node]));
  }
  GlobalId next = count_before_me(count);
  result.first_seen_here = {next, next + count};
  result.count = sum_over_ranks(count);
  for (LocalId node = 0; node < sets_.size(); ++node) {
    if (is_root(node) && label[node] == own_.first + node) label[node] = next++;
  }

  sort_unique(foreign);
  const auto theirs = nodes_.fetch<GlobalId>(foreign, [&](GlobalId node) { return label[node - own_.first]; });
  for (const auto& [root, lowest] : waiting) label[root] = theirs[position_in(foreign, lowest)];
  for (LocalId node = 0; node < sets_.size(); ++node) label[node] = label[sets_.root(node)];
  return result;
}

}  // namespace xiga
