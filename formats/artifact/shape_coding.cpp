#include "formats/artifact/shape_coding.hpp"

#include "libcommon/model/geometry_input.hpp"

namespace xiga {
namespace {

/// A coordinate is one byte: its place in this table, or else `in_full` and then the number, which enters the table.
class RecentCoordinates {
 public:
  static constexpr unsigned in_full = 255;

  explicit RecentCoordinates(const Box& cell) {
    for (const Point& known : {Point{1, -1, -0.0}, cell.lower, cell.upper}) {
      for (const double value : known) (*this)[place_of(value)] = value;
    }
  }

  static unsigned place_of(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    return static_cast<unsigned>((bits ^ bits >> 32) * 0x9e3779b97f4a7c15 >> 40) % in_full;
  }

  double& operator[](unsigned place) { return values_[place]; }

 private:
  std::array<double, in_full> values_{};
};

// A shape begins with a byte of its kind, its order and two flags. Each node then is a step from the one before.
constexpr unsigned order_shift = 3;
constexpr unsigned repeats_last_node = 1 << 6;
constexpr unsigned continues_fan = 1 << 7;  ///< its first two nodes are the first and the third of the shape before

int node_count(ShapeKind kind, int order, int dimension) {
  if (kind == ShapeKind::brick) return 2;
  return kind == ShapeKind::rectangle ? 3 : simplex_node_count(dimension, order) + 1;
}

}  // namespace

void write_points(std::span<const Point> points, const Box& cell, int dimension, ByteWriter& out) {
  RecentCoordinates recent(cell);
  for (const Point& point : points) {
    for (const double value : std::span(point).first(dimension)) {
      const unsigned place = RecentCoordinates::place_of(value);
      if (std::bit_cast<std::uint64_t>(recent[place]) == std::bit_cast<std::uint64_t>(value)) {
        out.byte(place);
      } else {
        out.byte(RecentCoordinates::in_full);
        out.real(recent[place] = value);
      }
    }
  }
}

void read_points(ByteReader& in, std::int64_t count, const Box& cell, int dimension, std::vector<Point>& points) {
  RecentCoordinates recent(cell);
  while (count-- > 0) {
    for (double& value : std::span(points.emplace_back()).first(dimension)) {
      const unsigned place = in.byte();
      value = place == RecentCoordinates::in_full ? in.real() : recent[place];
      if (place == RecentCoordinates::in_full) recent[RecentCoordinates::place_of(value)] = value;
    }
  }
}

void write_shapes(std::span<const ShapeWord> words, ByteWriter& out) {
  std::span<const ShapeWord> before;
  std::int64_t latest = 0;
  Shapes{words}.for_each([&](const Shape& shape) {
    const std::span nodes = shape.nodes;
    const bool repeats = !before.empty() && nodes.back() == before.back();
    const bool continues = nodes.size() > 3 && before.size() > 3 && nodes[0] == before[0] && nodes[1] == before[2];
    out.byte(static_cast<unsigned>(shape.kind) | shape.order << order_shift | (repeats ? repeats_last_node : 0) |
             (continues ? continues_fan : 0));
    for (std::size_t i = continues ? 2 : 0; i < nodes.size() - (repeats ? 1 : 0); ++i) {
      out.with_sign(nodes[i] - latest);
      latest = nodes[i];
    }
    before = nodes;
  });
}

void read_shapes(ByteReader& in, const ShapeList& list, int dimension, std::vector<ShapeWord>& words) {
  const std::int64_t end = std::ssize(words) + list.words;
  int nodes_before = 0;
  std::int64_t latest = 0;
  while (std::ssize(words) < end) {
    const unsigned tag = in.byte();
    const auto kind = static_cast<ShapeKind>(tag & 7);
    const int order = static_cast<int>(tag >> order_shift & 7);
    const bool repeats = (tag & repeats_last_node) != 0;
    const bool continues = (tag & continues_fan) != 0;
    const int nodes = node_count(kind, order, dimension);
    in.require(kind <= ShapeKind::inner_cone && Shape{kind, order, {}, nullptr}.is_solid() == list.is_solid &&
               order >= 1 && order <= highest_cut_order && (!repeats || nodes_before > 0) &&
               (!continues || std::min(nodes, nodes_before) > 3));
    const std::size_t header = words.size();
    words.push_back(shape_header(kind, order, nodes));
    if (continues) words.insert(words.end(), {words[header - nodes_before], words[header - nodes_before + 2]});
    for (int i = continues ? 2 : 0; i < nodes - (repeats ? 1 : 0); ++i)
      words.push_back(static_cast<ShapeWord>(latest = in.step_from(latest, list.points)));
    if (repeats) words.push_back(words[header - 1]);
    nodes_before = nodes;
  }
  in.require(std::ssize(words) == end);
}

}  // namespace xiga
