#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace xiga {

/// A short-lived array of reals, aligned for vectors. Its memory comes from a pool and goes back there, so inner loops
/// neither allocate nor clear what they are about to overwrite.
class Scratch {
 public:
  Scratch() = default;

  /// The entries are left as they were.
  explicit Scratch(std::size_t size) : size_(size) {
    if (!pool().empty()) {
      storage_ = std::move(pool().back());
      pool().pop_back();
    }
    if (storage_.size() < size + line) storage_.resize(size + line);
    data_ = storage_.data() + (line - reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(double) % line);
  }

  Scratch(std::size_t size, double value) : Scratch(size) { std::fill_n(data_, size, value); }
  Scratch(const Scratch& other) : Scratch(other.size_) { std::copy_n(other.data_, size_, data_); }
  Scratch(Scratch&& other) noexcept { swap(other); }

  Scratch& operator=(Scratch other) noexcept {
    swap(other);
    return *this;
  }

  ~Scratch() {
    if (!storage_.empty() && pool().size() < pool().capacity()) pool().push_back(std::move(storage_));
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  double* data() { return data_; }
  const double* data() const { return data_; }
  const double* begin() const { return data_; }
  const double* end() const { return data_ + size_; }
  double& operator[](std::size_t i) { return data_[i]; }
  double operator[](std::size_t i) const { return data_[i]; }

 private:
  static constexpr std::size_t line = 8;

  static std::vector<std::vector<double>>& pool() {
    static auto spare = [] {
      std::vector<std::vector<double>> arrays;
      arrays.reserve(64);
      return arrays;
    }();
    return spare;
  }

  void swap(Scratch& other) noexcept {
    storage_.swap(other.storage_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  std::vector<double> storage_;
  double* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace xiga
