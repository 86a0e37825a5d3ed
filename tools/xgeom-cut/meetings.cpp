#include "tools/xgeom-cut/meetings.hpp"

namespace xiga {
namespace {

std::vector<const WallPatch*> patches_on(const BoxCut& box, const Cell& tile, int wall) {
  std::vector<const WallPatch*> patches;
  for (const WallPatch& patch : box.patches) {
    if (patch.wall != wall || patch.tile != tile) continue;
    patches.reserve(4);
    patches.push_back(&patch);
  }
  return patches;
}

/// Smooth surfaces cut both sides of a tile alike, into the same patches. Takes those out of both lists.
template <class AreTwins>
void pair_twins(std::vector<const WallPatch*>& mine, std::vector<const WallPatch*>& theirs,
                std::vector<Meeting>& meetings, AreTwins are_twins) {
  std::erase_if(mine, [&](const WallPatch* patch) {
    const auto twin = std::ranges::find_if(theirs, [&](const WallPatch* other) { return are_twins(*patch, *other); });
    if (twin == theirs.end()) return false;
    meetings.push_back({patch->chunk, (*twin)->chunk, patch});
    theirs.erase(twin);
    return true;
  });
}

/// Triangles and images cut each box in its own way, into convex patches.
template <int Dim>
void overlay(const Tile& tile, const std::vector<const WallPatch*>& mine, const std::vector<const WallPatch*>& theirs,
             std::vector<Meeting>& meetings) {
  if (mine.empty()) return;
  std::vector<Box> their_bounds;
  their_bounds.reserve(theirs.size());
  for (const WallPatch* other : theirs) their_bounds.push_back(bounds_of(other->corners));
  for (const WallPatch* patch : mine) {
    const Box bounds = bounds_of(patch->corners);
    for (std::size_t i = 0; i < theirs.size(); ++i) {
      bool apart = false;
      for (int axis = 0; axis < Dim; ++axis) {
        apart = apart || (axis != tile.axis() && (bounds.upper[axis] <= their_bounds[i].lower[axis] ||
                                                  their_bounds[i].upper[axis] <= bounds.lower[axis]));
      }
      if (apart) continue;
      Polygon common = overlap_of<Dim>(patch->corners, theirs[i]->corners, tile.axis(), tile.tolerance / 100);
      if (!common.empty()) meetings.push_back({patch->chunk, theirs[i]->chunk, nullptr, false, std::move(common)});
    }
  }
}

Rim rim_of(const WallPatch& patch) {
  if (!patch.rim.empty()) return patch.rim;
  Rim rim;
  for (std::size_t i = 0; i < patch.corners.size(); ++i)
    rim.push_back({patch.corners[i], patch.corners[(i + 1) % patch.corners.size()]});
  return rim;
}

/// Geometry that is periodic itself cuts both sides of a seam alike, but for rounding. Takes those patches out.
void pair_near_twins(const Tile& tile, std::vector<const WallPatch*>& mine, std::vector<const WallPatch*>& theirs,
                     std::vector<Meeting>& meetings) {
  const auto same_point = [&](const Point& a, Point b) {
    b[tile.axis()] = a[tile.axis()];
    return norm(a - b) <= tile.tolerance;
  };
  const auto same_curve = [&](const Curve& a, const Curve& b) { return std::ranges::equal(a, b, same_point); };
  pair_twins(mine, theirs, meetings, [&](const WallPatch& a, const WallPatch& b) {
    return std::ranges::is_permutation(a.corners, b.corners, same_point) &&
           std::ranges::is_permutation(a.rim, b.rim, same_curve);
  });
}

bool is_flat_and_convex(const WallPatch& patch) {
  const Polygon& corners = patch.corners;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point& next = corners[(i + 1) % corners.size()];
    if (cross(next - corners[i], corners[(i + 2) % corners.size()] - next)[patch.wall / 2] < 0) return false;
  }
  return patch.shape.empty();
}

/// The sides of a seam may have nothing to do with each other. Both lay the patches over each other in one order.
template <int Dim>
void overlay_on_seam(const Tile& tile, const std::vector<const WallPatch*>& mine,
                     const std::vector<const WallPatch*>& theirs, std::vector<Meeting>& meetings) {
  const auto is_simple = [](const WallPatch* patch) { return is_flat_and_convex(*patch); };
  if (Dim == 2 || (std::ranges::all_of(mine, is_simple) && std::ranges::all_of(theirs, is_simple)))
    return overlay<Dim>(tile, mine, theirs, meetings);
  const int my_layer = tile.wall % 2;
  std::array<std::vector<Rim>, 2> layers;
  for (const WallPatch* patch : mine) layers[my_layer].push_back(rim_of(*patch));
  for (const WallPatch* patch : theirs) layers[1 - my_layer].push_back(rim_of(*patch));
  for (const Strip& strip : overlay_rims(layers, tile.axis(), tile.tolerance / 100)) {
    meetings.push_back({mine[strip.regions[my_layer]]->chunk, theirs[strip.regions[1 - my_layer]]->chunk, nullptr,
                        false, strip.corners(), strip});
  }
}

}  // namespace

template <int Dim>
void find_meetings(const Tile& tile, const CellCut& mine, int node, const CellCut* theirs,
                   std::vector<Meeting>& meetings) {
  const BoxCut& my_box = mine.boxes[node];
  auto my_patches = patches_on(my_box, tile.cell, tile.wall);
  std::vector<const WallPatch*> their_patches;
  int their_chunk = -1;
  if (const auto opposite = tile.opposite(); opposite && theirs != nullptr) {
    const BoxCut& their_box = theirs->boxes[theirs->tree->find(*opposite)];
    their_patches = patches_on(their_box, *opposite, tile.wall ^ 1);
    their_chunk = std::max(their_box.sole_chunks[tile.wall ^ 1], their_box.first_chunk);
  }

  meetings.clear();
  int my_chunk = std::max(my_box.sole_chunks[tile.wall], my_box.first_chunk);
  if (their_patches.size() <= 1) {
    if (!their_patches.empty()) their_chunk = their_patches.front()->chunk;
    for (const WallPatch* patch : my_patches) meetings.push_back({patch->chunk, their_chunk, patch});
    if (meetings.empty()) meetings.push_back({my_chunk, their_chunk});
  } else if (my_patches.size() <= 1) {
    if (!my_patches.empty()) my_chunk = my_patches.front()->chunk;
    for (const WallPatch* patch : their_patches) meetings.push_back({my_chunk, patch->chunk, patch, true});
  } else if (tile.is_seam()) {
    pair_near_twins(tile, my_patches, their_patches, meetings);
    overlay_on_seam<Dim>(tile, my_patches, their_patches, meetings);
  } else {
    pair_twins(my_patches, their_patches, meetings, [](const WallPatch& a, const WallPatch& b) {
      return std::ranges::is_permutation(a.corners, b.corners);
    });
    overlay<Dim>(tile, my_patches, their_patches, meetings);
  }
}

template void find_meetings<2>(const Tile&, const CellCut&, int, const CellCut*, std::vector<Meeting>&);
template void find_meetings<3>(const Tile&, const CellCut&, int, const CellCut*, std::vector<Meeting>&);

}  // namespace xiga
