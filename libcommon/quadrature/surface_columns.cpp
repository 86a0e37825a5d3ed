#include "libcommon/quadrature/surface_columns.hpp"

#include "libcommon/model/geometry_input.hpp"
#include "libcommon/quadrature/shape_points.hpp"
#include "libcommon/support/lanes.hpp"

namespace xiga {

void SurfaceColumns::clear() {
  size_ = 0;
  bounds_ = {};
  facing_ = {};
}

std::array<double*, SurfaceColumns::weight_list + 1> SurfaceColumns::room_for(int count) {
  if (lists_[0].size() < size_ + count) {
    for (auto& numbers : lists_) numbers.resize(2 * (size_ + count));
  }
  std::array<double*, weight_list + 1> ends{};
  for (int which = 0; which <= weight_list; ++which) ends[which] = lists_[which].data() + size_;
  return ends;
}

template <int Dim>
void SurfaceColumns::add_rectangle(const Shape& shape, int degree) {
  static SurfacePoints points;
  points.clear();
  add_surface_points<Dim>(shape, degree, points);
  const auto to = room_for(static_cast<int>(points.size()));
  const Point& normal = shape.last_node();
  for (std::size_t i = 0; i < points.size(); ++i) {
    to[weight_list][i] = points.weights[i];
    for (int axis = 0; axis < 3; ++axis) {
      to[axis][i] = points.positions[i][axis];
      to[first_area + axis][i] = points.weights[i] * normal[axis];
      facing_[axis] += to[first_area + axis][i] * normal[axis];
    }
  }
  size_ += points.size();
  for (const int corner : {0, 1}) bounds_.include(shape.node(corner));
}

template <int Dim>
void SurfaceColumns::add_flat(const Shape& shape, int total_degree) {
  const Point origin = shape.node(0);
  const Point along = shape.node(1) - origin;
  const Point across = Dim == 3 ? shape.node(2) - origin : Point{};
  const Point area = cross(along, Dim == 3 ? across : unit_vector(2));
  if (area == Point{}) return;
  double weight = 0;
  if (!shape.is_solid()) {
    const double size = norm(area);
    weight = dot(area, shape.last_node()) >= 0 ? size : -size;
    facing_ += (1 / ((Dim - 1) * size)) * Point{area[0] * area[0], area[1] * area[1], area[2] * area[2]};
    for (int i = 0; i < Dim; ++i) bounds_.include(shape.node(i));
  }
  const SimplexRule& rule = simplex_rule(Dim, 1, total_degree);
  const auto to = room_for(rule.step);
  with_lanes([&]<int Width>() {
    for (int point = 0; point < rule.size; point += Width) {
      const Lanes<Width> u = load_lanes<Width>(rule.of(1, 0) + point);
      const Lanes<Width> v = load_lanes<Width>(rule.of(Dim - 1, 0) + point);
      const Lanes<Width> share = load_lanes<Width>(&rule.weights[point]);
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        store_lanes(to[axis] + point, origin[axis] + (along[axis] * u + across[axis] * v));
        store_lanes(to[first_area + axis] + point, area[axis] * share);
      }
      store_lanes(to[weight_list] + point, weight * share);
    }
  });
  size_ += rule.size;
}

template <int Dim>
void SurfaceColumns::add_curved(const Shape& shape, int total_degree) {
  const SimplexRule& rule = simplex_rule(Dim, shape.order, total_degree);
  const int count = shape.own_node_count();
  const Point origin = shape.node(0);
  std::array<Point, simplex_node_count(Dim, highest_cut_order)> offsets;  // from the first node, to keep their digits
  for (int i = 1; i < count; ++i) offsets[i] = shape.node(i) - origin;
  const auto to = room_for(rule.step);
  with_lanes([&]<int Width>() {
    for (int point = 0; point < rule.size; point += Width) {
      Lanes<Width> sums[9] = {};  // the offset and the two tangents
      for (int i = 1; i < count; ++i) {
#pragma GCC unroll 9
        for (int k = 0; k < 3 * Dim; ++k) sums[k] += offsets[i][k % 3] * load_lanes<Width>(rule.of(i, k / 3) + point);
      }
      if constexpr (Dim == 2) sums[8] += 1.0;
      const Lanes<Width> share = load_lanes<Width>(&rule.weights[point]);
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const int next = (axis + 1) % 3;
        const int last = (axis + 2) % 3;
        store_lanes(to[axis] + point, origin[axis] + sums[axis]);
        store_lanes(to[first_area + axis] + point,
                    share * (sums[3 + next] * sums[6 + last] - sums[3 + last] * sums[6 + next]));
      }
    }
  });
  if (!shape.is_solid()) return weigh(rule.size, shape.last_node());
  size_ += rule.size;
}

/// Takes in so many points that have their areas, but for those of no weight.
void SurfaceColumns::weigh(int count, const Point& outward) {
  const auto to = room_for(0);
  Box bounds = bounds_;
  Point facing{};
  int kept = 0;
  for (int i = 0; i < count; ++i) {
    const Point area{to[first_area][i], to[first_area + 1][i], to[first_area + 2][i]};
    const double size = norm(area);
    if (size == 0) continue;
    bounds.include({to[0][i], to[1][i], to[2][i]});
    facing += (1 / size) * Point{area[0] * area[0], area[1] * area[1], area[2] * area[2]};
    for (int which = 0; kept != i && which < weight_list; ++which) to[which][kept] = to[which][i];
    to[weight_list][kept++] = dot(area, outward) >= 0 ? size : -size;
  }
  size_ += kept;
  bounds_ = bounds;
  facing_ += facing;
}

template <int Dim>
void SurfaceColumns::add(const Shape& shape, int degree) {
  if (shape.kind == ShapeKind::rectangle) return add_rectangle<Dim>(shape, degree);
  const int total_degree = total_degree_on<Dim>(shape, degree);
  shape.order == 1 ? add_flat<Dim>(shape, total_degree) : add_curved<Dim>(shape, total_degree);
}

template void SurfaceColumns::add<2>(const Shape&, int);
template void SurfaceColumns::add<3>(const Shape&, int);

}  // namespace xiga
