#include "tools/xinfo/requirements.hpp"

#include <numeric>

namespace xiga {

std::int64_t require_integer(const ArtifactReader& file, const std::string& name, std::int64_t least,
                             std::int64_t most) {
  const std::int64_t value = file.integer(name);
  if (value >= least && value <= most) return value;
  const std::string wanted = least == most ? std::to_string(least) : fmt::format("between {} and {}", least, most);
  file.refuse(fmt::format("its attribute '{}' is {}, and should be {}", name, value, wanted));
}

void require_shape(const ArtifactReader& file, const std::string& name, GlobalId rows, int columns) {
  const DatasetShape dataset = file.shape_of(name);
  if (dataset.rows == rows && dataset.type.columns == columns) return;
  file.refuse(fmt::format("its dataset '{}' is {}, and should be {}", name, shape_text(dataset),
                          shape_text({name, {dataset.type.number, columns}, rows})));
}

void require_offsets(const ArtifactReader& file, const std::string& offsets, GlobalId runs, const std::string& target) {
  require_shape(file, offsets, runs + 1);
  const GlobalId end = file.slice<GlobalId>(offsets, {runs, runs + 1}).front();
  const GlobalId rows = file.shape_of(target).rows;
  if (end != rows)
    file.refuse(fmt::format("its dataset '{}' ends at {}, but '{}' has {} rows", offsets, end, target, rows));
}

void require_ids_in(const ArtifactReader& file, const std::string& name, IdRange range) {
  require_entries<GlobalId>(
      file, name, [range](GlobalId id) { return range.contains(id); },
      fmt::format("between {} and {}", range.first, range.last - 1));
}

std::uint64_t PairBalance::hash(std::uint64_t a, std::uint64_t b) {
  std::uint64_t mixed = 1;
  for (const std::uint64_t word : {a, b, a, b}) {
    mixed = (mixed + word) * 0x9E3779B97F4A7C15;
    mixed ^= mixed >> 29;
  }
  return mixed;
}

void PairBalance::require_even(const ArtifactReader& file, const std::string& fault) const {
  const auto sums = gather_everywhere(std::vector{sum_});
  if (std::accumulate(sums.begin(), sums.end(), std::uint64_t{0}) != 0) file.refuse(fault);
}

void for_my_runs(const ArtifactReader& file, const std::string& offsets, const std::string& ids,
                 const std::function<void(GlobalId, GlobalId)>& visit) {
  for_my_chunks(file.shape_of(offsets).rows - 1, runs_in_chunk, [&](IdRange runs) {
    const Runs<GlobalId> chunk(file, offsets, ids, runs);
    for (const GlobalId run : runs) {
      for (const GlobalId id : chunk[run]) visit(run, id);
    }
  });
}

void require_mutual(const ArtifactReader& file, const std::string& offsets, const std::string& ids) {
  require_ids_in(file, ids, {0, file.shape_of(offsets).rows - 1});
  PairBalance balance;
  for_my_runs(file, offsets, ids, [&](GlobalId run, GlobalId other) {
    balance.add(run, other);
    balance.remove(other, run);
  });
  balance.require_even(file, fmt::format("its dataset '{}' holds a link that is not returned", ids));
}

}  // namespace xiga
