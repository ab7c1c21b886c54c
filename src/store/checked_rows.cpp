#include "blinksweep/store/checked_rows.hpp"

#include <zlib.h>

#include <boost/crc.hpp>

namespace blinksweep::store {

std::uint64_t checksum_of(Crc crc, const std::vector<std::span<const std::byte>>& parts) {
  uLong narrow = 0;
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, UINT64_MAX, UINT64_MAX, true, true> wide;
  for (const auto bytes : parts) {
    if (crc == Crc::crc64) {
      wide.process_bytes(bytes.data(), bytes.size());
    } else if (!bytes.empty()) {  // zlib would start anew on a null pointer
      narrow = crc32_z(narrow, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    }
  }
  return crc == Crc::crc64 ? wide.checksum() : narrow;
}

template <class Number>
void CheckedRows<Number>::create(const File& file, const std::vector<std::string>& dimensions,
                                 Crc crc, const std::string& checksum_meaning) {
  Shape rows;
  for (const std::string& name : dimensions) rows.push_back(file.dataset(name).shape().at(0));
  file.create("tasks/checksum", crc == Crc::crc32 ? Element::uint32 : Element::uint64, rows)
      .label("", checksum_meaning, file, dimensions);
  file.create_texts("tasks/failure", failure_length, rows)
      .label("", "why the task failed", file, dimensions);
}

template <class Number>
CheckedRows<Number>::CheckedRows(const File& file, const Shape& rows,
                                 const std::vector<Column>& columns, Crc crc)
    : checksum_(file.dataset("tasks/checksum", rows)),
      failure_(file.dataset("tasks/failure", rows)),
      crc_(crc) {
  for (auto [name, shape] : columns) {
    shape.insert(shape.begin(), rows.begin(), rows.end());
    columns_.push_back(file.dataset(name, shape));
  }
}

template <class Number>
std::uint64_t CheckedRows<Number>::checksum(Identity identity, const Row& row,
                                            std::string_view text) const {
  std::vector<std::span<const std::byte>> parts{std::as_bytes(identity)};
  for (const std::vector<Number>& values : row) parts.push_back(std::as_bytes(std::span(values)));
  parts.push_back(std::as_bytes(std::span(text)));
  return checksum_of(crc_, parts);
}

template <class Number>
void CheckedRows<Number>::write(const Shape& at, Identity identity, const Row& row,
                                std::string_view text) const {
  for (std::size_t i = 0; i < row.size(); ++i) columns_.at(i).write(std::span(row[i]), at);
  const std::uint64_t sum = checksum(identity, row, text);
  // In the dataset's own type: MPI-IO then writes it as it is.
  if (crc_ == Crc::crc32) return checksum_.write_value(static_cast<std::uint32_t>(sum), at);
  checksum_.write_value(sum, at);
}

template <class Number>
auto CheckedRows<Number>::read(const Shape& at, Identity identity, Row row,
                               std::string_view text) const -> std::optional<Row> {
  for (std::size_t i = 0; i < row.size(); ++i) columns_.at(i).read_into(std::span(row[i]), at);
  std::uint64_t stored = 0;
  checksum_.read_into(std::span(&stored, 1), at);
  if (stored != checksum(identity, row, text)) return std::nullopt;
  return row;
}

template class CheckedRows<float>;
template class CheckedRows<double>;

}  // namespace blinksweep::store
