#include "tools/xassemble/row_places.hpp"

namespace xiga {
namespace {

constexpr std::ptrdiff_t capacity = 1 << 20;

}  // namespace

RowPlaces::RowPlaces(const Sparsity& sparsity)
    : sparsity_(sparsity),
      column_to_number_(sparsity.columns.size(), no_id),
      row_to_key_(sparsity.columns.own().size(), no_id) {
  places_.reserve(2 * capacity);
}

void RowPlaces::drop_if_full() {
  if (used_ < capacity) return;
  for (const LocalId column : number_to_column_) column_to_number_[column] = no_id;
  for (const GlobalId row : open_rows_) row_to_key_[row] = no_id;
  number_to_column_.clear();
  open_rows_.clear();
  used_ = 0;
}

std::ptrdiff_t RowPlaces::open(GlobalId row) {
  if (row_to_key_[row] != no_id) return row_to_key_[row];
  const SystemRows& rows = sparsity_.rows;
  const std::span columns(rows.columns.data() + rows.row_offsets[row], rows.columns.data() + rows.row_offsets[row + 1]);
  const std::size_t most = used_ + number_to_column_.size() + columns.size();
  if (places_.size() < most) places_.resize(most);
  constexpr GlobalId cache_line = 8;
  for (GlobalId at = rows.value_offsets[row]; at < rows.value_offsets[row + 1]; at += cache_line)
    __builtin_prefetch(&rows.values[at], 1, 2);  // the sums that follow jump about in the row
  LocalId* table = places_.data() + used_;
  LocalId place = 0;
  for (const GlobalId column : columns) {
    const LocalId local = sparsity_.columns.local(column);
    LocalId& number = column_to_number_[local];
    if (number == no_id) {
      number = static_cast<LocalId>(number_to_column_.size());
      number_to_column_.push_back(LocalId{local});
    }
    table[number] = place++;
  }
  open_rows_.push_back(row);
  row_to_key_[row] = used_;
  used_ += std::ssize(number_to_column_);
  return row_to_key_[row];
}

}  // namespace xiga
