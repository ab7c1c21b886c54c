#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace blinksweep::model {

inline constexpr std::size_t cache_line = 64;

/// Aligns to a cache line. Large arrays ask for huge pages, which are contiguous in physical
/// memory: scattered small pages collide in an L2 cache that the granule state nearly fills.
template <class T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <class Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  static constexpr std::size_t huge_page = std::size_t{2} << 20U;

  static constexpr std::size_t max_size() { return (std::size_t{1} << 56U) / sizeof(T); }

  static std::size_t alignment(std::size_t count) {
    return count * sizeof(T) >= huge_page / 4 ? huge_page : cache_line;
  }

  T* allocate(std::size_t count) {
    if (count > max_size()) throw std::bad_array_new_length();
    const std::size_t unit = alignment(count);
    const std::size_t bytes = (count * sizeof(T) + unit - 1) / unit * unit;
    void* memory = ::operator new (bytes, std::align_val_t{unit});
#ifdef MADV_HUGEPAGE
    if (unit == huge_page) madvise(memory, bytes, MADV_HUGEPAGE);  // only advice: it may fail
#endif
    return static_cast<T*>(memory);
  }

  void deallocate(T* memory, std::size_t count) {
    ::operator delete (memory, std::align_val_t{alignment(count)});
  }

  bool operator==(const AlignedAllocator&) const = default;
};

template <class T>
using AlignedArray = std::vector<T, AlignedAllocator<T>>;

}  // namespace blinksweep::model
