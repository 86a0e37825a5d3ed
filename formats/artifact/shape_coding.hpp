#pragma once

#include "formats/artifact/byte_stream.hpp"
#include "libcommon/geometry/shape.hpp"

// Points and shapes as bytes, without loss. Most coordinates in a cell repeat, and most triangles continue a fan.

namespace xiga {

void write_points(std::span<const Point> points, const Box& cell, int dimension, ByteWriter& out);

/// Appends `count` points.
void read_points(ByteReader& in, std::int64_t count, const Box& cell, int dimension, std::vector<Point>& points);

void write_shapes(std::span<const ShapeWord> words, ByteWriter& out);

struct ShapeList {
  std::int64_t words = 0;
  bool is_solid = false;
  std::int64_t points = 0;  ///< of its cell
};

/// Appends one list of shapes.
void read_shapes(ByteReader& in, const ShapeList& list, int dimension, std::vector<ShapeWord>& words);

}  // namespace xiga
