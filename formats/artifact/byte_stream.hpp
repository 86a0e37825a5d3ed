#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "libcommon/support/error.hpp"

// A whole number takes seven bits a byte, the lowest first, and the top bit says that more follow. One with a sign is
// doubled, and complemented if it is negative. A real number takes its eight bytes, the lowest first.

namespace xiga {

struct ByteWriter {
  std::vector<std::uint8_t> bytes;

  void byte(unsigned value) { bytes.push_back(static_cast<std::uint8_t>(value)); }

  void whole(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) byte(static_cast<unsigned>(value) | 0x80);
    byte(static_cast<unsigned>(value));
  }

  void with_sign(std::int64_t value) { whole(static_cast<std::uint64_t>(value < 0 ? ~(2 * value) : 2 * value)); }

  void real(double value) {
    for (int shift = 0; shift < 64; shift += 8)
      byte(static_cast<unsigned>(std::bit_cast<std::uint64_t>(value) >> shift));
  }
};

/// Whatever does not fit throws InputError with `fault`, which must outlive the reader.
class ByteReader {
 public:
  ByteReader(std::span<const std::uint8_t> bytes, const std::string& fault) : left_(bytes), fault_(fault) {}

  void require(bool holds) const {
    if (!holds) throw InputError(fault_);
  }

  bool is_at_end() const { return left_.empty(); }

  unsigned byte() {
    require(!left_.empty());
    const unsigned value = left_.front();
    left_ = left_.subspan(1);
    return value;
  }

  std::uint64_t whole() {
    std::uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      const std::uint64_t next = byte();
      require(shift < 64);
      value |= (next & 0x7f) << shift;
      if (next < 0x80) return value;
    }
  }

  /// A whole number that must be less than `end`.
  std::int64_t below(std::int64_t end) {
    const std::uint64_t value = whole();
    require(value < static_cast<std::uint64_t>(end));
    return static_cast<std::int64_t>(value);
  }

  /// `start` plus a number with a sign. The sum must lie from zero up to, but without, `end`.
  std::int64_t step_from(std::int64_t start, std::int64_t end) {
    const std::int64_t doubled = below(std::int64_t{1} << 62);
    const std::int64_t value = start + (doubled % 2 == 1 ? ~(doubled / 2) : doubled / 2);
    require(value >= 0 && value < end);
    return value;
  }

  /// It must be finite.
  double real() {
    std::uint64_t bits = 0;
    for (int shift = 0; shift < 64; shift += 8) bits |= std::uint64_t{byte()} << shift;
    require(std::isfinite(std::bit_cast<double>(bits)));
    return std::bit_cast<double>(bits);
  }

 private:
  std::span<const std::uint8_t> left_;
  const std::string& fault_;
};

}  // namespace xiga
