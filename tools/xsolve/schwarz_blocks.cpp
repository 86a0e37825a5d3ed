#include "tools/xsolve/schwarz_blocks.hpp"

#include <algorithm>

#include "libcommon/mesh/morton.hpp"
#include "libcommon/support/dimension.hpp"

namespace xiga {
namespace {

constexpr int most_unknowns = 800;

/// A group of 2^d neighbours straddles a given tiling on at most d axes, so one of d + 1 tilings holds it whole.
int tiling_count(const SystemHeader& header) { return header.degree == 1 ? 2 : header.grid.dimension + 1; }

struct Member {
  Cell cube;
  std::int16_t place = 0;
  bool is_regular = false;
  bool is_interior = false;
  GlobalId function = 0;

  auto operator<=>(const Member&) const = default;
};

/// Calls `visit` for each run of members with one cube.
template <class Visit>
void for_each_cube(std::vector<Member> members, Visit visit) {
  std::sort(members.begin(), members.end());
  for (auto first = members.begin(); first != members.end();) {
    const auto last =
        std::find_if(first, members.end(), [&](const Member& other) { return other.cube != first->cube; });
    visit(std::span<const Member>(std::exchange(first, last), last));
  }
}

class Tiling {
 public:
  Tiling(const SystemHeader& header, const Space& space, Halo& halo, int number, std::vector<SchwarzBlock>& blocks)
      : header_(header), space_(space), halo_(halo), number_(number), blocks_(blocks) {}

  /// The members of a cube on a border between ranks meet on the rank of its hash. That hands the cube to the owner of
  /// its middle member.
  void add_blocks() {
    std::vector<std::vector<Member>> outgoing(rank_count());
    for_each_cube(own_members(), [&](std::span<const Member> cube) {
      if (std::ranges::all_of(cube, &Member::is_interior)) return add(cube, SchwarzBlock::interior);
      auto& list = outgoing[CellHash{}(cube.front().cube) % outgoing.size()];
      list.insert(list.end(), cube.begin(), cube.end());
    });
    std::vector<std::vector<Member>> assigned(rank_count());
    for_each_cube(exchange<Member>(outgoing), [&](std::span<const Member> cube) {
      auto& list = assigned[halo_.partition().owner(cube[cube.size() / 2].function)];
      list.insert(list.end(), cube.begin(), cube.end());
    });
    for_each_cube(exchange<Member>(assigned), [&](std::span<const Member> cube) {
      const Cell& name = cube.front().cube;
      add(cube, 16 * number_ + 8 * (name.level & 1) + name.which_child());
    });
  }

 private:
  std::vector<Member> own_members() const {
    const BlockRows& rows = space_.matrix.rows;
    const bool has_aura = space_.matrix.halo.size() > rows.count();
    std::vector<Member> members;
    members.reserve(rows.count());
    for (LocalId row = 0; row < rows.count(); ++row) {
      if (space_.functions[row].is_left_out()) continue;
      const Cell& spline = space_.functions[row].spline;
      const bool is_regular = space_.functions[row].is_regular;
      const bool is_interior = !has_aura || std::ranges::max(rows[row].columns) < rows.count();
      const auto add_at = [&](const Cell& place) {
        const auto [cube, place_in_cube] = cube_of(place);
        members.push_back({cube, place_in_cube, is_regular, is_interior, halo_.global(row)});
      };
      add_at(spline);
      if (!is_regular && has_finer_neighbour(row)) add_at(middle_child(spline));
    }
    return members;
  }

  /// Such a function joins a cube of the finer level too, since a facet may tie it to the functions there.
  bool has_finer_neighbour(LocalId row) const {
    return std::ranges::any_of(space_.matrix.rows[row].columns, [&](LocalId column) {
      return space_.functions[column].spline.level > space_.functions[row].spline.level;
    });
  }

  Cell middle_child(Cell spline) const {
    ++spline.level;
    for (int axis = 0; axis < header_.grid.dimension; ++axis)
      spline.index[axis] = 2 * spline.index[axis] + (header_.degree + 1) / 2;
    return spline;
  }

  std::pair<Cell, std::int16_t> cube_of(const Cell& spline) const {
    const int width = cube_width(header_);
    Cell cube = spline;
    int place = 0;
    for (int axis = header_.grid.dimension - 1; axis >= 0; --axis) {
      int position = spline.index[axis] + 2 * header_.degree + number_ * width / tiling_count(header_);
      if (header_.grid.periodic[axis]) position %= header_.grid.cells_along(axis, spline.level);
      cube.index[axis] = position / width;
      place = place * width + position % width;
    }
    return {cube, static_cast<std::int16_t>(place)};
  }

  void add(std::span<const Member> cube, int colour) {
    const bool serves_everywhere = number_ == 0 || (header_.degree > 2 && number_ == tiling_count(header_) / 2);
    if (!serves_everywhere && std::ranges::all_of(cube, &Member::is_regular)) return;
    const std::size_t sections = (cube.size() * header_.components() - 1) / most_unknowns + 1;
    for (std::size_t section = 0; section < sections; ++section) {
      auto& functions = blocks_.emplace_back(SchwarzBlock{colour, {}}).functions;
      const IdRange mine(cube.size() * section / sections, cube.size() * (section + 1) / sections);
      functions.reserve(mine.size());
      for (const GlobalId member : mine) functions.push_back(halo_.include(cube[member].function));
    }
  }

  const SystemHeader& header_;
  const Space& space_;
  Halo& halo_;
  int number_;
  std::vector<SchwarzBlock>& blocks_;
};

}  // namespace

int cube_width(const SystemHeader& header) { return std::max(header.degree + 1, tiling_count(header)); }

std::vector<SchwarzBlock> schwarz_blocks(const SystemHeader& header, const Space& space, Halo& halo) {
  std::vector<SchwarzBlock> blocks;
  for (int tiling = 0; tiling < tiling_count(header); ++tiling)
    Tiling(header, space, halo, tiling, blocks).add_blocks();
  std::ranges::stable_sort(blocks, {},
                           [](const SchwarzBlock& block) { return std::pair(block.colour, block.functions.front()); });
  return blocks;
}

}  // namespace xiga
