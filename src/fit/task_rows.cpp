#include "fit/task_rows.hpp"

#include <cstdint>
#include <string>
#include <utility>

#include "blinksweep/support/errors.hpp"
#include "fit/checksum.hpp"
#include "fit/labelled.hpp"

namespace blinksweep::fit {
namespace {

std::uint64_t checksum_of(const TaskResult& result) {
  Checksum sum;
  sum.process_bytes(&result.key, sizeof result.key);
  if (result.failure.empty()) {
    sum.process_bytes(result.pool.data(), result.pool.size() * sizeof(double));
  } else {
    sum.process_bytes(result.failure.data(), result.failure.size());
  }
  return sum.checksum();
}

std::size_t extent(const store::Dataset& pools, std::size_t dimension) {
  const store::Shape shape = pools.shape();
  if (shape.size() != 2) throw SystemError("tasks/pool does not have the expected shape");
  return shape[dimension];
}

}  // namespace

void TaskRows::create(const store::File& file, std::size_t capacity, std::size_t width) {
  using store::Element;
  const store::Group group = file.create_group("tasks");
  create_dimension(group, "task", capacity, "finished simulations, and spare rows");
  create_dimension(group, "entry", width, "position in a task's pool");
  label(group.create("key", Element::uint64, {capacity}), group, {"task"},
        "CRC-64 of the task's parameters and realization");
  label(group.create("pool", Element::float64, {capacity, width}), group, {"task", "entry"},
        "the sums that the summary's measures are worked out from");
  label(group.create_texts("failure", failure_length, {capacity}), group, {"task"},
        "why the task failed");
  label(group.create("checksum", Element::uint64, {capacity}), group, {"task"},
        "CRC-64 of the row; 0 if it is spare");
}

double TaskRows::bytes(std::size_t capacity, std::size_t width) {
  return static_cast<double>(capacity * ((width + 3) * sizeof(double) + failure_length));
}

TaskRows::TaskRows(const store::File& file)
    : pools_(file.dataset("tasks/pool")),
      capacity_(extent(pools_, 0)),
      width_(extent(pools_, 1)),
      keys_(file.dataset("tasks/key", {capacity_})),
      failures_(file.dataset("tasks/failure", {capacity_})),
      checksums_(file.dataset("tasks/checksum", {capacity_})) {}

void TaskRows::write(std::size_t row, const TaskResult& result) const {
  TaskResult stored = result;
  if (stored.failure.empty()) {
    stored.pool.resize(width_);  // an older release had fewer measures
    pools_.write<double>(stored.pool, {row});
  } else {
    stored.failure = stored.failure.substr(0, failure_length);
    failures_.write_texts({stored.failure}, {row});
  }
  keys_.write_value(stored.key, {row});
  checksums_.write_value(checksum_of(stored), {row});
}

std::size_t TaskRows::read_into(TaskCache& cache) const {
  // The checksums first: a run may be writing, and it writes those last.
  const auto checksums = checksums_.read<std::uint64_t>();
  const auto keys = keys_.read<std::uint64_t>();
  const auto failures = failures_.read_texts();
  std::size_t damaged = 0;
  for (std::size_t row = 0; row < capacity_; ++row) {
    if (checksums[row] == 0) continue;
    TaskResult result{keys[row], {}, failures[row]};
    if (result.failure.empty()) result.pool = pools_.read<double>({row});
    if (checksum_of(result) == checksums[row]) {
      cache.add(std::move(result));
    } else {
      ++damaged;
    }
  }
  return damaged;
}

}  // namespace blinksweep::fit
