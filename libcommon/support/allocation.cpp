// Large arrays ask for huge pages. Faulting in small ones costs as much as filling them, and Debian grants huge ones
// only on request. The sanitizers and the fuzzer, which is built with clang, bring their own allocator.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__clang__)

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

void* operator new(std::size_t size) {
  constexpr std::size_t page = 4096;
  constexpr std::size_t large = std::size_t{4} << 20;
  auto* memory = static_cast<char*>(std::malloc(size == 0 ? 1 : size));
  if (memory == nullptr) throw std::bad_alloc();
  if (size >= large) {
    const std::size_t before = reinterpret_cast<std::uintptr_t>(memory) % page;
    madvise(memory - before, size + before, MADV_HUGEPAGE);
  }
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

#endif
