#include "tools/xreport/charts.hpp"

#include <cmath>

#include "libcommon/model/stage_tools.hpp"
#include "tools/xreport/colours.hpp"

namespace xiga {
namespace {

struct Curve {
  std::string name;
  std::vector<std::array<double, 2>> points;  ///< decimal logarithms
};

/// A logarithmic axis, from one place in the drawing to another.
struct Axis {
  double from = 0;
  double to = 0;
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;

  void include(double logarithm) {
    least = std::min(least, logarithm - 0.08);
    greatest = std::max(greatest, logarithm + 0.08);
  }

  double place_of(double logarithm) const { return std::lerp(from, to, (logarithm - least) / (greatest - least)); }

  /// Powers of ten, and on a short axis their small multiples.
  std::vector<double> ticks() const {
    const double decades = greatest - least;
    const auto factors = decades > 2.5   ? std::vector<double>{1}
                         : decades > 0.7 ? std::vector<double>{1, 2, 5}
                                         : std::vector<double>{1, 1.5, 2, 3, 4, 5, 7};
    std::vector<double> values;
    for (int power = static_cast<int>(std::floor(least)); power <= greatest;
         power += 1 + static_cast<int>(decades / 9)) {
      for (const double factor : factors) {
        const double logarithm = power + std::log10(factor);
        if (least <= logarithm && logarithm <= greatest) values.push_back(logarithm);
      }
    }
    return values;
  }
};

Html grid_lines(const Axis& x, const Axis& y) {
  Html lines;
  for (const double tick : x.ticks()) {
    lines += markup("<path class=rule d='M{0:.1f} {1}V{2}'/><text x={0:.1f} y={3} text-anchor=middle>{4:g}</text>",
                    x.place_of(tick), y.from, y.to, y.from + 16, std::pow(10, tick));
  }
  for (const double tick : y.ticks()) {
    lines += markup("<path class=rule d='M{1} {0:.1f}H{2}'/><text x={3} y={0:.1f} dy=4 text-anchor=end>{4:g}</text>",
                    y.place_of(tick), x.from, x.to, x.from - 6, std::pow(10, tick));
  }
  return lines;
}

Html chart(const std::string& field, const std::vector<Curve>& curves) {
  Axis x{60, 460};
  Axis y{260, 10};
  for (const Curve& curve : curves) {
    for (const auto& [unknowns, value] : curve.points) {
      x.include(unknowns);
      y.include(value);
    }
  }
  Html drawing = grid_lines(x, y);
  Html key;
  for (int i = 0; i < std::ssize(curves); ++i) {
    const std::string colour = css_colour(dimmed(category_colour(i), 0.8));
    std::string corners;
    for (const auto& [unknowns, value] : curves[i].points) {
      corners += fmt::format("{:.1f},{:.1f} ", x.place_of(unknowns), y.place_of(value));
      drawing +=
          markup("<circle cx={:.1f} cy={:.1f} r=3.5 fill='{}'/>", x.place_of(unknowns), y.place_of(value), colour);
    }
    drawing += markup("<polyline points='{}' fill=none stroke='{}' stroke-width='2'/>", corners, colour);
    key += markup("<span><i style='background:{}'></i>{}</span>", colour, curves[i].name);
  }
  return markup(
      "<div class=card><h3>{0}</h3><svg class=chart viewBox='0 0 480 300' role=img aria-label='Convergence of the {0}'>"
      "{1}<text x=260 y=295 text-anchor=middle>unknowns</text></svg><p class=key>{2}</p></div>\n",
      field, drawing, key);
}

double number_at(const Json& step, const std::string& path) {
  const Json::json_pointer place(path);
  return step.contains(place) && step[place].is_number() ? step[place].get<double>() : 0;
}

}  // namespace

Html convergence_charts(const Json& steps) {
  Html charts;
  for (const std::string field : {"temperature", "displacement"}) {
    std::vector<Curve> curves;
    const auto add = [&](const std::string& name, const std::string& path) {
      Curve curve{name, {}};
      for (const Json& step : steps) {
        const double unknowns = number_at(step, "/dofs/" + field);
        const double value = number_at(step, path);
        if (unknowns > 0 && value > 0) curve.points.push_back({std::log10(unknowns), std::log10(value)});
      }
      if (!curve.points.empty()) curves.push_back(curve);
    };
    add("estimate (energy norm)", "/estimate/" + field);
    add("error (H1 seminorm)", "/errors/" + field + "/h1");
    add("error (L2 norm)", "/errors/" + field + "/l2");
    if (!curves.empty()) charts += chart(field, curves);
  }
  return charts;
}

Html stage_chart(const Json& stages) {
  double total = 0;
  for (const Json& stage : stages) total += number_at(stage, "/seconds");
  std::vector<std::string> tools;
  for (const auto& [tool, stage] : stages.items()) tools.push_back(tool);
  std::ranges::sort(tools, {}, [](const std::string& tool) { return std::ranges::find(stage_tools, tool); });
  Html rows;
  for (const std::string& tool : tools) {
    const Json& stage = stages[tool];
    const double seconds = number_at(stage, "/seconds");
    rows += markup("<tr><th>{}</th><td>{:.2f}</td><td class=bar><i style='width:{:.1f}%'></i></td><td>{:.0f}</td></tr>",
                   tool, seconds, total > 0 ? 100 * seconds / total : 0, number_at(stage, "/peak_memory_bytes") / 1e6);
  }
  return markup(
      "<table><tr><th></th><th>seconds</th><th></th><th>peak MB of a rank</th></tr>{}"
      "<tr><th>total</th><td>{:.2f}</td><td></td><td></td></tr></table>",
      rows, total);
}

}  // namespace xiga
