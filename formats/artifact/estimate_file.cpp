#include "formats/artifact/estimate_file.hpp"

#include <fmt/format.h>

#include <numeric>

#include "libcommon/mesh/morton.hpp"
#include "libcommon/parallel/partition.hpp"

namespace xiga {
namespace {

template <class T>
std::vector<std::string> names_of(const std::map<std::string, T>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& [name, item] : items) names.push_back(name);
  return names;
}

/// A sum, so that it does not depend on the partition.
std::uint64_t digest_of(const std::vector<Cell>& mine) {
  std::vector<std::uint64_t> sums{0};
  for (const Cell& cell : mine) sums[0] += CellHash()(cell);
  sums = gather_everywhere(sums);
  return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
}

std::string digest_of(const Grid& grid, const MarksByMesh& marks) {
  std::string text = fmt::format("{} {} {} {}", fmt::join(grid.box.lower, " "), fmt::join(grid.box.upper, " "),
                                 fmt::join(grid.cells, " "), fmt::join(grid.periodic, " "));
  for (const auto& [name, mesh] : marks) {
    for (const auto* cells : {&mesh.split, &mesh.marked}) text += fmt::format(" {}", digest_of(*cells));
    text += fmt::format(" {} {}", name, mesh.pad);
  }
  return fingerprint_of(text);
}

bool holds_marks(const std::filesystem::path& path, const std::string& digest) {
  try {
    return ArtifactReader(path, "marks").text("digest") == digest;
  } catch (const InputError&) {
    return false;
  }
}

std::vector<Cell> read_cells(const ArtifactReader& file, const std::string& name, const Grid& grid) {
  std::vector<Cell> cells = file.slice<Cell>(name, Partition::even(file.shape_of(name).rows).mine());
  for (const Cell& cell : cells) {
    if (cell.level < 0 || cell.level >= grid.finest_possible_level() || !grid.contains(cell))
      file.refuse(fmt::format("its dataset '{}' names a cell that cannot be split", name));
  }
  return cells;
}

}  // namespace

void write_estimates(const Destination& destination, const std::map<std::string, EstimateShare>& fields,
                     const std::string& verdict) {
  ArtifactWriter file(destination, "estimate");
  file.attribute("fields", names_of(fields));
  file.attribute("verdict", verdict);
  for (const auto& [name, share] : fields) {
    file.table(name + "/total", std::vector{share.total.absolute, share.total.relative, share.total.from_temperature});
    file.rows(name + "/elements", share.elements);
  }
  file.commit();
}

Estimate read_estimate(const ArtifactReader& file, const std::string& field) {
  const auto total = file.slice<double>(field + "/total", {0, 3});
  return {total[0], total[1], total[2]};
}

PagedArray<double> read_element_estimates(const ArtifactReader& file, const std::string& field) {
  return file.rows<double>(field + "/elements");
}

std::string read_verdict(const ArtifactReader& file) { return file.text("verdict"); }

void update_marks(const std::filesystem::path& path, const Grid& grid, const MarksByMesh& marks) {
  const std::string digest = digest_of(grid, marks);
  if (!on_any_rank(!holds_marks(path, digest))) return;
  ArtifactWriter file({path, {}, digest}, "marks");
  file.attribute(grid);
  file.attribute("digest", digest);
  file.attribute("meshes", names_of(marks));
  for (const auto& [name, mesh] : marks) {
    file.attribute(name + "_pad", mesh.pad);
    file.rows(name + "/split", mesh.split);
    file.rows(name + "/marked", mesh.marked);
  }
  file.commit();
}

MarksByMesh read_marks(const ArtifactReader& file, const MeshInput& input) {
  const Grid& grid = input.grid;
  const Grid own = file.grid();
  if (own.cells != grid.cells || own.box.lower != grid.box.lower || own.box.upper != grid.box.upper)
    file.refuse("these marks are for another box, or other cells");
  MarksByMesh marks;
  for (const std::string& name : file.texts("meshes")) {
    if (std::ranges::count(input.meshes, name, &MeshRequest::name) == 0)
      file.refuse(fmt::format("these marks are for the {}, which the case does not solve for", name));
    const std::int64_t pad = file.integer(name + "_pad");
    if (pad < 0 || pad > highest_degree) file.refuse(fmt::format("its pad is out of range: {}", pad));
    marks[name] = {read_cells(file, name + "/split", grid), read_cells(file, name + "/marked", grid),
                   static_cast<int>(pad)};
  }
  return marks;
}

}  // namespace xiga
