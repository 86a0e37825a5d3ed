#include <gtest/gtest.h>

#include <numeric>

#include "libcommon/mesh/poly_tree.hpp"
#include "libcommon/parallel/components.hpp"
#include "libcommon/parallel/local_numbering.hpp"
#include "libcommon/support/recent_cache.hpp"
#include "tests/support/sample_cases.hpp"

namespace xiga {
namespace {

template <int Dim>
void check_morton_key(Sample& sample) {
  const int bits = Grid{Dim}.index_bits();
  Index index{};
  MortonKey expected = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    index[axis] = sample.integer(0, (1 << bits) - 1);
    for (int bit = 0; bit < bits; ++bit)
      expected |= static_cast<MortonKey>(index[axis] >> bit & 1) << (Dim * bit + axis);
  }
  EXPECT_EQ(morton_key<Dim>(index), expected);
  EXPECT_EQ(morton_index<Dim>(expected), index);
  const Cell cell{bits, index};
  EXPECT_EQ(morton_key<Dim>(cell.parent().index) << Dim | cell.which_child(), expected);
  EXPECT_EQ(cell.parent().child(cell.which_child()), cell);
}

TEST(Morton, KeysInterleaveEveryBit) {
  for_each_sample(20, 20, [](Sample& s) { s.dimension == 2 ? check_morton_key<2>(s) : check_morton_key<3>(s); });
}

TEST(Grid, LinesHaveTheSameBitsOnEveryLevelAndEndAtTheBox) {
  const Grid grid{3, {{0.1, -0.7, 1e3}, {0.3, 2.9, 1e3 + 0.1}}, {3, 7, 10}, {false, true, false}};
  for (int axis = 0; axis < 3; ++axis) {
    EXPECT_EQ(grid.coordinate(axis, 0, 0), grid.box.lower[axis]);
    EXPECT_EQ(grid.coordinate(axis, 0, grid.cells[axis]), grid.box.upper[axis]);
    for (int line = 0; line <= grid.cells[axis]; ++line)
      EXPECT_EQ(grid.coordinate(axis, 9, line << 9), grid.coordinate(axis, 0, line));
  }
  Cell cell{1, {5, -1, 19}};
  EXPECT_TRUE(grid.wrap(cell));
  EXPECT_EQ(cell.index, (Index{5, 13, 19}));
  EXPECT_EQ(grid.cell_at(grid.box_of(cell).centre(), 1), cell);
  EXPECT_EQ(grid.cell_at(grid.box.upper, 1), cell);
  cell.index[0] = 6;
  EXPECT_FALSE(grid.wrap(cell));
}

/// A random tree, as plain lists and as families.
struct RandomTree {
  explicit RandomTree(Sample& sample) : grid{sample.dimension} {
    for (int axis = 0; axis < grid.dimension; ++axis) grid.cells[axis] = sample.integer(1, 6);
    grow(sample, {top_level(grid), {}});
  }

  void grow(Sample& sample, const Cell& cell) {
    const std::size_t depth = cell.level - top_level(grid);
    if (families.size() == depth) families.emplace_back(1);
    Family family = families[depth].back();
    Family totals = family;
    const GlobalId first_leaf = std::ssize(leaves);
    for (int which = 0; which < 1 << grid.dimension; ++which) {
      const Cell child = cell.child(which);
      if (!grid.contains(child)) continue;
      const bool splits = child.level < 0 || (child.level < 3 && sample.real(0, 1) < 0.25);
      (splits ? family.split : family.leaf) |= 1 << which;
      ++(splits ? totals.splits_before : totals.leaves_before);
      splits ? grow(sample, child) : leaves.push_back(child);
    }
    families[depth].back() = family;
    families[depth].push_back(totals);
    split.emplace_back(cell, IdRange{first_leaf, std::ssize(leaves)});
  }

