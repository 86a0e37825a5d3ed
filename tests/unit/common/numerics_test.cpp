#include <gtest/gtest.h>

#include "libcommon/quadrature/gauss.hpp"
#include "libcommon/quadrature/solid_quadrature.hpp"
#include "libcommon/spline/extraction.hpp"
#include "libcommon/spline/polynomials.hpp"
#include "libcommon/support/small_product.hpp"
#include "tests/support/reference_math.hpp"
#include "tests/support/sample_cases.hpp"

namespace xiga {
namespace {

TEST(GaussRule, IntegratesPowersUpToItsDegree) {
  for_each_place({most_gauss_points, 3, 1}, [](int, const Index& at) {
    const int count = at[0] + 1;
    const auto& [points, weights] = gauss_rule(count, at[1]);
    ASSERT_EQ(std::ssize(points), count);
    EXPECT_TRUE(std::ranges::is_sorted(points) && points.front() > 0 && points.back() < 1);
    for (int power = 0; power < 2 * count; ++power) {
      double sum = 0;
      for (int i = 0; i < count; ++i) sum += weights[i] * std::pow(points[i], power);
      EXPECT_NEAR(sum * (power + at[1] + 1), 1, 1e-13) << count << " points, weight t^" << at[1];
    }
  });
}

TEST(SmallProduct, EqualsThePlainSumForEveryTileShape) {
  for_each_place({9, 33, 3}, [](int flat, const Index& at) {
    const int rows = at[0] + 1;
    const int columns = at[1] + 1;
    const int depth = 3 * at[2];
    std::vector<double> numbers(300);  // small integers, so that no sum is rounded
    for (int i = 0; i < std::ssize(numbers); ++i) numbers[i] = (i * i + flat) % 17 - 8;
    const double* right = &numbers[60];
    for (const LeftFactor left : {LeftFactor{numbers.data(), depth, 1}, LeftFactor{numbers.data(), 1, rows}}) {
      std::vector<double> result = numbers;
      std::vector<double> expected = numbers;
      multiply_small(rows, columns, depth, left, right, Into::add, result.data());
      for_each_place({rows, columns, depth}, [&](int, const Index& term) {
        const auto [row, column, k] = term;
        expected[row * columns + column] +=
            left.data[row * left.row_step + k * left.depth_step] * right[k * columns + column];
      });
      EXPECT_EQ(result, expected) << rows << " x " << columns << " x " << depth;
    }
  });
}

TEST(Polynomials, BSplinesAndTheirDerivativesAreTheCardinalOnes) {
  for_each_sample(5, 0, [](Sample& sample) {
    const int p = sample.degree;
    const double t = sample.real(0, 1);
    for_each_place({p + 1, p + 1, 1}, [&](int, const Index& at) {
      EXPECT_NEAR(Polynomials::b_splines(p).at(t, at[1])[at[0]], cardinal_spline(p, t + p - at[0], at[1]), 1e-13);
    });
  });
}

TEST(Polynomials, LagrangeOnesInterpolatePowersBeyondTheIntervalToo) {
  for_each_sample(5, 0, [](Sample& sample) {
    const int p = sample.degree;
    const double t = sample.real(-0.5, 1.5);
    for (int power = 0; power <= p; ++power) {
      double value = 0;
      double slope = 0;
      for (int node = 0; node <= p; ++node) {
        value += std::pow(1.0 * node / p, power) * Polynomials::lagrange(p).at(t)[node];
        slope += std::pow(1.0 * node / p, power) * Polynomials::lagrange(p).at(t, 1)[node];
      }
      EXPECT_NEAR(value, std::pow(t, power), 1e-12);
      EXPECT_NEAR(slope, power * std::pow(t, power - 1), 1e-11);
    }
  });
}

TEST(Polynomials, BothWaysToAHalfGiveTheSplinesAtItsNodes) {
  for_each_place({highest_degree, 2, 1}, [](int, const Index& choice) {
    const int p = choice[0] + 1;
    const int half = choice[1];
    const AxisMatrix by_nodes = refinement_extraction(p, half) * lagrange_extraction(p);
    for_each_place({p + 1, p + 1, 1}, [&](int, const Index& at) {
      double by_splines = 0;
      for (int fine = 0; fine <= p; ++fine)
        by_splines += lagrange_extraction(p)(at[0], fine) * subdivision_weight(p, half, fine, at[1]) / (1 << p);
      const double expected = cardinal_spline(p, (half + 1.0 * at[0] / p) / 2 + p - at[1]);
      EXPECT_NEAR(by_nodes(at[0], at[1]), expected, 1e-14);
      EXPECT_NEAR(by_splines, expected, 1e-14);
    });
  });
}

double integral_of(const VolumePoints& rule, const Point& origin, const Index& powers) {
  double sum = 0;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const Point at = rule.positions[i] - origin;
    sum += rule.weights[i] * std::pow(at[0], powers[0]) * std::pow(at[1], powers[1]) * std::pow(at[2], powers[2]);
  }
  return sum;
}

/// A simplex with its right angle at `origin` and its edges along the axes, as cones from a point that may lie outside.
struct CornerSimplex {
  explicit CornerSimplex(Sample& sample)
      : dimension(sample.dimension), origin(sample.point(-2, 2)), edges(sample.point(0.5, 2)) {
    points = {origin + sample.point(0, 0.5), origin};
    for (int axis = 0; axis < dimension; ++axis) points.push_back(origin + edges[axis] * unit_vector(axis));
    const ShapeWord cone = shape_header(ShapeKind::cone, 1, dimension + 1);
    words = {cone, 2, 3, 0, cone, 1, 2, 0, cone, 3, 1, 0};
    if (dimension == 3) words = {cone, 2, 3, 4, 0, cone, 1, 3, 2, 0, cone, 1, 2, 4, 0, cone, 1, 4, 3, 0};
  }

