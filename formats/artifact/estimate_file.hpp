#pragma once

#include "formats/artifact/reader.hpp"
#include "formats/artifact/writer.hpp"
#include "libcommon/model/estimate.hpp"
#include "libcommon/model/geometry_input.hpp"

namespace xiga {

/// A field's estimate, and this rank's run of the estimates on its elements.
struct EstimateShare {
  Estimate total;
  std::vector<double> elements;
};

/// `verdict` is "refine", or why an adaptive run stops here; it is empty in any other run.
void write_estimates(const Destination& destination, const std::map<std::string, EstimateShare>& fields,
                     const std::string& verdict);

Estimate read_estimate(const ArtifactReader& file, const std::string& field);
PagedArray<double> read_element_estimates(const ArtifactReader& file, const std::string& field);
std::string read_verdict(const ArtifactReader& file);

/// Marks say all that a mesh needs, and name no ancestors. A file that has the same marks is left as it is, so that the
/// steps after it stay current.
void update_marks(const std::filesystem::path& path, const Grid& grid, const MarksByMesh& marks);

/// This rank's even share. Refuses marks for another grid, or for a mesh that the input lacks.
MarksByMesh read_marks(const ArtifactReader& file, const MeshInput& input);

}  // namespace xiga
