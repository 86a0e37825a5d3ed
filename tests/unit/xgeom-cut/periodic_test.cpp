#include <fmt/format.h>
#include <gtest/gtest.h>

#include <numbers>
#include <set>

#include "tests/support/sample_cases.hpp"
#include "tests/support/stage_run.hpp"
#include "tests/unit/xgeom-cut/enclosed.hpp"

namespace xiga {
namespace {

std::string periodic_along_x(int dimension, const Index& cells) {
  return mesh_lines(dimension, cells) +
         (dimension == 2 ? "mesh.periodic = [true, false]\n" : "mesh.periodic = [true, false, false]\n");
}

/// Refines one side of the seam, so that its faces hang.
std::string hanging_seam(int dimension, double y) {
  return "union.refine.r = { levels = 2, point = " + toml_point({0.001, y, 0.52}, dimension) + " }\n";
}

/// The area of the facets that lie in the planes x = 0 and x = 1, each on its own piece's side.
double area_on_seam(const Cut& cut) {
  double area = 0;
  for_each_facet(cut, [&](GlobalId piece, GlobalId number) {
    const Facet& facet = cut.facets[number];
    if (facet.outside != no_id && facet.box_face == no_box_face) return;
    cut.shapes_of_facet(piece, number).for_each([&](const Shape& shape) {
      const double x = shape.node(0)[0];
      for (int node = 0; node < shape.own_node_count(); ++node) {
        if (shape.node(node)[0] != x || (x != 0 && x != 1)) return;
      }
      EXPECT_EQ(facet.box_face, facet.outside == no_id ? no_box_face : static_cast<int>(x));
      EXPECT_EQ(cut.header.grid.box_of(cut.piece_cell[piece]).nearest_to(shape.node(0))[0], x);
      EXPECT_FALSE(cut.header.geometry_sets[facet.geometries].empty());
      Enclosed facing;
      facing.add(cut.header.grid.dimension, shape, 1);
      area += (2 * x - 1) * facing.normals[0];
    });
  });
  return area;
}

/// Returns how many links cross the seam.
int check_links_are_mutual(const Cut& cut) {
  std::set<std::array<GlobalId, 3>> links;
  for (const GlobalId piece : IdRange{0, cut.piece_count()}) {
    for (const GlobalId at : row_of(cut.piece_to_neighbours, piece))
      links.insert({piece, cut.neighbours[at], cut.neighbour_seam[at]});
  }
  EXPECT_EQ(std::ssize(links), cut.neighbours.size());
  for (const auto& [piece, other, seam] : links) EXPECT_TRUE(links.contains({other, piece, seam == 0 ? 0 : 3 - seam}));
  return static_cast<int>(std::ranges::count_if(links, [](const auto& link) { return link[2] != 0; }));
}

/// Fields along x that do not vary along x are periodic and have no divergence.
void check_no_flux_along_x(const Cut& cut) {
  std::vector<Enclosed> phases = enclosed_by_facets(cut);
  for (const Enclosed& phase : phases)
    EXPECT_LT(norm(phase.normals) + std::abs(phase.moments[1][0]) + std::abs(phase.moments[2][0]), 1e-9);
}

TEST(ParallelPeriodicCut, ALayerHasASecondFaceOnTheSeam) {
  for (const int dimension : {2, 3}) {
    for (const int cells : {1, 2, 5}) {
      for (const char* rest : {"", "material.b.region = 'not g'"}) {
        StageRun run(periodic_along_x(dimension, {cells, 2, 1}) + (cells == 1 ? "" : hanging_seam(dimension, 0.3)) +
                     "geometry.g.level_set = 'x - 0.3'\nmaterial.a.region = 'g'\n" + rest);
        EXPECT_NEAR(run.cut().header.geometry_areas[0], 2, 1e-13);
        EXPECT_NEAR(area_on_seam(run.cut()), 1, 1e-13);
        EXPECT_EQ(check_links_are_mutual(run.cut()), 0);
        check_no_flux_along_x(run.cut());
      }
    }
  }
}

TEST(ParallelPeriodicCut, ABodyGoesOnBeyondTheSeam) {
  for (const int dimension : {2, 3}) {
    for (const int cells : {1, 2, 5}) {
      for (const char* solid : {"0.2 - abs(x - 0.5)", "-1"}) {
        StageRun run(periodic_along_x(dimension, {cells, 3, 1}) +
                     fmt::format("geometry.g.level_set = '{}'\nmaterial.a.region = 'g'", solid));
        EXPECT_EQ(run.cut().header.body_count, 1);
        EXPECT_EQ(area_on_seam(run.cut()), 0);
        EXPECT_EQ(check_links_are_mutual(run.cut()), 6);
      }
    }
  }
}

TEST(PeriodicCut, HalvesOfBallsMeetWhereTheirDiscsOverlap) {
  constexpr double radius = 0.3;
  for_each_sample(2, 1, [](Sample& sample) {
    for (const double apart : {0.0, sample.real(0.05, 0.2)}) {
      const int dimension = sample.dimension;
      const double y = sample.real(0.35, 0.45);
      StageRun run(periodic_along_x(dimension, {2, 7, 6}) + hanging_seam(dimension, y + radius) +
                   Ball{{0, y, 0.48}, radius}.line("g", dimension) +
                   Ball{{1, y + apart, 0.48}, radius}.line("h", dimension) +
                   fmt::format("material = {{ a.region = 'g or h', b.region = 'not (g or h)' }}\ncut.order = {}",
                               sample.degree));
      const double angle = std::asin(apart / radius / 2);
      const double crescents = dimension == 2 ? 2 * apart : 2 * radius * radius * (2 * angle + std::sin(2 * angle));
      const double tolerance =
          dimension == 2 || apart == 0 ? 1e-12 : std::array{1e-2, 5e-5, 1e-5, 1e-6}[sample.degree - 1];
      EXPECT_NEAR(area_on_seam(run.cut()), crescents, tolerance);
      EXPECT_GT(check_links_are_mutual(run.cut()), 0);
      check_no_flux_along_x(run.cut());
    }
  });
}

}  // namespace
}  // namespace xiga
