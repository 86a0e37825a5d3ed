#pragma once

#include "libcommon/geometry/scene.hpp"

namespace xiga {

/// Why the signs at a box's vertices may not tell how the surfaces run through it, from harmless to grave.
enum class Trouble {
  none,
  crowded,        ///< it holds too many triangles or voxels
  grazing,        ///< a surface may dip through an edge, a wall or another surface between vertices
  bend,           ///< a surface's normal turns more than facets of the cut's order follow well
  sharp_turn,     ///< a surface's normal turns too much
  small_feature,  ///< a surface may close on itself within the box
};

struct Finding {
  Trouble trouble = Trouble::none;
  double turn = 0;  ///< one less the least cosine between a surface's normals at the centre and at a corner
};

template <int Dim>
Finding find_trouble(const Scene& scene, const Locale& locale, const Box& box);

/// The sampled geometry that is all that crosses a box, if that is an image with the kind of surface asked for.
std::optional<int> only_image_crossing(const Scene& scene, const Locale& locale, bool is_smooth);

/// A rough guess, where a cell far from any surface counts 1.
double work_of_cutting(const Scene& scene, const Locale& locale, const Box& box);

}  // namespace xiga
