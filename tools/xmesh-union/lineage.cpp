#include "tools/xmesh-union/lineage.hpp"

namespace xiga {

template <int Dim>
Lineage<Dim>::Lineage(const Mesh& mesh, const SplineKind& kind)
    : mesh_(mesh), kind_(kind), window_(cube_extents(Dim, 2 * kind.degree + 1)), top_(top_level(mesh.grid())) {
  for (int slot = 0; slot < kind.slot_count(); ++slot) all_slots_.add(slot);
  for_each_place(window_, [&](int, const Index& place) { reach_.push_back(reach_of(place)); });

  for (int which = 0; which < 1 << Dim; ++which) cousins_[which] = cousins_of(which);
  const Cell none{top_ - 1, {}};
  ancestors_.assign(mesh.finest_level() - top_, {none, std::vector<GlobalId>(count_of(window_), outside), {}, {}});
  ancestors_.front().cell = {top_, {}};
  ancestors_.front().window[count_of(window_) / 2] = 0;
  ancestors_.front().child_within_level.fill(all_slots_);
}

template <int Dim>
typename Lineage<Dim>::Reach Lineage<Dim>::reach_of(const Index& place) const {
  const int p = kind_.degree;
  Reach reach;
  for_each_place(kind_.slots(), [&](int slot, const Index& last) {
    // Counted from its cell, a slot's support runs from last - p to last.
    const auto meets = [&](int which, int shift) {
      for (int axis = 0; axis < Dim; ++axis) {
        const int end = last[axis] + (which >> axis & 1);
        if (place[axis] - p < (end - p) >> shift || place[axis] - p > end >> shift) return false;
      }
      return true;
    };
    if (meets(0, 0)) reach.own.add(slot);
    for (int which = 0; which < 1 << Dim; ++which) {
      if (meets(which, 1)) reach.of_child[which].add(slot);
    }
  });
  return reach;
}

template <int Dim>
void Lineage<Dim>::move_to(const Cell& leaf) {
  int level = leaf.level - 1;
  while (ancestor(level).cell != leaf.ancestor(level)) --level;
  while (++level < leaf.level) enter(leaf.ancestor(level));
}

template <int Dim>
auto Lineage<Dim>::cousins_of(int which) const -> std::vector<Cousins> {
  std::vector<Cousins> by_uncle(count_of(window_));
  for_each_place(window_, [&](int flat, const Index& place) {
    Cell neighbour = Cell{}.child(which);
    for (int axis = 0; axis < Dim; ++axis) neighbour.index[axis] += place[axis] - kind_.degree;
    Index uncle = neighbour.parent().index;
    for (int axis = 0; axis < Dim; ++axis) uncle[axis] += kind_.degree;
    Cousins& cousins = by_uncle[flatten(uncle, window_)];
    cousins.uncle = flatten(uncle, window_);
    cousins.children.push_back({neighbour.which_child(), flat});
    cousins.reach.add(reach_[flat]);
  });
  std::erase_if(by_uncle, [](const Cousins& cousins) { return cousins.children.empty(); });
  return by_uncle;
}

/// The tree's upper levels do not wrap, so a window reaches around a periodic axis from level 0 on.
template <int Dim>
GlobalId Lineage<Dim>::position_beyond_box(Cell cell, int flat) const {
  if (cell.level != 0) return outside;
  const Index place = unflatten(flat, window_);
  for (int axis = 0; axis < Dim; ++axis) cell.index[axis] += place[axis] - kind_.degree;
  return mesh_.grid().wrap(cell) ? mesh_.split_position(cell) : outside;
}

template <int Dim>
void Lineage<Dim>::enter(const Cell& cell) {
  const Ancestor& parent = ancestor(cell.level - 1);
  Ancestor& self = ancestors_[cell.level - top_];
  Reach unsplit;
  for (const Cousins& cousins : cousins_[cell.which_child()]) {
    const GlobalId uncle = parent.window[cousins.uncle];
    const Family family = uncle >= 0 ? mesh_.family(parent.cell.level, uncle) : Family{};
    if (uncle == no_id || family.leaf == (1 << (1 << Dim)) - 1) {
      for (const auto& [which, flat] : cousins.children) self.window[flat] = no_id;
      unsplit.add(cousins.reach);
      continue;
    }
    for (const auto& [which, flat] : cousins.children) {
      self.window[flat] = family.is_split(which)  ? family.splits_until(which)
                          : family.is_leaf(which) ? no_id
                                                  : position_beyond_box(cell, flat);
      if (self.window[flat] == no_id) unsplit.add(reach_[flat]);
    }
  }
  self.cell = cell;
  self.replaced = all_slots_.without(unsplit.own);
  for (int which = 0; which < 1 << Dim; ++which)
    self.child_within_level[which] = all_slots_.without(unsplit.of_child[which]);
}

template class Lineage<2>;
template class Lineage<3>;

}  // namespace xiga
