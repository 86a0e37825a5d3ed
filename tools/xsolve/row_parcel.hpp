#pragma once

#include "tools/xsolve/block_matrix.hpp"

namespace xiga {

/// Rows of a matrix on their way to other ranks.
class RowParcels {
 public:
  /// `halo` is that of the row's columns.
  void add(int rank, GlobalId id, const BlockRow& row, const Halo& halo, int block_size);

  struct Arrived {
    BlockRows rows;
    std::vector<GlobalId> ids;
  };

  /// The rows for this rank, in the order of the senders. Their columns join `halo`. Collective.
  Arrived deliver(Halo& halo, int width);

 private:
  std::vector<std::vector<GlobalId>> numbers_{static_cast<std::size_t>(rank_count())};  ///< id, length, columns
  std::vector<std::vector<double>> values_{static_cast<std::size_t>(rank_count())};
};

}  // namespace xiga
