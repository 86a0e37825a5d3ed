#include <gtest/gtest.h>

#include "tests/unit/expression/helpers.hpp"
#include "tests/unit/expression/random_formula.hpp"

namespace xiga {
namespace {

Expression parse(const std::string& text) { return Expression::parse(text, "key", {{"zero", 0}}); }

TEST(Evaluation, TextGivesTheSameBitsAgain) {
  RandomFormulas random(RandomFormulas::all_patterns());
  for (int trial = 0; trial < 3000; ++trial) {
    const Expression first = random.expression(4);
    const Expression second = Expression::parse(first.text());
    ASSERT_EQ(second.text(), first.text());
    const Point point = random.point_in(random.box());
    if (const auto result = try_at(first, point)) {
      ASSERT_EQ(second(point), result->value) << first.text();
    }
  }
}

TEST(Evaluation, BatchesEqualSinglePoints) {
  RandomFormulas random(RandomFormulas::all_patterns());
  for (int trial = 0; trial < 400; ++trial) {
    const Expression formula = random.expression(3);
    std::vector<Point> points;
    for (int i = 0; i < trial % 70; ++i) {
      if (!try_at(formula, points.emplace_back(random.point_in(random.box())))) points.pop_back();
    }
    std::vector<double> values(points.size());
    std::vector<ValueAndGradient> results(points.size());
    formula.evaluate(points, values);
    formula.evaluate(points, results);
    for (std::size_t i = 0; i < points.size(); ++i) {
      ASSERT_EQ(values[i], formula(points[i])) << formula.text();
      ASSERT_EQ(results[i].value, values[i]) << formula.text();
      const Point gradient = formula.with_gradient(points[i]).gradient;
      ASSERT_TRUE(results[i].gradient == gradient || std::isnan(norm(gradient))) << formula.text();
    }
  }
}

TEST(Evaluation, SamplesAgreeWithTheLibraryAndNameAPointThatIsUndefined) {
  const Expression formula = parse("sin(40*x)*cos(y) + exp(z)*log(x) - (y < 0.3 ? sqrt(z) : z^3)");
  std::array<std::vector<double>, 3> lists;
  for (int i = 1; i < 140; ++i) {
    for (int axis = 0; axis < 3; ++axis) lists[axis].push_back(i / (50.0 + 20 * axis));
  }
  const auto& [x, y, z] = lists;
  std::vector<double> values(x.size());
  formula.sample({x, y, z}, values.data());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double choice = y[i] < 0.3 ? std::sqrt(z[i]) : std::pow(z[i], 3);
    EXPECT_NEAR(values[i], std::sin(40 * x[i]) * std::cos(y[i]) + std::exp(z[i]) * std::log(x[i]) - choice, 1e-13);
  }
  lists[0].back() = -2;
  expect_input_error([&] { formula.sample({lists[0], lists[1], lists[2]}, values.data()); }, "not finite at (-2,");
}

TEST(Evaluation, GradientsMatchDifferences) {
  RandomFormulas random(RandomFormulas::all_patterns());
  int compared = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const Expression formula = random.expression(3);
    const Point point = Point{random.number(), random.number(), random.number()} + Point{0.0123, 0.0345, 0.0789};
    const double step = 1e-6;
    const Point shift = step * unit_vector(trial % 3);
    const auto before = try_at(formula, point - shift);
    const auto here = try_at(formula, point);
    const auto after = try_at(formula, point + shift);
    if (!before || !here || !after) continue;
    const double forward = (after->value - here->value) / step;
    const double backward = (here->value - before->value) / step;
    const double tolerance = 1e-4 * (1 + std::abs(forward) + std::abs(here->value));
    if (std::abs(forward - backward) > tolerance) continue;
    ASSERT_NEAR(here->gradient[trial % 3], (forward + backward) / 2, tolerance) << formula.text();
    ++compared;
  }
  EXPECT_GT(compared, 3000);
}

TEST(Evaluation, ZeroTimesAnInfiniteSlopeIsZero) {
  EXPECT_EQ(parse("sqrt(x^2 + y^2) - z").with_gradient({0, 0, 1}).gradient[2], -1);
  EXPECT_EQ(parse("x^(1/3) + 2*y").with_gradient({0, 1, 0}).gradient[1], 2);
}

TEST(Evaluation, WhatAConditionLeavesOutCannotFail) {
  for (const char* text : {"x > 0 ? log(x) : 0", "x <= 0 ? 0 : 1/zero", "zero > 0 ? 1/zero : 0", "x > 0 and log(x) < 1",
                           "not (x < 0 or sqrt(x) > 1)"}) {
    const ValueAndGradient result = parse(text).with_gradient({-1, 0, 0});
    EXPECT_EQ(result.value, 0) << text;
    EXPECT_EQ(result.gradient, Point{}) << text;
    EXPECT_EQ(parse(text).bound({{-2, 0, 0}, {-1, 0, 0}}).upper, 0) << text;
  }
}

TEST(Evaluation, AnUndefinedValueIsNeverLost) {
  for (const char* text :
       {"min(sqrt(x), 1)", "min(1, sqrt(x))", "max(sqrt(x), 1)", "max(1, sqrt(x))", "sqrt(x) < 1", "1 != sqrt(x)",
        "not sqrt(x)", "sqrt(x) ? 1 : 2", "sqrt(x) or 1", "1 and sqrt(x)", "sqrt(x)^0", "1^sqrt(x)", "0*sqrt(x)",
        "mod(sqrt(x), 1)", "mod(1, sqrt(x))", "mod(x, y)", "1/(x + 1)", "log(y)^-0.5"}) {
    const Expression formula = parse(text);
    const std::vector<Point> points(20, {-1, 0, 0});
    std::vector<double> values(points.size());
    expect_input_error([&] { formula(points[0]); }, "not finite at (-1, 0, 0)");
    expect_input_error([&] { formula.with_gradient(points[0]); }, "not finite at (-1, 0, 0)");
    expect_input_error([&] { formula.evaluate(points, values); }, "not finite at (-1, 0, 0)");
    EXPECT_EQ(formula.bound({points[0], points[0]}).lower, -Box::far) << text;
  }
}

TEST(Evaluation, KnowsConstantsAndPolynomials) {
  EXPECT_EQ(parse("2^3 + cos(zero)").constant(), 9);
  EXPECT_EQ(parse("zero ? x : 4").constant(), 4);
  EXPECT_EQ(parse("x - 1").constant(), std::nullopt);
  EXPECT_TRUE(Expression().is_zero());
  const std::map<std::string, int> degrees = {{"exp(2)", 0}, {"x/2", 1},     {"-(x - 0.5)*sin(1) + y^1", 1},
                                              {"x*y", 2},    {"x*x - z", 2}, {"pow(x*y + 1, 1 + 2)*z", 7}};
  for (const auto& [text, degree] : degrees) EXPECT_EQ(parse(text).polynomial_degree(), degree) << text;
  for (const char* text : {"1/x", "x^0.5", "x^-1", "2^x", "abs(x)", "x < 1", "x ? 1 : 2", "((x^9999)^9999)^9999"}) {
    EXPECT_EQ(parse(text).polynomial_degree(), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace xiga