  /// Dirichlet's integral. With `lowered` = 1 it is that over the inclined face, of a normal component times its edge.
  double moment(const Index& powers, int lowered = 0) const {
    double product = 1 / std::tgamma(powers[0] + powers[1] + powers[2] + dimension + 1 - lowered);
    for (int axis = 0; axis < dimension; ++axis)
      product *= std::tgamma(powers[axis] + 1) * std::pow(edges[axis], powers[axis] + 1);
    return product;
  }

  /// The size of a moment over the bounding box, which rounding errors follow.
  double scale(const Index& powers) const {
    return std::pow(edges[0], powers[0]) * std::pow(edges[1], powers[1]) * std::pow(edges[2], powers[2]);
  }

  int dimension;
  Point origin;
  Point edges;
  std::vector<Point> points;
  std::vector<ShapeWord> words;
};

SolidQuadrature quadrature_in(int dimension, const Solid& solid, int degree, bool is_polynomial) {
  return with_dimension(dimension, [&]<int Dim>() { return quadrature_of<Dim>(solid, degree, is_polynomial); });
}

TEST(Moments, OfASimplexAreDirichletsIntegrals) {
  for_each_sample(3, 2, [](Sample& sample) {
    const CornerSimplex simplex(sample);
    const int degree = 2 * sample.degree;
    const Solid solid{simplex.words, simplex.points.data()};
    const auto by_moments = quadrature_in(sample.dimension, solid, degree, true);
    const auto by_cones = quadrature_in(sample.dimension, solid, degree, false);
    ASSERT_TRUE(by_moments.tensor.has_value());
    for_each_place(cube_extents(sample.dimension, degree + 1), [&](int, const Index& powers) {
      const double tolerance = 1e-14 * simplex.scale(powers);
      EXPECT_NEAR(integral_of(by_moments.points, simplex.origin, powers), simplex.moment(powers), tolerance);
      if (powers[0] + powers[1] + powers[2] > degree) return;
      EXPECT_NEAR(integral_of(by_cones.points, simplex.origin, powers), simplex.moment(powers), tolerance);
    });
  });
}

TEST(Moments, OfAnInclinedFacetAreDirichletsIntegrals) {
  for_each_sample(3, 2, [](Sample& sample) {
    CornerSimplex simplex(sample);
    const int degree = 2 * sample.degree;
    simplex.points.front() = {1, 1, 1};  // outward
    const Shape face{ShapeKind::simplex, 1, std::span(simplex.words).subspan(1, sample.dimension + 1),
                     simplex.points.data()};
    const auto rules = with_dimension(sample.dimension, [&]<int Dim>() {
      SurfaceColumns points;
      points.add<Dim>(face, degree);
      std::vector<TensorRule> fitted;
      for (int axis = 0; axis < Dim; ++axis) {
        const double* weights = points.area(axis);
        fitted.push_back(fitted_rules(points.coordinates(), points.bounds(), {&weights, 1}, degree).front());
        for (double& weight : fitted.back().weights) weight *= simplex.edges[axis];
      }
      return fitted;
    });
    for (const TensorRule& rule : rules) {
      const VolumePoints points = quadrature_of(rule).points;
      for_each_place(cube_extents(sample.dimension, degree + 1), [&](int, const Index& powers) {
        EXPECT_NEAR(integral_of(points, simplex.origin, powers), simplex.moment(powers, 1),
                    1e-13 * simplex.scale(powers));
      });
    }
  });
}

TEST(Moments, OfBricksAreProductsAlongTheAxes) {
  for_each_sample(2, 1, [](Sample& sample) {
    const std::vector corners{sample.point(0, 0.2), sample.point(0.3, 0.5), sample.point(0.5, 0.7), sample.point(0.8)};
    const std::vector<ShapeWord> words{lone_brick[0], 0, 1, lone_brick[0], 2, 3};
    const int degree = 2 * sample.degree;
    const auto both = quadrature_in(sample.dimension, {words, corners.data()}, degree, true);
    const auto first = quadrature_in(sample.dimension, {{}, nullptr, {corners[0], corners[1]}}, degree, true);
    for_each_place(cube_extents(sample.dimension, degree + 1), [&](int, const Index& powers) {
      const auto moment = [&](const Point& lower, const Point& upper) {
        double product = 1;
        for (int axis = 0; axis < sample.dimension; ++axis) {
          const int n = powers[axis] + 1;
          product *= (std::pow(upper[axis], n) - std::pow(lower[axis], n)) / n;
        }
        return product;
      };
      EXPECT_NEAR(integral_of(first.points, {}, powers), moment(corners[0], corners[1]), 1e-15);
      EXPECT_NEAR(integral_of(both.points, {}, powers), moment(corners[0], corners[1]) + moment(corners[2], corners[3]),
                  1e-15);
    });
  });
}

TEST(Moments, OfTheAreaUnderAParabolaAreExact) {
  const std::vector<Point> points{{0.9, 0.1, 0}, {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0.5, 0.25, 0}};
  const ShapeWord flat = shape_header(ShapeKind::cone, 1, 3);
  const std::vector<ShapeWord> words{flat, 1, 2, 0, flat, 2, 3, 0, shape_header(ShapeKind::cone, 2, 4), 3, 4, 1, 0};
  const VolumePoints rule = quadrature_of<2>({words, points.data()}, 8, true).points;
  EXPECT_NEAR(measure_of<2>({words, points.data()}), 1.0 / 3, 1e-15);
  for_each_place({9, 9, 1}, [&](int, const Index& powers) {
    EXPECT_NEAR(integral_of(rule, {}, powers), 1.0 / (powers[1] + 1) / (powers[0] + 2 * powers[1] + 3), 1e-14);
  });
}

}  // namespace
}  // namespace xiga
