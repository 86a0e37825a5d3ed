#include "tools/xsolve/row_parcel.hpp"

namespace xiga {

void RowParcels::add(int rank, GlobalId id, const BlockRow& row, const Halo& halo, int block_size) {
  numbers_[rank].insert(numbers_[rank].end(), {id, std::ssize(row.columns)});
  for (const LocalId column : row.columns) numbers_[rank].push_back(halo.global(column));
  values_[rank].insert(values_[rank].end(), row.blocks, row.blocks + row.columns.size() * block_size);
}

RowParcels::Arrived RowParcels::deliver(Halo& halo, int width) {
  Arrived arrived{{width}, {}};
  BlockRows& rows = arrived.rows;
  rows.values = exchange<double>(std::exchange(values_, {}));
  rows.values.reserve(rows.values.size() + overreach);
  rows.values.resize(rows.values.size() + overreach);
  const auto numbers = exchange<GlobalId>(std::exchange(numbers_, {}));
  for (auto next = numbers.begin(); next != numbers.end();) {
    arrived.ids.push_back(*next++);
    rows.value_starts.push_back(rows.offsets.back() * rows.block_size());
    for (GlobalId left = *next++; left > 0; --left) rows.columns.push_back(halo.include(*next++));
    rows.offsets.push_back(std::ssize(rows.columns));
  }
  return arrived;
}

}  // namespace xiga
