#include "run/record_sink.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <filesystem>

#include "blinksweep/results/record.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/support/errors.hpp"

namespace blinksweep::run {

RecordSink::RecordSink(const RunRequest& request, double run_started) : request_(request) {
  const auto path = std::filesystem::weakly_canonical(request.results);
  std::error_code error;
  if (std::filesystem::exists(path, error)) {
    const results::ResultsFile file(path);
    if (!file.runs().empty() && file.runs().back().started == run_started) design_ = file.design();
  }
  if (design_.points() == 0) {
    throw SystemError(
        fmt::format("cannot see the {} that rank 0 wrote; put it on a file system that all nodes "
                    "share, or use --shard",
                    request.results.string()));
  }
  descriptor_ = std::make_unique<store::Descriptor>(path, O_WRONLY);
}

void RecordSink::open_together(FileAccess& access) {
  file_ = access.open();
  table_ = std::make_unique<store::RecordTable>(*file_, results::schema_of(design_, *file_));
}

void RecordSink::close_together() {
  table_.reset();
  file_->close();
  descriptor_->sync();
}

std::optional<std::vector<double>> RecordSink::take(std::size_t task, const TaskEnd& end) {
  if (end.failure.empty()) {
    table_->write(task, results::to_record(end.measurements, table_->schema()), end.seconds);
  } else {
    table_->write_failure(task, end.failure, end.seconds);
  }
  return std::nullopt;
}

void RecordSink::receive(std::size_t task, const std::vector<double>& /*numbers*/,
                         const std::string& failure) {
  request_.warn(fmt::format("{} failed: {}", design_.task_label(task), failure));
}

void RecordSink::commit() {
  table_->commit([&] { descriptor_->sync(); });
}

}  // namespace blinksweep::run
