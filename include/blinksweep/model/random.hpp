#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace blinksweep::model {

/// Names one realization's randomness.
struct Seed {
  std::uint64_t value = 0;
  std::uint32_t realization = 0;
};

/// Part of the generator's key. Append only: the numbers decide every stored result.
enum class Purpose : std::uint32_t {
  golgi_contacts,
  fibre_contacts,
  initial_potentials,
  granule_input,
  nucleus_input,
  puff,
  bootstrap,
  trace_sample,
  puff_presence,
  nucleus_fibres,
  draft_order,
  interval,
};

/// Threefry-4x32-20, keyed by seed, realization and purpose. It has no state: a word depends only
/// on the key, its place, its step and its index, so no split of the work can change it.
class RandomSource {
 public:
  /// Words come in batches of this many, which fill the widest vectors.
  static constexpr std::size_t batch = 64;

  RandomSource(Seed seed, Purpose purpose) : seed_(seed), purpose_(purpose) {}

  /// Writes whole batches, starting with batch number `first_batch`.
  void fill(std::uint32_t place, std::uint32_t step, std::size_t first_batch,
            std::span<std::uint32_t> words) const;

  /// The first `count` words.
  [[nodiscard]] std::vector<std::uint32_t> words(std::uint32_t place, std::uint32_t step,
                                                 std::size_t count) const;

  /// The first word.
  [[nodiscard]] std::uint32_t word(std::uint32_t place, std::uint32_t step) const;

  /// The first word of each of `batch` steps, from `first_step` on.
  void first_words(std::uint32_t place, std::uint32_t first_step,
                   std::span<std::uint32_t, batch> words) const;

  static constexpr std::size_t whole_batches(std::size_t count) {
    return (count + batch - 1) / batch * batch;
  }

 private:
  Seed seed_;
  Purpose purpose_;
};

/// Uniform in (0, 1).
inline double to_uniform(std::uint32_t word) { return (word + 0.5) * 0x1p-32; }

/// Uniform in 0 ... count - 1.
inline std::uint32_t to_index(std::uint32_t word, std::uint32_t count) {
  return static_cast<std::uint32_t>((std::uint64_t{word} * count) >> 32U);
}

}  // namespace blinksweep::model
