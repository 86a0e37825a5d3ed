#include "tools/xenrich/enrich.hpp"

#include "libcommon/parallel/components.hpp"
#include "tools/xenrich/dependent_functions.hpp"
#include "tools/xenrich/parts.hpp"

namespace xiga {
namespace {

struct PartFacts {
  GlobalId id = 0;
  GlobalId first_column = 0;  ///< among the columns of all parts
  Cell element;
  std::int32_t operator_id = 0;
  std::int32_t is_whole = 0;
};

struct Neighbour {
  PartFacts part;
  Seam seam = 0;

  std::pair<GlobalId, Seam> key() const { return {part.id, seam}; }
};

/// The order of an element's functions: fine to coarse, and then by slot.
bool comes_before(const Cell& a, const Cell& b) {
  return std::tie(b.level, a.index[2], a.index[1], a.index[0]) < std::tie(a.level, b.index[2], b.index[1], b.index[0]);
}

class Enricher {
 public:
  Enricher(const Cut& cut, const SplineBasis& splines, Parts found)
      : cut_(cut), splines_(splines), found_(std::move(found)), columns_(count_columns()), finder_(columns_) {}

  EnrichmentShare run() {
    EnrichmentShare& share = found_.share;
    fetch_aura();
    share.part_to_ghosts = {0};
    for (const GlobalId part : found_.parts.mine()) link(facts_of_part(part));
    share.counts.ghost_facets = sum_over_ranks(GlobalId{std::ssize(share.ghosts)}) / 2;
    Labelling functions = finder_.finish();
    share.functions = std::move(functions.label);
    share.counts.functions = functions.count;
    remove_dependent_functions(splines_, functions.first_seen_here, share);
    return std::move(share);
  }

 private:
  Partition count_columns() {
    std::vector<GlobalId>& offsets = found_.share.part_to_functions = {0};
    for (const std::int32_t operator_id : found_.share.part_operator) {
      offsets.push_back(offsets.back());
      for (const ExtractionStep& step : splines_.steps_of(operator_id)) offsets.back() += step.functions.count();
    }
    return Partition::of_counts(offsets.back());
  }

  PartFacts facts_of_part(GlobalId part) const {
    const EnrichmentShare& share = found_.share;
    const GlobalId at = part - found_.parts.mine().first;
    return {part, columns_.mine().first + share.part_to_functions[at], share.part_element[at], share.part_operator[at],
            share.part_fill[at] == 1 ? 1 : 0};
  }

  PartFacts facts_of_piece(GlobalId piece) const {
    const IdRange own = found_.pieces.mine();
    return own.contains(piece) ? facts_of_part(found_.share.piece_part[piece - own.first])
                               : aura_facts_[position_in(aura_, piece)];
  }

  void fetch_aura() {
    const IdRange own = found_.pieces.mine();
    for (const GlobalId other : cut_.neighbours[rows_of(cut_.piece_to_neighbours, own)]) {
      if (!own.contains(other)) aura_.push_back(other);
    }
    sort_unique(aura_);
    aura_facts_ = found_.pieces.fetch<PartFacts>(aura_, [&](GlobalId piece) { return facts_of_piece(piece); });
  }

  void find_neighbours(GlobalId part) {
    const EnrichmentShare& share = found_.share;
    const GlobalId at = part - found_.parts.mine().first;
    neighbours_.clear();
    for (const GlobalId entry : IdRange{share.part_to_pieces[at], share.part_to_pieces[at + 1]}) {
      for (const GlobalId contact : row_of(cut_.piece_to_neighbours, share.pieces[entry])) {
        const Neighbour other{facts_of_piece(cut_.neighbours[contact]), cut_.neighbour_seam[contact]};
        if ((other.part.id != part || other.seam != 0) &&
            std::ranges::count(neighbours_, other.key(), &Neighbour::key) == 0)
          neighbours_.push_back(other);
      }
    }
    std::ranges::sort(neighbours_, {}, &Neighbour::key);
  }

  void link(const PartFacts& part) {
    find_neighbours(part.id);
    my_splines_.clear();
    for (auto [other, seam] : neighbours_) {
      if (part.is_whole == 0 || other.is_whole == 0) {
        found_.share.ghosts.push_back(other.id);
        found_.share.ghost_seam.push_back(seam);
      }
      if (other.id < part.id && found_.parts.mine().contains(other.id)) continue;
      other.element = moved_across(splines_.mesh.grid(), other.element, seam);
      const bool are_alike = part.operator_id == plain_operator && other.operator_id == plain_operator &&
                             part.element.level == other.element.level;
      are_alike ? join_common_slots(part, other) : join_common_splines(part, other);
    }
    found_.share.part_to_ghosts.push_back(std::ssize(found_.share.ghosts));
  }

  void join_common_slots(const PartFacts& part, const PartFacts& other) {
    const Extents slots = splines_.kind.slots();
    Extents common = slots;
    Index mine{};
    Index theirs{};
    for (int axis = 0; axis < 3; ++axis) {
      const int ahead = other.element.index[axis] - part.element.index[axis];
      common[axis] -= std::abs(ahead);
      (ahead > 0 ? mine : theirs)[axis] = std::abs(ahead);
    }
    const GlobalId my_first = part.first_column + flatten(mine, slots);
    const GlobalId their_first = other.first_column + flatten(theirs, slots);
    for_each_place(common, [&](int, const Index& place) {
      finder_.join(my_first + flatten(place, slots), their_first + flatten(place, slots));
    });
  }

  /// Splines are compared as if the box went on beyond a seam. So one that wraps onto itself has several columns in an
  /// element, which are one function only if the material joins them.
  void join_common_splines(const PartFacts& part, const PartFacts& other) {
    if (my_splines_.empty()) splines_of(part.element, splines_.steps_of(part.operator_id), splines_.kind, my_splines_);
    splines_of(other.element, splines_.steps_of(other.operator_id), splines_.kind, their_splines_);
    GlobalId theirs = 0;
    for (GlobalId mine = 0; mine < std::ssize(my_splines_); ++mine) {
      while (theirs < std::ssize(their_splines_) && comes_before(their_splines_[theirs], my_splines_[mine])) ++theirs;
      if (theirs == std::ssize(their_splines_)) return;
      if (their_splines_[theirs] == my_splines_[mine])
        finder_.join(part.first_column + mine, other.first_column + theirs);
    }
  }

  const Cut& cut_;
  const SplineBasis& splines_;
  Parts found_;
  Partition columns_;
  ComponentFinder finder_;
  std::vector<GlobalId> aura_;  ///< pieces
  std::vector<PartFacts> aura_facts_;
  std::vector<Neighbour> neighbours_;
  std::vector<Cell> my_splines_;
  std::vector<Cell> their_splines_;
};

}  // namespace

EnrichmentShare enrich(const Mesh& union_mesh, const Cut& cut, const SplineBasis& splines) {
  return Enricher(cut, splines, find_parts(union_mesh, cut, splines)).run();
}

}  // namespace xiga
