#include "formats/image/image_file.hpp"
#include "tests/fuzz/fuzzer.hpp"

void xiga::fuzz(const std::string& bytes) {
  const Image image = read_image(as_file(bytes));
  XIGA_ASSERT(std::visit([](const auto& values) { return std::ssize(values); }, image.voxels) == image.voxel_count());
  XIGA_ASSERT(image.voxel_count() > 0 && std::ranges::min(image.spacing) > 0);
  describe_image(image);
}
