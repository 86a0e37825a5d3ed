#include "libcommon/geometry/picture.hpp"

namespace xiga {

int winner_of(const LabelLevels& levels) {
  double largest = 0;
  for (const auto& [label, level] : levels) largest = std::max(largest, std::abs(level));
  std::pair<int, double> best = levels.front();
  for (const auto& candidate : levels) {
    const double lead = candidate.second - best.second;
    if (std::abs(lead) <= 1e-12 * largest ? candidate.first > best.first : lead > 0) best = candidate;
  }
  return best.first;
}

Picture::Picture(const ImageShape& shape, const Grid& grid, double tolerance)
    : shape_(shape), image_(*shape.labels), dimension_(grid.dimension) {
  const Box extent = image_.extent();
  for (int axis = 0; axis < dimension_; ++axis) {
    wraps_[axis] = is_smooth() && grid.periodic[axis] &&
                   std::abs(extent.lower[axis] - grid.box.lower[axis]) <= tolerance &&
                   std::abs(extent.upper[axis] - grid.box.upper[axis]) <= tolerance;
  }
}

VoxelRange Picture::voxels_in(const Box& box, double margin) const {
  const double reach = is_smooth() ? 0.5 : 0;
  VoxelRange range;
  for (int axis = 0; axis < dimension_; ++axis) {
    range.first[axis] = nearest_voxel(axis, position(axis, box.lower[axis] - margin) - reach);
    range.extents[axis] =
        std::max(1, nearest_voxel(axis, position(axis, box.upper[axis] + margin) + reach) - range.first[axis] + 1);
  }
  return range;
}

VoxelRange Picture::centres_in(const Box& box) const {
  VoxelRange range;
  for (int axis = 0; axis < dimension_; ++axis) {
    const auto first_after = [&](double coordinate) {
      return static_cast<int>(std::clamp(std::ceil(position(axis, coordinate) - 0.5), 0.0, 1.0 * image_.size[axis]));
    };
    range.first[axis] = first_after(box.lower[axis]);
    range.extents[axis] = first_after(box.upper[axis]) - range.first[axis];
  }
  return range;
}

int Picture::common_label(const VoxelRange& range) const {
  const int label = image_.at({wrapped(0, range.first[0]), wrapped(1, range.first[1]), wrapped(2, range.first[2])});
  for (int z = 0; z < range.extents[2]; ++z) {
    for (int y = 0; y < range.extents[1]; ++y) {
      const std::int64_t row = image_.voxel_at({0, wrapped(1, range.first[1] + y), wrapped(2, range.first[2] + z)});
      for (int x = 0; x < range.extents[0]; ++x) {
        if (image_.position_of(row + wrapped(0, range.first[0] + x)) != label) return mixed;
      }
    }
  }
  return label;
}

int Picture::label_at(const Point& point) const {
  return is_smooth() ? winner_of(levels_at(point)) : image_.at(voxels_in({point, point}, 0).first);
}

LabelLevels Picture::levels_at(const Point& point) const {
  Point between{};
  for (int axis = 0; axis < dimension_; ++axis) {
    // Rounding must not decide the ties on voxel faces and centres.
    const double exact = position(axis, point[axis]) - 0.5;
    between[axis] = std::abs(2 * exact - std::round(2 * exact)) < 1e-9 ? std::round(2 * exact) / 2 : exact;
  }
  LabelLevels levels;
  if (shape_.grey) levels = {{0, 0.0}, {1, 0.0}};
  for (int corner = 0; corner < 1 << dimension_; ++corner) {
    Index voxel{};
    double weight = 1;
    for (int axis = 0; axis < dimension_; ++axis) {
      const double centre = std::floor(between[axis]) + (corner >> axis & 1);
      voxel[axis] = wrapped(axis, nearest_voxel(axis, centre));
      weight *= 1 - std::abs(between[axis] - centre);
    }
    if (weight == 0) continue;
    if (shape_.grey) {
      const double above = shape_.grey->value(image_.voxel_at(voxel)) - shape_.threshold.value_or(0);
      levels[1].second += weight * (std::isfinite(above) ? above : 2.0 * image_.at(voxel) - 1);
      continue;
    }
    const auto known = std::ranges::find(levels, image_.at(voxel), &LabelLevels::value_type::first);
    (known != levels.end() ? *known : levels.emplace_back(image_.at(voxel), 0.0)).second += weight;
  }
  return levels;
}

double Picture::voxels_across(const Box& box) const {
  double across = 0;
  for (int axis = 0; axis < dimension_; ++axis) across = std::max(across, box.size()[axis] / image_.spacing[axis]);
  return across;
}

}  // namespace xiga
