#include <fmt/format.h>
#include <gtest/gtest.h>

#include <numbers>
#include <set>

#include "formats/files/pending_file.hpp"
#include "libcommon/parallel/collectives.hpp"
#include "libcommon/support/messages.hpp"
#include "tests/support/sample_cases.hpp"
#include "tests/support/stage_run.hpp"
#include "tests/unit/xgeom-cut/enclosed.hpp"

namespace xiga {
namespace {

void check_pieces(StageRun& run) {
  const Cut& cut = run.cut();
  const Grid& grid = cut.header.grid;
  GlobalId id = 0;
  for (const Cell& cell : leaves_of(run.mesh("union"))) {
    double sum = 0;
    for (const GlobalId piece : row_of(cut.cell_to_pieces, id)) {
      ASSERT_TRUE(cut.piece_cell[piece] == cell && cut.piece_cell_id[piece] == id);
      Enclosed enclosed;
      const Solid solid = cut.solid_of(piece);
      solid.shapes().for_each([&](const Shape& shape) { enclosed.add(grid.dimension, shape, 1); });
      ASSERT_LT(enclosed.misfit(grid.dimension, cut.piece_volume[piece]), 1e-11) << "piece " << piece;
      ASSERT_GT(cut.piece_volume[piece], 0);
      sum += cut.piece_volume[piece];
    }
    ASSERT_NEAR(sum / grid.box_of(cell).measure(grid.dimension), 1, 1e-9) << "cell " << id;
    ++id;
  }
}

/// A gap or a step at a hanging face would leave a phase open, or give a facet that belongs to no surface.
void check_phases_are_closed(const Cut& cut) {
  const int dimension = cut.header.grid.dimension;
  const std::vector<Enclosed> phases = enclosed_by_facets(cut);
  for_each_facet(cut, [&](GlobalId, GlobalId number) {
    const Facet& facet = cut.facets[number];
    EXPECT_TRUE(facet.box_face != no_box_face || !cut.header.geometry_sets[facet.geometries].empty());
  });
  for (std::size_t phase = 0; phase < phases.size(); ++phase)
    EXPECT_LT(phases[phase].misfit(dimension, cut.header.phase_volumes[phase]), 1e-10) << "phase " << phase;
}

using Pairs = std::set<std::pair<GlobalId, GlobalId>>;

Pairs neighbours_of(const Cut& cut) {
  Pairs pairs;
  for (const GlobalId piece : IdRange{0, cut.piece_count()}) {
    for (const GlobalId other : cut.neighbours[row_of(cut.piece_to_neighbours, piece)]) pairs.emplace(piece, other);
  }
  EXPECT_EQ(std::ssize(pairs), cut.neighbours.size());
  return pairs;
}

/// Cut cells lie on three levels.
std::string mixed_mesh(Sample& sample) {
  std::string text = mesh_lines(sample.dimension, sample.dimension == 2 ? Index{7, 5} : Index{3, 4, 3});
  for (int spot = 0; spot < 3; ++spot) text += sample.point_refinement("union", 1 + spot / 2, 0);
  return text + fmt::format("cut.order = {}\n", sample.degree);
}

void check_filled(const std::string& case_text) {
  SCOPED_TRACE(case_text);
  StageRun run(case_text);
  const Cut& cut = run.cut();
  check_pieces(run);
  check_phases_are_closed(cut);
  EXPECT_EQ(cut.header.body_count, 1);
  const Pairs pairs = neighbours_of(cut);
  for (const auto& [piece, other] : pairs) {
    ASSERT_TRUE(pairs.contains({other, piece}) && cut.piece_phase[piece] == cut.piece_phase[other]);
    ASSERT_TRUE(common_face(cut.header.grid, cut.piece_cell[piece], cut.piece_cell[other]));
  }
}

void check_three_materials(const std::string& mesh_and_geometry) {
  check_filled(mesh_and_geometry +
               "material = { a.region = 'g', b.region = 'h and not g', c.region = 'not g and not h' }");
}

TEST(Cut, FlatPiecesFillTheCellsAndClose) {
  for_each_sample(4, 2, [](Sample& sample) {
    const std::string mesh = mixed_mesh(sample);
    const HalfSpace first = sample.half_space();
    check_three_materials(mesh + first.line("g") + sample.half_space().line("h"));
  });
}

void check_ball_and_plane(Sample& sample) {
  const std::string mesh = mixed_mesh(sample);
  const Ball ball{sample.point(0.2, 0.8), sample.real(0.3, 0.45)};
  check_three_materials(mesh + ball.line("g", sample.dimension) + sample.half_space().line("h"));
}

TEST(Cut, CurvedPiecesFillTheCellsAndClose) { for_each_sample(6, 1, check_ball_and_plane); }

TEST(ParallelCut, CurvedPiecesFillTheCellsAndClose) { for_each_sample(1, 0, check_ball_and_plane); }

/// Labels 1 to 3 at random in the unit box, in blocks of `coarseness` voxels.
std::string smooth_noise(Sample& sample, const std::filesystem::path& path, int coarseness) {
  constexpr int size = 6;
  const Extents extents = cube_extents(sample.dimension, size);
  std::string voxels(count_of(extents), '\0');
  for_each_place(extents, [&](int flat, Index place) {
    for (int& index : place) index -= index % coarseness;
    const int first = flatten(place, extents);
    voxels[flat] = first == flat ? static_cast<char>(flat < 3 ? 1 + flat : sample.integer(1, 3)) : voxels[first];
  });
  write_text_file(path, voxels);
  barrier();
  return fmt::format(
      "geometry.g = {{ image = '{}', size = [{}], type = 'uint8', spacing = '1/6', surface = 'smooth' }}\n",
      path.string(), fmt::join(std::span(extents).first(sample.dimension), ", "));
}

// A mesh that follows the voxels makes levels tie at the corners of its boxes.
TEST(ParallelCut, SmoothLabelsFillTheCellsAndClose) {
  for_each_sample(4, 1, [](Sample& sample) {
    const ScratchFolder folder;
    const std::string image = smooth_noise(sample, folder / "noise.raw", 1 + sample.degree % 2);
    const std::string mesh = sample.degree > 2
                                 ? mixed_mesh(sample)
                                 : mesh_lines(sample.dimension, {3, 3, 3}) + sample.point_refinement("union", 2, 0);
    check_filled(mesh + image + "material.a.labels = 'all'");
  });
}

/// The volume of a half-space within a box, by inclusion and exclusion; with `derivative` = 1 the plane's area.
double measure_within(const HalfSpace& side, const Box& box, int dimension, int derivative) {
  double sum = 0;
  for (unsigned corner = 0; corner < 1U << dimension; ++corner) {
    const double depth = std::max(0.0, -side(box.corner(static_cast<int>(corner))));
    sum += (std::popcount(corner) % 2 == 0 ? 1 : -1) * std::pow(depth, dimension - derivative);
  }
  for (int axis = 0; axis < dimension; ++axis) sum /= side.normal[axis];
  return sum / std::tgamma(dimension - derivative + 1);
}

TEST(ParallelCut, AHalfSpaceHasItsVolumesAreaAndNeighbours) {
  for_each_sample(2, 1, [](Sample& sample) {
    const HalfSpace side = sample.half_space();
    StageRun run(mixed_mesh(sample) + side.line("g") + "material.a.region = 'g'");
    const Cut& cut = run.cut();
    const Grid& grid = cut.header.grid;
    EXPECT_NEAR(cut.header.phase_volumes[0], measure_within(side, grid.box, grid.dimension, 0), 1e-13);
    EXPECT_NEAR(cut.header.geometry_areas[0], measure_within(side, grid.box, grid.dimension, 1), 1e-13);
    check_phases_are_closed(cut);
    Pairs expected;
    for (const GlobalId piece : IdRange{0, cut.piece_count()}) {
      const Cell& cell = cut.piece_cell[piece];
      EXPECT_NEAR(cut.piece_volume[piece], measure_within(side, grid.box_of(cell), grid.dimension, 0), 1e-14);
      for (const GlobalId other : IdRange{0, cut.piece_count()}) {
        const auto face = common_face(grid, cell, cut.piece_cell[other]);
        if (face && side.least_in(*face) < 0) expected.emplace(piece, other);
      }
    }
    EXPECT_TRUE(neighbours_of(cut) == expected);
  });
}

/// A case in the unit box that does not depend on z, with its volumes and areas in the order of their names.
struct Prism {
  std::string lines;
  std::vector<double> volumes;
  std::vector<double> areas;
  GlobalId bodies = 1;
};

void check_prism(const Prism& prism) {
  for (const int dimension : {2, 3}) {
    SCOPED_TRACE(fmt::format("{}D: {}", dimension, prism.lines));
    StageRun run(mesh_lines(dimension, {4, 4, 2}) + prism.lines +
                 "\nunion.refine.r = { levels = 2, point = " + toml_point({0.49, 0.45, 0.3}, dimension) + " }");
    const CutHeader& header = run.cut().header;
    ASSERT_EQ(header.phase_volumes.size(), prism.volumes.size());
    ASSERT_EQ(header.geometry_areas.size(), prism.areas.size());
    for (std::size_t i = 0; i < prism.volumes.size(); ++i)
      EXPECT_NEAR(header.phase_volumes[i], prism.volumes[i], 1e-13);
    for (std::size_t i = 0; i < prism.areas.size(); ++i) EXPECT_NEAR(header.geometry_areas[i], prism.areas[i], 1e-13);
    EXPECT_EQ(header.body_count, prism.bodies);
    check_phases_are_closed(run.cut());
  }
}

TEST(Cut, SurfacesOnMeshLinesAndThroughNodesCountOnce) {
  const std::string two = "material = { a.region = 'g', b.region = 'not g' }\ngeometry.g.level_set = ";
  const std::string one = "material.a.region = 'g'\ngeometry.g.level_set = ";
  check_prism({two + "'x - 0.5'", {0.5, 0.5}, {1}});
  check_prism({two + "'0.4375 - y'", {0.5625, 0.4375}, {1}});  // a line of the finest level alone
  check_prism({two + "'1e-9 * (2*y - x - 0.5)'", {0.5, 0.5}, {std::sqrt(1.25)}});
  check_prism({two + "'x + y - 1'", {0.5, 0.5}, {std::sqrt(2.0)}});
  check_prism({one + "'abs(x - 0.5) + abs(y - 0.5) - 0.5'", {0.5}, {std::sqrt(8.0)}});
  check_prism({one + "'x - 0.5'", {0.5}, {1}});
  check_prism({one + "'x - 1'", {1}, {1}});
  check_prism({one + "'max(abs(x - 0.5), abs(y - 0.5)) - 0.25'", {0.25}, {2}});
  check_prism({R"(geometry = { g.level_set = "x - 0.3", h.level_set = "0.9 - 3*x" }
                  material = { a.region = "g", b.region = "h" })",
               {0.3, 0.7},
               {1, 1}});
}

TEST(ParallelCut, JunctionsAreSharpAndCornersJoinNothing) {
  for (const double at : {0.5, 0.6}) {
    const std::string cross = fmt::format("geometry = {{ g.level_set = 'x - {0}', h.level_set = 'y - {0}' }}\n", at);
    check_prism({cross + "material = { a.region = 'g', b.region = 'h and not g', c.region = 'not (g or h)' }",
                 {at, at * (1 - at), (1 - at) * (1 - at)},
                 {1, 1 - at}});
    check_prism(
        {cross + "material.a.region = '(g and h) or not (g or h)'", {at * at + (1 - at) * (1 - at)}, {1, 1}, 2});
  }
}

TEST(Cut, ABallBetweenTheNodesIsFound) {
  for (const int dimension : {2, 3}) {
    StageRun run(mesh_lines(dimension, {2, 2, 2}) + Ball{{0.21, 0.33, 0.17}, 0.02}.line("g", dimension) +
                 "material.a.region = 'g'\ncut.order = 3");
    const double volume = std::numbers::pi * std::pow(0.02, dimension) * (dimension == 2 ? 1 : 4.0 / 3);
    EXPECT_NEAR(run.cut().header.phase_volumes[0] / volume, 1, 1e-3);
    EXPECT_EQ(run.cut().piece_count(), 1);
  }
}

/// The mean distance of the immersed facets from a sphere about the origin.
double distance_from_sphere(const Cut& cut, double radius) {
  SurfacePoints points;
  for_each_facet(cut, [&](GlobalId piece, GlobalId facet) {
    if (cut.facets[facet].box_face != no_box_face) return;
    cut.shapes_of_facet(piece, facet).for_each([&](const Shape& shape) {
      with_dimension(cut.header.grid.dimension, [&]<int Dim>() { add_surface_points<Dim>(shape, 4, points); });
    });
  });
  double sum = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    sum += points.weights[i] * std::abs(norm(points.positions[i]) - radius);
  return sum / cut.header.geometry_areas[0];
}

// Errors of volume and area cancel by chance, so the rate is that of the distance, which bounds them.
TEST(Cut, SurfaceVolumeAndAreaOfABallConvergeAtTheOrder) {
  for_each_sample(2, 1, [](Sample& sample) {
    // A quarter or an eighth of a large ball, which even the coarse mesh resolves without subdividing its cells.
    const Ball ball{{}, sample.real(0.88, 0.98)};
    const double area = std::numbers::pi / 2 * std::pow(ball.radius, sample.dimension - 1);
    const auto distance_on = [&](int cells) {
      StageRun run(mesh_lines(sample.dimension, {cells, cells, cells}) + ball.line("g", sample.dimension) +
                   fmt::format("material.a.region = 'g'\ncut.order = {}", sample.degree));
      const double distance = distance_from_sphere(run.cut(), ball.radius);
      EXPECT_NEAR(run.cut().header.phase_volumes[0], area * ball.radius / sample.dimension, 1.1 * area * distance);
      EXPECT_NEAR(run.cut().header.geometry_areas[0], area, 3 * area * distance);
      return distance;
    };
    EXPECT_GT(std::log2(distance_on(10) / distance_on(20)), sample.degree + 0.5);
  });
}

TEST(Cut, ASmallBallOfOrderTwoKeepsItsVolumeToAThousandth) {
  for (const double radius : {0.0601, 0.07, 0.083, 0.101}) {
    StageRun run(mesh_lines(3, {1, 1, 1}) + Ball{{}, radius}.line("g", 3) + "material.a.region = 'g'\ncut.order = 2");
    EXPECT_NEAR(run.cut().header.phase_volumes[0] / (std::numbers::pi / 6 * std::pow(radius, 3)), 1, 1e-3);
  }
}

TEST(Cut, TheTightRimOfALensIsFollowedWithoutAWarning) {
  const std::size_t earlier = warnings_so_far().size();
  StageRun run(mesh_lines(3, {2, 3, 2}) + "material.a.region = 'g'\ncut.order = 2\n" +
               "geometry.g.level_set = '(x/0.059 - 1)^2 + ((y - 0.335)/0.314)^2 + ((z - 0.717)/0.2825)^2 - 1'");
  EXPECT_NEAR(run.cut().header.phase_volumes[0] / (4 * std::numbers::pi / 3 * 0.059 * 0.314 * 0.2825), 1, 1e-3);
  EXPECT_EQ(warnings_so_far().size(), earlier);
}

TEST(Cut, OverlappingMaterialsAndAnEmptyBoxAreRefused) {
  const std::string start =
      mesh_lines(2, {3, 3}) + "geometry = { g.level_set = 'x - 0.5', h.level_set = '0.49 - x' }\n";
  expect_refusal([&] { StageRun(start + "material = { a.region = 'g', b.region = 'h' }").cut(); },
                 "material.a and material.b both claim");
  expect_refusal([&] { StageRun(start + "material.a.region = 'not (g or h)'").cut(); }, "no material lies in the box");
}

}  // namespace
}  // namespace xiga
