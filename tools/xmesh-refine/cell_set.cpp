#include "tools/xmesh-refine/cell_set.hpp"

#include <utility>

#include "libcommon/parallel/collectives.hpp"
#include "libcommon/support/dimension.hpp"

namespace xiga {
namespace {

template <int Dim>
constexpr int edge_bits = 6 / Dim;

/// For each axis and each n, the cells of a brick whose index along that axis is below n.
template <int Dim>
constexpr auto cells_below = [] {
  std::array<std::array<std::uint64_t, 9>, Dim> masks{};
  for (int cell = 0; cell < 64; ++cell) {
    for (int axis = 0; axis < Dim; ++axis) {
      for (int n = morton_index<Dim>(cell)[axis] + 1; n < 9; ++n) masks[axis][n] |= std::uint64_t{1} << cell;
    }
  }
  return masks;
}();

}  // namespace

template <int Dim>
void CellSetBuilder<Dim>::add(Index first, Index last) {
  for (int axis = 0; axis < Dim; ++axis) {
    const std::int32_t count = grid_.cells_along(axis, level_);
    if (first[axis] >= 0 && last[axis] < count) continue;
    if (grid_.periodic[axis] && last[axis] - first[axis] + 1 >= count) {
      first[axis] = 0;
      last[axis] = count - 1;
    } else if (grid_.periodic[axis]) {
      Index wrapped_first = first;
      Index wrapped_last = last;
      wrapped_first[axis] = first[axis] < 0 ? first[axis] + count : 0;
      wrapped_last[axis] = first[axis] < 0 ? count - 1 : last[axis] - count;
      add(wrapped_first, wrapped_last);
    }
    first[axis] = std::max(first[axis], 0);
    last[axis] = std::min(last[axis], count - 1);
  }
  add_within_box(first, last);
}

template <int Dim>
void CellSetBuilder<Dim>::add_within_box(const Index& first, const Index& last) {
  constexpr int bits = edge_bits<Dim>;
  if (first == last_box_[0] && last == last_box_[1]) return;  // as when rings are wider than the box
  last_box_ = {first, last};
  if (bricks_.size() > most_bricks_) {
    bricks_ = merged(std::move(bricks_));
    most_bricks_ = std::max(most_bricks_, 2 * bricks_.size());
  }
  Extents span{1, 1, 1};
  for (int axis = 0; axis < Dim; ++axis) span[axis] = (last[axis] >> bits) - (first[axis] >> bits) + 1;
  for_each_place(span, [&](int, Index brick) {
    std::uint64_t cells = ~std::uint64_t{0};
    for (int axis = 0; axis < Dim; ++axis) {
      brick[axis] += first[axis] >> bits;
      const int start = brick[axis] << bits;
      const auto& below = cells_below<Dim>[axis];
      cells &= below[std::min(last[axis] + 1 - start, 8)] & ~below[std::max(first[axis] - start, 0)];
    }
    const MortonKey key = morton_key<Dim>(brick);
    Brick& recent = recent_[key % recent_.size()];
    if (recent.key != key) {
      if (recent.cells != 0) bricks_.push_back(recent);
      recent = {key, 0};
    }
    recent.cells |= cells;
  });
}

template <int Dim>
CellSet CellSetBuilder<Dim>::finish() {
  for (Brick& recent : recent_) {
    if (recent.cells != 0) bricks_.push_back(recent);
    recent = {};
  }
  last_box_ = {Index{-1}, Index{-1}};
  return merged(std::exchange(bricks_, {}));
}

template class CellSetBuilder<2>;
template class CellSetBuilder<3>;

CellSet merged(std::vector<Brick> bricks) {
  std::sort(bricks.begin(), bricks.end(), [](const Brick& a, const Brick& b) { return a.key < b.key; });
  CellSet set;
  for (const Brick& brick : bricks) {
    if (set.empty() || set.back().key != brick.key) set.push_back({brick.key, 0});
    set.back().cells |= brick.cells;
  }
  return set;
}

std::vector<MortonKey> even_splitters(const CellSet& mine) {
  const auto ranks = static_cast<std::size_t>(rank_count());
  const std::size_t stride = sum_over_ranks(GlobalId{std::ssize(mine)}) / (32 * ranks) + 1;
  std::vector<MortonKey> samples;
  for (std::size_t i = 0; i < mine.size(); i += stride) samples.push_back(mine[i].key);
  samples = gather_everywhere(samples);
  std::sort(samples.begin(), samples.end());
  std::vector<MortonKey> splitters;
  for (std::size_t rank = 1; rank < ranks; ++rank) {
    splitters.push_back(samples.empty() ? 0 : samples[rank * samples.size() / ranks]);
  }
  return splitters;
}

CellSet send_to_owners(const CellSet& mine, const std::vector<MortonKey>& splitters, int shift) {
  if (rank_count() == 1) return mine;
  std::vector<CellSet> outgoing(rank_count());
  for (const Brick& brick : mine) {
    const auto owner = std::upper_bound(splitters.begin(), splitters.end(), brick.key >> shift) - splitters.begin();
    outgoing[owner].push_back(brick);
  }
  return merged(exchange<Brick>(outgoing));
}

}  // namespace xiga
