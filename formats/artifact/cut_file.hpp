#pragma once

#include "formats/artifact/reader.hpp"
#include "formats/artifact/writer.hpp"
#include "libcommon/model/cut.hpp"

namespace xiga {

class CutPacker;

/// `use`, if given, sees the whole cut before the file gets its name. Collective.
void write_cut(const Destination& destination, const CutHeader& header, const CutPacker& share,
               const std::function<void(const Cut&)>& use = {});

Cut read_cut(const ArtifactReader& file);

}  // namespace xiga
