#include "libcommon/surface/repair.hpp"
#include "libcommon/surface/triangle_tree.hpp"
#include "tests/fuzz/fuzzer.hpp"
#include "tests/unit/surface/shapes.hpp"

namespace {

/// A point of a small lattice, so that triangles often share edges and planes. The top bits shift it by a width that
/// is welded, stitched, or stitched only between parts.
xiga::Point corner_of(unsigned char byte) {
  constexpr std::array shifts{0.0, 1e-10, 2e-5, 5e-3};
  const double shift = shifts[byte >> 6];
  return {(byte & 3) + shift, (byte >> 2 & 3) - shift, (byte >> 4 & 3) + shift / 2};
}

}  // namespace

void xiga::fuzz(const std::string& bytes) {
  constexpr std::size_t most_triangles = 100;
  Soup soup(std::min(bytes.size() / 3, most_triangles));
  for (std::size_t corner = 0; corner < 3 * soup.size(); ++corner)
    soup[corner / 3][corner % 3] = corner_of(bytes[corner]);
  TriangleMesh mesh = weld(soup);
  if (mesh.triangles.empty()) return;
  const SurfaceDefects defects = repair(mesh);
  XIGA_ASSERT(is_closed(mesh));
  defect_warnings(defects, "input");
  if (defects.bodies == 0) return;

  const TriangleTree tree(std::move(mesh));
  const Point point{1.3717, 0.6181, 1.4143};
  if (tree.distance(point) > 1e-6)
    XIGA_ASSERT(std::abs(tree.winding_number(point) - solid_angle_sum(tree.mesh(), point)) < 1e-3);
}
