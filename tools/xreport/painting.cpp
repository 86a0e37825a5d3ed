#include "tools/xreport/painting.hpp"

namespace xiga {
namespace {

constexpr Rgb void_in_box{244, 245, 247};
constexpr Rgb outline{40, 44, 52};

/// Whether `differ` holds for a pixel and the one to its left or above it.
template <class Differ>
bool is_on_edge(const Sight& sight, std::size_t pixel, const Differ& differ) {
  const auto width = static_cast<std::size_t>(sight.camera.width);
  return (pixel % width > 0 && differ(pixel, pixel - 1)) || (pixel >= width && differ(pixel, pixel - width));
}

template <class ColourAt>
std::vector<Rgb> paint(const Sight& sight, const Cut& cut, const ColourAt& colour_at) {
  const double step = 12 * std::max(sight.camera.pixel_width, sight.camera.pixel_height);
  const auto are_apart = [&](std::size_t one, std::size_t other) {
    const Hit& a = sight.hits[one];
    const Hit& b = sight.hits[other];
    if (a.piece == b.piece || a.piece == no_id || b.piece == no_id) return a.piece != b.piece;
    return cut.piece_phase[a.piece] != cut.piece_phase[b.piece] || norm(a.point - b.point) > step;
  };
  std::vector<Rgb> pixels(sight.hits.size(), background);
  for (std::size_t pixel = 0; pixel < pixels.size(); ++pixel) {
    const Hit& hit = sight.hits[pixel];
    if (hit.piece != no_id || sight.is_section) pixels[pixel] = dimmed(colour_at(pixel), hit.light);
    if (is_on_edge(sight, pixel, are_apart)) pixels[pixel] = outline;
  }
  return pixels;
}

}  // namespace

std::vector<Rgb> paint_phases(const Sight& sight, const Cut& cut) {
  std::vector<Rgb> colours(cut.header.phases.size());
  for (int phase = 0; phase < std::ssize(colours); ++phase) colours[phase] = category_colour(phase);
  return paint(sight, cut, [&](std::size_t pixel) {
    const GlobalId piece = sight.hits[pixel].piece;
    return piece == no_id ? void_in_box : colours[cut.piece_phase[piece]];
  });
}

std::vector<Rgb> paint_mesh(const Sight& sight, const Cut& cut, const Mesh& mesh, int lowest_level, int highest_level) {
  const Grid& grid = mesh.grid();
  std::vector<Cell> cells(sight.hits.size());
  for (std::size_t pixel = 0; pixel < cells.size(); ++pixel) {
    const Hit& hit = sight.hits[pixel];
    if (pixel > 0 && hit.piece != no_id && hit.piece == sight.hits[pixel - 1].piece) {
      cells[pixel] = cells[pixel - 1];
    } else if (hit.piece != no_id || sight.is_section) {
      cells[pixel] =
          mesh.find(hit.piece != no_id ? cut.piece_cell[hit.piece] : grid.cell_at(hit.point, highest_level)).cell;
    }
  }
  const Point base = sight.camera.project(grid.box_of({})).size();
  const auto shows_edges = [&](int level) { return std::ldexp(std::min(base[0], base[1]), -level) >= 4; };
  const auto differ = [&](std::size_t one, std::size_t other) {
    return cells[one] != cells[other] && shows_edges(std::min(cells[one].level, cells[other].level));
  };
  return paint(sight, cut, [&](std::size_t pixel) {
    const bool is_void = sight.hits[pixel].piece == no_id;
    const Rgb colour = is_void ? void_in_box : level_colour(cells[pixel].level, lowest_level, highest_level);
    return is_on_edge(sight, pixel, differ) ? dimmed(colour, is_void ? 0.8 : 0.5) : colour;
  });
}

std::vector<Rgb> paint_values(const Sight& sight, const Cut& cut, const std::vector<double>& values,
                              const ColourScale& scale) {
  std::vector<Rgb> colours(scale.band_count() + 1);
  for (int band = 0; band < std::ssize(colours); ++band) colours[band] = scale.colour_of(band);
  return paint(sight, cut, [&](std::size_t pixel) {
    if (sight.hits[pixel].piece == no_id) return void_in_box;
    return std::isfinite(values[pixel]) ? colours[scale.band_of(values[pixel])] : no_value;
  });
}

}  // namespace xiga