  Grid grid;
  std::vector<std::vector<Family>> families;
  std::vector<Cell> leaves;
  std::vector<std::pair<Cell, IdRange>> split;
};

TEST(Mesh, LookUpsAgreeWithAPlainList) {
  for_each_sample(5, 2, [](Sample& sample) {
    const RandomTree tree(sample);
    const Mesh mesh(tree.grid, {tree.families.begin(), tree.families.end()});
    ASSERT_EQ(leaves_of(mesh), tree.leaves);
    for (const GlobalId id : IdRange{0, mesh.leaf_count()}) {
      const Cell& leaf = tree.leaves[id];
      ASSERT_EQ(mesh.leaf(id), leaf);
      ASSERT_FALSE(mesh.is_split(leaf) || mesh.is_split(leaf.child(1)));
      for (const Mesh::Found& found : {mesh.find(leaf), mesh.find(leaf.child(3).child(2))})
        ASSERT_TRUE(found.cell == leaf && !found.is_split && found.first_leaf == id);
    }
    for (const auto& [cell, within] : tree.split) {
      ASSERT_TRUE(mesh.is_split(cell) && mesh.find(cell).is_split);
      ASSERT_EQ(mesh.find(cell).first_leaf, within.first);
      if (cell.level == top_level(tree.grid)) continue;
      ASSERT_TRUE(mesh.leaves_in(cell).first == within.first && mesh.leaves_in(cell).last == within.last);
    }
    GlobalId next = mesh.leaf_count() / 3;
    mesh.for_each_leaf({next, 2 * next},
                       [&](GlobalId id, const Cell& cell) { EXPECT_TRUE(id == next++ && cell == tree.leaves[id]); });
    EXPECT_EQ(next, mesh.leaf_count() / 3 * 2);
  });
}

TEST(PagedArray, ReadsEachPageOnceAndOnlyWhenTouched) {
  constexpr GlobalId page = 1 << PageCache::page_shift;
  std::vector<std::pair<GlobalId, GlobalId>> loads;
  const PagedArray<GlobalId> array(5 * page + 7, [&](IdRange rows, void* destination) {
    loads.emplace_back(rows.first, rows.last);
    for (const GlobalId row : rows) static_cast<GlobalId*>(destination)[row - rows.first] = 3 * row;
  });
  EXPECT_TRUE((array[IdRange{page, page}].empty()));
  EXPECT_EQ(array[2 * page], 6 * page);
  EXPECT_EQ(PagedArray(array)[3 * page - 1], 9 * page - 3);
  EXPECT_EQ(array[array.size() - 1], 3 * array.size() - 3);
  const IdRange across{page - 1, 3 * page + 1};
  for (const GlobalId row : across) ASSERT_EQ(array[across][row - across.first], 3 * row);
  EXPECT_EQ(loads,
            (decltype(loads){{2 * page, 3 * page}, {5 * page, 5 * page + 7}, {0, 2 * page}, {3 * page, 4 * page}}));
}

TEST(PagedArray, ReadsItsPagesAgainAfterARelease) {
  constexpr GlobalId size = (100 << PageCache::page_shift) + 3;
  GlobalId rows_read = 0;
  const PagedArray<GlobalId> array(size, [&](IdRange rows, void* destination) {
    rows_read += rows.size();
    std::iota(static_cast<GlobalId*>(destination), static_cast<GlobalId*>(destination) + rows.size(), rows.first);
  });
  for (const int walks : {1, 2}) {
    for (GlobalId row = 0; row < size; ++row) ASSERT_EQ(array[row], row);
    EXPECT_EQ(rows_read, walks * size);
    array.release();
  }
}

TEST(RecentCache, KeepsTheLatestKeysAndForgetsOldOnes) {
  RecentCache<int, int> cache(4);
  int made = 0;
  const auto square = [&](int key) { return cache.get(key, [&] { return ++made, key * key; }); };
  for (int key = 3; key < 20; ++key) {
    for (int back = 3; back >= 0; --back) EXPECT_EQ(square(key - back), (key - back) * (key - back));
  }
  EXPECT_EQ(made, 20);
  EXPECT_EQ(square(2), 4);
  EXPECT_EQ(made, 21);
}

TEST(LocalNumbering, KeepsTheGlobalOrder) {
  const LocalNumbering numbering({10, 13}, {40, 2, 13, 2, 9});
  const std::vector<GlobalId> ids{2, 9, 10, 11, 12, 13, 40};
  ASSERT_EQ(numbering.size(), std::ssize(ids));
  for (LocalId number = 0; number < numbering.size(); ++number) {
    EXPECT_EQ(numbering.global(number), ids[number]);
    EXPECT_EQ(numbering.local(ids[number]), number);
  }
  EXPECT_TRUE(numbering.has(40) && numbering.has(12) && !numbering.has(14));
}

TEST(ParallelCollectives, DeliverInRankOrder) {
  std::vector<std::vector<int>> outgoing;
  std::vector<int> expected;
  std::vector<std::string> texts;
  for (int rank = 0; rank < rank_count(); ++rank) {
    outgoing.emplace_back((rank + my_rank() + 1) % 3, 100 * my_rank() + rank);
    expected.insert(expected.end(), (rank + my_rank() + 1) % 3, 100 * rank + my_rank());
    texts.insert(texts.end(), {"", std::to_string(rank)});
  }
  EXPECT_EQ(exchange<int>(outgoing), expected);
  EXPECT_EQ(gather_texts({"", std::to_string(my_rank())}), texts);
  EXPECT_EQ(count_before_me(GlobalId{1} << 40), GlobalId{my_rank()} << 40);
  EXPECT_EQ(max_over_ranks(my_rank()), rank_count() - 1);
  EXPECT_TRUE(on_any_rank(my_rank() == rank_count() - 1));
}

TEST(ParallelPartition, EvenRunsCoverEverythingAndOwnersAnswer) {
  for (const GlobalId total : {GlobalId{1}, GlobalId{2}, GlobalId{100}, (GlobalId{1} << 62) + 1}) {
    const Partition partition = Partition::even(total);
    EXPECT_EQ(partition.mine().first, count_before_me(partition.mine().size()));
    EXPECT_EQ(sum_over_ranks(partition.mine().size()), total);
    EXPECT_LE(partition.mine().size(), total / rank_count() + 1);
    const std::vector<GlobalId> ids{0, total / 2, total - 1};
    EXPECT_EQ(partition.fetch<GlobalId>(ids, [&](GlobalId id) { return partition.mine().contains(id) ? id : no_id; }),
              ids);
  }
}

TEST(ParallelPartition, WeightedRunsDifferByAtMostOneItem) {
  const auto weight = [](GlobalId item) { return item < 30 ? 10.0 : 1.0; };
  std::vector<double> weights;
  for (const GlobalId item : Partition::of_counts(my_rank() == rank_count() - 1 ? 330 : 0).mine())
    weights.push_back(weight(item));
  const Partition partition = Partition::weighted(weights);
  double work = 0;
  for (const GlobalId item : partition.mine()) work += weight(item);
  EXPECT_EQ(partition.total(), 330);
  EXPECT_NEAR(work, 600.0 / rank_count(), 10);
  EXPECT_EQ(Partition::weighted(std::vector(2, 0.0)).total(), 2 * rank_count());
}

using Edges = std::vector<std::pair<int, int>>;

/// By relaxing every edge until nothing changes.
std::vector<GlobalId> component_labels(int nodes, const Edges& edges) {
  std::vector<GlobalId> lowest(nodes);
  std::iota(lowest.begin(), lowest.end(), 0);
  for (int round = 0; round < nodes; ++round) {
    for (const auto& [a, b] : edges) lowest[a] = lowest[b] = std::min(lowest[a], lowest[b]);
  }
  std::vector<GlobalId> roots = lowest;
  sort_unique(roots);
  for (GlobalId& label : lowest) label = position_in(roots, label);
  return lowest;
}

TEST(ParallelComponents, AreNumberedByTheirLowestNodes) {
  for_each_sample(5, 0, [](Sample& sample) {
    const int nodes = sample.degree == 1 ? 2 : 100;
    Edges edges(nodes * sample.degree / 5);
    for (auto& edge : edges) edge = {sample.integer(0, nodes - 1), sample.integer(0, nodes - 1)};
    const Partition partition = Partition::even(nodes);
    ComponentFinder finder(partition);
    for (const auto& [a, b] : edges) {
      if (partition.mine().contains(a)) finder.join(a, b);
      if (partition.mine().contains(b)) finder.join(b, a);
    }
    const Labelling found = finder.finish();
    const auto expected = component_labels(nodes, edges);
    EXPECT_EQ(gather_everywhere(found.label), expected);
    EXPECT_EQ(found.count, std::ranges::max(expected) + 1);
    EXPECT_EQ(found.first_seen_here.first, count_before_me(found.first_seen_here.size()));
  });
}

}  // namespace
}  // namespace xiga
