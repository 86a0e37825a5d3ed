#pragma once

#include "formats/artifact/reader.hpp"
#include "formats/artifact/writer.hpp"
#include "libcommon/model/linear_system.hpp"

namespace xiga {

/// Writes a system whose columns and values come bit by bit. Collective, but for saving those.
class SystemWriter {
 public:
  /// Of `rows` it needs just the offsets.
  SystemWriter(const Destination& destination, const SystemHeader& header, const RowOutline& rows);

  const RowRoom& columns() const { return columns_; }
  const RowRoom& values() const { return values_; }

  void commit(const RowOutline& rows, const FlowTerms& flows);

 private:
  ArtifactWriter file_;
  RowRoom columns_;
  RowRoom values_;
};

SystemHeader read_system_header(const ArtifactReader& file);

/// The block rows of `functions`, with offsets that begin at 0.
SystemRows read_system_rows(const ArtifactReader& file, IdRange functions);

/// This rank's even share of the terms.
FlowTerms read_flow_terms(const ArtifactReader& file);

/// The field that an artifact belongs to.
Field read_field(const ArtifactReader& file);

}  // namespace xiga
