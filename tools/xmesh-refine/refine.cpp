#include "tools/xmesh-refine/refine.hpp"

#include <fmt/core.h>

#include "libcommon/mesh/poly_tree.hpp"
#include "libcommon/parallel/partition.hpp"
#include "libcommon/support/messages.hpp"
#include "tools/xmesh-refine/criterion.hpp"

namespace xiga {
namespace {

Index offset_by(const Index& index, int steps, int dimension) {
  return {index[0] + steps, index[1] + steps, dimension == 3 ? index[2] + steps : 0};
}

/// The cells that are marked for splitting, level by level.
template <int Dim>
class Marks {
 public:
  Marks(const Grid& grid, int finest_level) : top_(top_level(grid)) {
    for (int level = top_; level < finest_level; ++level) builders_.emplace_back(grid, level);
  }

  CellSetBuilder<Dim>& at(int level) { return builders_[level - top_]; }

  /// With `pad` rings around it.
  void add(const Cell& cell, int pad) {
    at(cell.level).add(offset_by(cell.index, -pad, Dim), offset_by(cell.index, pad, Dim));
  }

 private:
  int top_;
  std::vector<CellSetBuilder<Dim>> builders_;
};

/// Each rank marks one slab of the level.
template <int Dim>
void mark_whole_level(const Grid& grid, int level, Marks<Dim>& marks) {
  const IdRange slab = Partition::even(grid.cells_along(Dim - 1, level)).mine();
  if (slab.empty()) return;
  Index first{};
  Index last{grid.cells_along(0, level) - 1, grid.cells_along(1, level) - 1, 0};
  first[Dim - 1] = static_cast<std::int32_t>(slab.first);
  last[Dim - 1] = static_cast<std::int32_t>(slab.last - 1);
  marks.at(level).add(first, last);
}

/// Follows one criterion down the tree.
template <int Dim>
class Descent {
 public:
  Descent(const MeshInput& input, const Refinement& request, int first_level, Marks<Dim>& marks)
      : grid_(input.grid),
        criterion_(request, input.layout, grid_, first_level + request.levels),
        first_level_(first_level),
        last_level_(first_level + request.levels - 1),
        pad_(request.pad),
        marks_(marks) {}

  /// All ranks go down together until there is enough to share. Returns whether any cell was marked.
  bool run() {
    std::vector<Candidate> front{{{top_level(grid_), {}}, criterion_.scene().everywhere()}};
    while (!front.empty() && std::ssize(front) < 256 * GlobalId{rank_count()}) {
      std::vector<Candidate> next;
      for (const Candidate& parent : front)
        visit_children(parent, [&](const Candidate& child) { next.push_back(child); });
      front = std::move(next);
    }
    for (const GlobalId mine : Partition::even(std::ssize(front)).mine()) descend(front[mine]);
    return on_any_rank(marked_any_);
  }

 private:
  template <class GoOn>
  void visit_children(const Candidate& parent, GoOn go_on) {
    criterion_.for_each_child(parent, first_level_, [&](const Candidate& child) {
      if (child.cell.level >= first_level_) {
        marks_.add(child.cell, pad_);
        marked_any_ = true;
      }
      if (child.cell.level < last_level_) go_on(child);
    });
  }

  void descend(const Candidate& parent) {
    visit_children(parent, [&](const Candidate& child) { descend(child); });
  }

  const Grid& grid_;
  Criterion criterion_;
  int first_level_;
  int last_level_;
  int pad_;
  Marks<Dim>& marks_;
  bool marked_any_ = false;
};

/// The cells within `buffer` of a split one must exist, so their parents split. Those that fall to other ranks are
/// the aura (4.4), and reach their owners with the next exchange.
template <int Dim>
void mark_buffer(const CellSet& split, int buffer, CellSetBuilder<Dim>& coarser) {
  for_each_key(split, [&](MortonKey key) {
    const Index index = morton_index<Dim>(key);
    coarser.add(Cell{0, offset_by(index, -buffer, Dim)}.parent().index,
                Cell{0, offset_by(index, buffer, Dim)}.parent().index);
  });
}

}  // namespace

template <int Dim>
SplitCells refine(const MeshInput& input, const MeshRequest& request, const MeshMarks& given) {
  const int top = top_level(input.grid);
  int finest_level = request.level;
  for (const Refinement& refinement : request.refinements) {
    finest_level = std::max(finest_level, request.level + refinement.levels);
  }
  for (const auto* cells : {&given.split, &given.marked}) {
    for (const Cell& cell : *cells) finest_level = std::max(finest_level, cell.level + 1);
  }
  finest_level = static_cast<int>(max_over_ranks(finest_level));

  Marks<Dim> marks(input.grid, finest_level);
  for (const Cell& cell : given.split) marks.add(cell, 0);
  for (const Cell& cell : given.marked) marks.add(cell, given.pad);
  for (int level = top; level < request.level; ++level) mark_whole_level(input.grid, level, marks);
  for (const Refinement& refinement : request.refinements) {
    if (refinement.levels > 0 && !Descent<Dim>(input, refinement, request.level, marks).run()) {
      warn(fmt::format("{} refines nothing: what it names does not touch the box", refinement.key));
    }
  }

  SplitCells split(finest_level - top);
  for (int level = finest_level - 1; level >= top; --level) {
    const CellSet marked = marks.at(level).finish();
    split[level - top] = send_to_owners(marked, even_splitters(marked));
    if (level > request.level) mark_buffer(split[level - top], input.buffer, marks.at(level - 1));
  }
  while (!on_any_rank(!split.back().empty())) split.pop_back();
  return split;
}

template SplitCells refine<2>(const MeshInput&, const MeshRequest&, const MeshMarks&);
template SplitCells refine<3>(const MeshInput&, const MeshRequest&, const MeshMarks&);

}  // namespace xiga
