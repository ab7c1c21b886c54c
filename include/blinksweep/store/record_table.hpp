#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "blinksweep/store/checked_rows.hpp"

namespace blinksweep::store {

struct Dimension {
  std::string name;
  std::string units;
  std::string long_name;
  std::size_t size = 0;
  double first = 0;  // its labels are first, first + step ...
  double step = 1;
};

struct Field {
  std::string name;
  std::vector<std::string> dimensions;  // after point and realization
  std::string units;
  std::string long_name;
};

/// A task is a (point, realization), numbered point * realizations + realization.
struct Schema {
  std::size_t points = 0;
  std::size_t realizations = 0;
  std::vector<Dimension> dimensions;
  std::vector<Field> fields;

  [[nodiscard]] std::size_t tasks() const { return points * realizations; }
  /// Of one task's slice of a field.
  [[nodiscard]] Shape shape_of(const Field& field) const;
  [[nodiscard]] std::size_t record_size() const;
  /// What the table takes on disk.
  [[nodiscard]] double bytes() const;
};

/// One task's values: each field whole, in the schema's order. One that was not recorded is empty.
using Record = CheckedRows<float>::Row;

enum class Status : std::int8_t { pending = 0, done = 1, failed = 2 };

/// The records of a sweep, with each one's status, checksum, time and reason for failing. All of
/// it exists from the start at its full size, so ranks write tasks with no word to one another.
class RecordTable {
 public:
  /// Makes what has been written so far safe on disk.
  using Sync = std::function<void()>;

  static void create(const File& file, const Schema& schema);
  /// The fields that create() was given, in order.
  static std::vector<std::string> field_names(const File& file);
  RecordTable(const File& file, Schema schema);

  /// These leave the status as it was, until commit().
  void write(std::size_t task, const Record& record, double seconds);
  void write_failure(std::size_t task, const std::string& reason, double seconds);

  /// Marks the tasks written since the last commit. Statuses go last, after a sync, so that they
  /// never promise what is not on disk.
  void commit(const Sync& sync);

  void mark_pending(std::size_t task) const;

  [[nodiscard]] std::vector<Status> statuses() const { return status_.read<Status>(); }
  [[nodiscard]] std::vector<double> seconds() const { return seconds_.read<double>(); }
  [[nodiscard]] std::string failure(std::size_t task) const {
    return rows_.failure(position(task));
  }
  /// Empty if the values do not match their checksum.
  [[nodiscard]] std::optional<Record> read(std::size_t task) const;

  [[nodiscard]] const Schema& schema() const { return schema_; }

 private:
  [[nodiscard]] Shape position(std::size_t task) const {
    return {task / schema_.realizations, task % schema_.realizations};
  }
  [[nodiscard]] std::array<std::uint64_t, 2> identity(std::size_t task) const {
    return {position(task)[0], position(task)[1]};
  }
  void finish(std::size_t task, Status status, const std::string& reason, double seconds);

  Schema schema_;
  CheckedRows<float> rows_;
  std::vector<std::size_t> field_sizes_;
  Dataset status_, seconds_;
  std::optional<Dataset> recorded_;  // without it, every record has every field
  std::vector<std::pair<std::size_t, Status>> unmarked_;
};

}  // namespace blinksweep::store
