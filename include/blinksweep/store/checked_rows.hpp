#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "blinksweep/store/hdf5.hpp"

namespace blinksweep::store {

/// zlib's CRC-32, and CRC-64/XZ.
enum class Crc { crc32, crc64 };

std::uint64_t checksum_of(Crc crc, const std::vector<std::span<const std::byte>>& parts);

/// A longer reason for failing is cut to this.
inline constexpr std::size_t failure_length = 320;

/// A row for each task, across some datasets of numbers, with `tasks/failure` and `tasks/checksum`.
/// The checksum is written last, so a kill spoils at most the row that was being written.
template <class Number>
class CheckedRows {
 public:
  /// A slice of each dataset. One that is empty is not stored.
  using Row = std::vector<std::vector<Number>>;
  /// Says which task it is. The checksum starts with it, so a row in the wrong place does not pass.
  using Identity = std::span<const std::uint64_t>;

  /// Makes the two datasets. `dimensions` are paths in the file.
  static void create(const File& file, const std::vector<std::string>& dimensions, Crc crc,
                     const std::string& checksum_meaning);
  /// A dataset's name, and the shape of one row's slice of it.
  using Column = std::pair<std::string, Shape>;
  CheckedRows(const File& file, const Shape& rows, const std::vector<Column>& columns, Crc crc);

  /// The checksum covers the identity, the row, and then `text`.
  void write(const Shape& at, Identity identity, const Row& row, std::string_view text = {}) const;
  /// Fills the slices of `row` that are not empty. Returns nothing if they fail the checksum.
  [[nodiscard]] std::optional<Row> read(const Shape& at, Identity identity, Row row,
                                        std::string_view text = {}) const;

  void write_failure(const Shape& at, const std::string& reason) const {
    failure_.write_texts({reason}, at);
  }
  [[nodiscard]] std::string failure(const Shape& at) const {
    return failure_.read_texts(at).front();
  }
  /// Of all rows. It is 0 where none was written.
  [[nodiscard]] std::vector<std::uint64_t> checksums() const {
    return checksum_.read<std::uint64_t>();
  }

 private:
  [[nodiscard]] std::uint64_t checksum(Identity identity, const Row& row,
                                       std::string_view text) const;

  std::vector<Dataset> columns_;
  Dataset checksum_, failure_;
  Crc crc_;
};

extern template class CheckedRows<float>;
extern template class CheckedRows<double>;

}  // namespace blinksweep::store
