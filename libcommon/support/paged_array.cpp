#include "libcommon/support/paged_array.hpp"

#include <sys/mman.h>

#include <new>

namespace xiga {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

}  // namespace

PageCache::PageCache(GlobalId rows, std::size_t row_bytes, RowLoader loader)
    : rows_(rows), row_bytes_(row_bytes), loader_(std::move(loader)), loaded_((rows >> page_shift) + 1, 0) {
  if (rows == 0) return;
  void* memory =
      mmap(nullptr, rows * row_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  memory_ = static_cast<char*>(memory);
}

PageCache::~PageCache() {
  if (memory_ != nullptr) munmap(memory_, rows_ * row_bytes_);
}

void PageCache::release() {
  if (memory_ != nullptr) madvise(memory_, rows_ * row_bytes_, MADV_DONTNEED);
  std::ranges::fill(loaded_, 0);
}

void PageCache::load(IdRange rows) {
  const auto last = loaded_.begin() + ((rows.last - 1) >> page_shift) + 1;
  const auto long_walk = static_cast<std::ptrdiff_t>(huge_page / 2 / row_bytes_ >> page_shift);
  auto gap = loaded_.begin() + (rows.first >> page_shift);
  while ((gap = std::find(gap, last, 0)) != last) {
    const auto gap_end = std::find(gap, last, 1);
    const IdRange missing{(gap - loaded_.begin()) << page_shift,
                          std::min(rows_, (gap_end - loaded_.begin()) << page_shift)};
    char* destination = memory_ + missing.first * row_bytes_;
    // A long walk along the array is likely to go on, and huge pages spare it most faults. Stray reads get none.
    const bool is_walk = gap - loaded_.begin() >= long_walk && std::find(gap - long_walk, gap, 0) == gap;
    if (is_walk || missing.size() * row_bytes_ > huge_page) {
      const std::size_t rest = (rows_ - missing.first) * row_bytes_;
      madvise(destination, std::min(rest, missing.size() * row_bytes_ + huge_page), MADV_HUGEPAGE);
    }
    loader_(missing, destination);
    std::fill(gap, gap_end, 1);
  }
}

}  // namespace xiga
