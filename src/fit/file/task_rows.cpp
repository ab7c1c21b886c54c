#include "fit/file/task_rows.hpp"

#include <cstdint>
#include <string>
#include <utility>

#include "blinksweep/support/errors.hpp"

namespace blinksweep::fit {
namespace {

std::size_t pool_extent(const store::File& file, std::size_t dimension) {
  const store::Shape shape = file.dataset("tasks/pool").shape();
  if (shape.size() != 2) throw SystemError("tasks/pool does not have the expected shape");
  return shape[dimension];
}

}  // namespace

void TaskRows::create(const store::File& file, std::size_t capacity, std::size_t width) {
  const store::Group group = file.create_group("tasks");
  group.put_dimension("task", capacity, "finished simulations, and spare rows");
  group.put_dimension("entry", width, "position in a task's pool");
  group.create("key", store::Element::uint64, {capacity})
      .label("", "CRC-64 of the task's parameters and realization", group, {"task"});
  group.create("pool", store::Element::float64, {capacity, width})
      .label("", "the sums that the summary's measures are worked out from", group,
             {"task", "entry"});
  store::CheckedRows<double>::create(file, {"tasks/task"}, store::Crc::crc64,
                                     "CRC-64 of the row; 0 if it is spare");
}

double TaskRows::bytes(std::size_t capacity, std::size_t width) {
  return static_cast<double>(capacity * ((width + 3) * sizeof(double) + store::failure_length));
}

TaskRows::TaskRows(const store::File& file)
    : capacity_(pool_extent(file, 0)),
      width_(pool_extent(file, 1)),
      keys_(file.dataset("tasks/key", {capacity_})),
      rows_(file, {capacity_}, {{"tasks/pool", {width_}}}, store::Crc::crc64) {}

void TaskRows::write(std::size_t row, const TaskResult& result) const {
  const std::string failure = result.failure.substr(0, store::failure_length);
  measures::Series pool = result.pool;
  pool.resize(failure.empty() ? width_ : 0);  // an older release had fewer measures
  if (!failure.empty()) rows_.write_failure({row}, failure);
  keys_.write_value(result.key, {row});
  rows_.write({row}, {&result.key, 1}, {pool}, failure);
}

std::size_t TaskRows::read_into(TaskCache& cache) const {
  // The checksums first: a fit may be writing, and it writes those last.
  const auto checksums = rows_.checksums();
  const auto keys = keys_.read<std::uint64_t>();
  std::size_t damaged = 0;
  for (std::size_t row = 0; row < capacity_; ++row) {
    if (checksums[row] == 0) continue;
    const std::string failure = rows_.failure({row});
    auto pool = rows_.read({row}, {&keys[row], 1}, {measures::Series(failure.empty() ? width_ : 0)},
                           failure);
    if (pool) cache.add({keys[row], std::move(pool->front()), failure});
    damaged += pool ? 0 : 1;
  }
  return damaged;
}

}  // namespace blinksweep::fit
