#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "libcommon/support/error.hpp"
#include "libcommon/support/index.hpp"

namespace xiga {

/// Reads the rows `rows` of a stored array into `destination`.
using RowLoader = std::function<void(IdRange rows, void* destination)>;

/// Address space for a whole stored array, of which only the pages that were asked for are read and take memory.
class PageCache {
 public:
  static constexpr int page_shift = 13;  ///< a page holds 2^13 rows

  PageCache(GlobalId rows, std::size_t row_bytes, RowLoader loader);
  ~PageCache();
  PageCache(const PageCache&) = delete;
  PageCache& operator=(const PageCache&) = delete;

  const void* data() const { return memory_; }

  void require(IdRange rows) {
    const GlobalId page = rows.first >> page_shift;
    if (page != (rows.last - 1) >> page_shift || loaded_[page] == 0) load(rows);
  }

  void release();

 private:
  void load(IdRange rows);

  GlobalId rows_;
  std::size_t row_bytes_;
  RowLoader loader_;
  std::vector<char> loaded_;
  char* memory_ = nullptr;
};

/// A read-only array indexed by global id. Backed by a file, it reads a page when that is first touched, so a rank
/// holds its own run of the space-filling curve and the aura that its work reaches, and nothing else. Copies share
/// their memory.
template <class T>
class PagedArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  PagedArray() = default;

  /// A whole array that is in memory already.
  PagedArray(std::vector<T> values)  // NOLINT(google-explicit-constructor)
      : size_(std::ssize(values)), whole_(std::make_shared<const std::vector<T>>(std::move(values))) {
    data_ = whole_->data();
  }

  PagedArray(GlobalId size, RowLoader loader)
      : size_(size), pages_(std::make_shared<PageCache>(size, sizeof(T), std::move(loader))) {
    data_ = static_cast<const T*>(pages_->data());
  }

  GlobalId size() const { return size_; }
  const T& operator[](GlobalId id) const { return (*this)[IdRange{id, id + 1}].front(); }

  std::span<const T> operator[](IdRange ids) const {
    XIGA_ASSERT(0 <= ids.first && ids.first <= ids.last && ids.last <= size_);
    if (pages_ && !ids.empty()) pages_->require(ids);
    return {data_ + ids.first, static_cast<std::size_t>(ids.size())};
  }

  std::span<const T> all() const { return (*this)[IdRange{0, size_}]; }

  /// Gives back the memory of the pages read so far. It voids all spans and references, those of copies too.
  void release() const {
    if (pages_) pages_->release();
  }

 private:
  GlobalId size_ = 0;
  const T* data_ = nullptr;
  std::shared_ptr<const std::vector<T>> whole_;
  std::shared_ptr<PageCache> pages_;
};

/// Compressed rows: row `i` of some other array runs from entry `i` to entry `i + 1` of these offsets.
using Offsets = PagedArray<GlobalId>;

inline IdRange row_of(const Offsets& offsets, GlobalId row) {
  const auto ends = offsets[IdRange{row, row + 2}];
  return {ends[0], ends[1]};
}

inline IdRange rows_of(const Offsets& offsets, IdRange rows) { return {offsets[rows.first], offsets[rows.last]}; }

}  // namespace xiga
