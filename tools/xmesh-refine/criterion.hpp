#pragma once

#include "libcommon/geometry/scene.hpp"

namespace xiga {

/// Decides which cells one refinement request marks. A cell counts with its boundary, so a surface or a point on a
/// mesh line marks both sides; a region marks the cells that it overlaps.
class Criterion {
 public:
  Criterion(const Refinement& request, const Layout& layout, const Grid& grid, int finest_level);

  const Scene& scene() const { return scene_; }

  /// The part of a box that counts. The faces of the case's box are no interfaces, and no surface of an image.
  Box watched_part(const Box& box) const { return {watched_.nearest_to(box.lower), watched_.nearest_to(box.upper)}; }

  /// False only if no cell within `box` can be marked.
  bool may_mark(const Box& box, const Locale& locale) const;

  /// For a box that `may_mark`. Bounds overestimate, so it looks for proof at corners and in smaller boxes.
  bool marks(const Box& box, const Locale& locale, int depth = 0) const;

  /// Whether the box touches a periodic face on which the watched phases meet, or which their surface reaches.
  bool marks_on_seam(const Box& box) const;

 private:
  std::optional<int> phase_on_wall(const Box& box, int axis, bool is_upper) const;
  bool corners_prove_it(const Box& box, const Locale& locale) const;

  Refinement request_;
  Grid grid_;
  Box watched_;
  Scene scene_;
};

}  // namespace xiga
