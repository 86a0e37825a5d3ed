#pragma once

#include <functional>

#include "tools/xgeom-cut/cell_cut.hpp"

namespace xiga {

/// A cell's cut while its boxes are added.
struct CellBuilder {
  const Scene& scene;
  const Grid& grid;
  int order;
  const IsSplit& is_split;
  CellCut cut{};
  std::vector<std::pair<int, int>> joins{};  ///< chunks of one phase that share area
  std::array<std::optional<ShapeWord>, 6> directions{};

  /// The number of the new chunk, and a second phase that claims it, if any.
  std::pair<int, std::int32_t> add_chunk(const Locale& locale, Place place);

  /// For a chunk that no second phase may claim. `where` is for the message.
  int add_sole_chunk(const Locale& locale, Place place, const Point& where);

  [[noreturn]] void refuse_overlap(std::int32_t phase, std::int32_t rival, const Point& where) const;

  void add_brick(int chunk, const Box& brick);

  /// One chunk fills the latest box.
  void fill_box(int chunk, const Box& box);

  /// What a facet needs to be listed. Its shape faces from the back to the front, or the other way if `turned`.
  struct Face {
    std::function<std::vector<ShapeWord>(bool turned)> shape;
    std::function<Outline()> outline;
  };

  /// Two chunks of one box share a face: they are joined, or else one lists a facet.
  void add_contact(const Locale& locale, int back, int front, const Face& face);

  ShapeWord add_point(const Point& point);

  /// The direction along an axis that is nearest to `normal`. It is enough to tell a flat facet's outside.
  ShapeWord direction_near(const Point& normal);
};

}  // namespace xiga
