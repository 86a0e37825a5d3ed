#pragma once

#include <fmt/core.h>

#include <string>

#include "tools/xinfo/chunks.hpp"
#include "tools/xinfo/describe.hpp"

// What the checks of the kinds are made of. Each is collective, and throws InputError on every rank if it is not met.

namespace xiga {

/// Returns the attribute, which must lie between `least` and `most`.
std::int64_t require_integer(const ArtifactReader& file, const std::string& name, std::int64_t least,
                             std::int64_t most);

void require_shape(const ArtifactReader& file, const std::string& name, GlobalId rows, int columns = 1);

/// The dataset `offsets` must part all of the dataset `target` into `runs` runs.
void require_offsets(const ArtifactReader& file, const std::string& offsets, GlobalId runs, const std::string& target);

void require_ids_in(const ArtifactReader& file, const std::string& name, IdRange range);

/// Tells whether two lists of pairs, each spread over the ranks in any order, are equal, by the sums of their hashes.
class PairBalance {
 public:
  void add(std::uint64_t a, std::uint64_t b) { sum_ += hash(a, b); }
  void remove(std::uint64_t a, std::uint64_t b) { sum_ -= hash(a, b); }

  /// What was added must have been removed. `fault` is the message.
  void require_even(const ArtifactReader& file, const std::string& fault) const;

 private:
  static std::uint64_t hash(std::uint64_t a, std::uint64_t b);

  std::uint64_t sum_ = 0;
};

/// Calls `visit(run, id)` for each id of this rank's share of the runs that `offsets` makes of the dataset `ids`.
void for_my_runs(const ArtifactReader& file, const std::string& offsets, const std::string& ids,
                 const std::function<void(GlobalId, GlobalId)>& visit);

/// Each run that a run lists must list it in turn. On a periodic axis that may be the run itself.
void require_mutual(const ArtifactReader& file, const std::string& offsets, const std::string& ids);

/// Every number of the dataset must pass `is_valid`. `wanted` completes "which is not ...".
template <class Number, class IsValid>
void require_entries(const ArtifactReader& file, const std::string& name, IsValid is_valid, const std::string& wanted) {
  const DatasetShape dataset = file.shape_of(name);
  for_my_chunks(dataset, [&](IdRange rows) {
    const std::vector<Number> entries = entries_in<Number>(file, dataset, rows);
    const auto fault = std::find_if_not(entries.begin(), entries.end(), is_valid);
    if (fault == entries.end()) return;
    const std::string place = place_text(dataset, rows.first * dataset.type.columns + (fault - entries.begin()));
    file.refuse(fmt::format("its dataset '{}' holds {} in {}, which is not {}", name, *fault, place, wanted));
  });
}

}  // namespace xiga
