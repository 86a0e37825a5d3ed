#include "tools/xgeom-cut/general_box.hpp"

#include "libcommon/quadrature/shape_points.hpp"
#include "tools/xgeom-cut/carve.hpp"
#include "tools/xgeom-cut/meetings.hpp"
#include "tools/xgeom-cut/region_shapes.hpp"
#include "tools/xgeom-cut/split.hpp"

namespace xiga {
namespace {

template <int Dim>
Complex cut_complex(const Subdivision::Node& node, const CellBuilder& builder) {
  const Locale& locale = node.locale;
  Complex complex = box_complex<Dim>(builder.grid, node.cell, builder.is_split, builder.scene.tolerance());
  complex.regions.front().place = locale.place();
  carve<Dim>(builder.scene, locale, builder.grid.box_of(node.cell), complex);
  for (std::size_t i = 0; i < locale.near.size(); ++i) {
    if (locale.near[i].is_sampled()) continue;
    for (const auto [region, inside] : split(complex, builder.scene.surface(locale.near[i].id)))
      complex.regions[region].place.sides[i] = truth_of(inside);
  }
  return complex;
}

/// Two formulas for one surface may leave a sliver between them that is no mistake.
template <int Dim>
void refuse_unless_negligible(const Chunk& chunk, std::int32_t rival, const Box& box, const CellBuilder& builder) {
  const Shapes solid{chunk.solid, builder.cut.points.data()};
  if (measure_of<Dim>(solid) <=
      (100 * builder.scene.tolerance() + 10 * builder.scene.seam_width()) * box.measure(Dim) / norm(box.size()))
    return;
  Box bounds;
  solid.grow(bounds);
  builder.refuse_overlap(chunk.phase, rival, bounds.centre());
}

}  // namespace

template <int Dim>
void add_general_box(const Subdivision::Node& node, CellBuilder& builder) {
  Complex complex = cut_complex<Dim>(node, builder);
  BoxCut& box = builder.cut.boxes.back();
  const auto chunk_of = [&](int region) -> Chunk& { return builder.cut.chunks[box.first_chunk + region]; };
  std::vector<std::int32_t> rivals;
  rivals.reserve(complex.regions.size());
  for (Complex::Region& region : complex.regions)
    rivals.push_back(builder.add_chunk(node.locale, std::move(region.place)).second);
  std::vector<bool> is_inner;
  is_inner.reserve(complex.faces.size());
  for (const Complex::Face& face : complex.faces)
    is_inner.push_back(!face.is_wall() && chunk_of(face.back).phase == chunk_of(face.front).phase);

  box.patches.reserve(complex.faces.size());
  RegionShapes<Dim> shapes(complex, builder.order, builder.cut.points);
  for (int region = 0; region < std::ssize(rivals); ++region) {
    if (chunk_of(region).phase != void_phase) chunk_of(region).solid = shapes.solid(region, is_inner);
    if (rivals[region] != void_phase)
      refuse_unless_negligible<Dim>(chunk_of(region), rivals[region], builder.grid.box_of(node.cell), builder);
  }
  for (int number = 0; number < std::ssize(complex.faces); ++number) {
    const Complex::Face& face = complex.faces[number];
    if (!face.is_wall()) {
      builder.add_contact(
          node.locale, box.first_chunk + face.back, box.first_chunk + face.front,
          {[&](bool turned) { return shapes.facet(number, turned); }, [&] { return shapes.outline(number); }});
    } else if (face.carrier < Dim) {
      const bool is_upper = face.front == outside_box;
      box.patches.push_back({2 * face.carrier + (is_upper ? 1 : 0), face.tile,
                             box.first_chunk + (is_upper ? face.back : face.front), shapes.corners(number)});
      if (shapes.is_flat(number)) continue;
      WallPatch& patch = box.patches.back();
      patch.shape = shapes.facet(number, !is_upper);
      if (Tile{builder.grid, patch.tile, patch.wall}.is_seam()) patch.rim = shapes.rim(number);
    }
  }
}

template void add_general_box<2>(const Subdivision::Node&, CellBuilder&);
template void add_general_box<3>(const Subdivision::Node&, CellBuilder&);

}  // namespace xiga
