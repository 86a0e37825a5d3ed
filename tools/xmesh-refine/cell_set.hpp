#pragma once

#include <bit>
#include <vector>

#include "libcommon/mesh/morton.hpp"

namespace xiga {

/// 64 cells that follow each other on the curve: 8 x 8 of them, or 4 x 4 x 4.
struct Brick {
  MortonKey key = 0;  ///< that of its cells, without the last six bits
  std::uint64_t cells = 0;
};

/// Cells of one level, as bricks sorted by key.
using CellSet = std::vector<Brick>;

template <class Visit>
void for_each_key(const CellSet& set, Visit&& visit) {
  for (const Brick& brick : set) {
    for (auto bits = brick.cells; bits != 0; bits &= bits - 1) visit(brick.key << 6 | std::countr_zero(bits));
  }
}

/// Collects cells of one level, given in any order and any number of times.
template <int Dim>
class CellSetBuilder {
 public:
  CellSetBuilder(const Grid& grid, int level) : grid_(grid), level_(level) {}

  /// Adds the cells from `first` to `last`, both included. Beyond the box they wrap on periodic axes, or are dropped.
  void add(Index first, Index last);

  CellSet finish();

 private:
  void add_within_box(const Index& first, const Index& last);

  Grid grid_;
  int level_;
  std::vector<Brick> recent_ = std::vector<Brick>(1024);  ///< merges most repeats before they reach `bricks_`
  std::vector<Brick> bricks_;
  std::size_t most_bricks_ = 1 << 23;  ///< before they are merged: wide rings repeat more than `recent_` holds
  std::array<Index, 2> last_box_{Index{-1}, Index{-1}};
};

/// Sorts bricks and merges those of one key.
CellSet merged(std::vector<Brick> bricks);

/// The first brick key of each rank but the lowest, chosen to share the ranks' sets evenly. Collective.
std::vector<MortonKey> even_splitters(const CellSet& mine);

/// Sends each brick to the rank whose run holds its key, shifted right by `shift` bits. Collective.
CellSet send_to_owners(const CellSet& mine, const std::vector<MortonKey>& splitters, int shift = 0);

}  // namespace xiga
