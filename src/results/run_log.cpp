#include "blinksweep/results/run_log.hpp"

#include <chrono>

#include "blinksweep/support/lookup.hpp"

namespace blinksweep::results {
namespace {

constexpr std::size_t spare_rows = 128;
constexpr std::size_t text_length = 64;

}  // namespace

double unix_time() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

void RunLog::create(const store::File& file, const std::vector<RunEntry>& entries) {
  const store::Group group = file.create_group("runs");
  const store::Shape shape{entries.size() + spare_rows};
  group.put_dimension("run", shape[0], "run; rows with 0 ranks are unused");
  const auto label = [&](const store::Dataset& dataset, const char* units, const char* long_name) {
    dataset.label(units, long_name, group, {"run"});
  };
  label(group.create("started", store::Element::float64, shape), "s", "start, since 1970 UTC");
  label(group.create("ended", store::Element::float64, shape), "s", "end; NaN if it was killed");
  label(group.create("ranks", store::Element::int64, shape), "", "MPI ranks");
  label(group.create("threads", store::Element::int64, shape), "", "threads of the first rank");
  label(group.create_texts("instruction_set", text_length, shape), "", "of the first rank");
  label(group.create_texts("program", text_length, shape), "", "version and commit");

  const RunLog log(file);
  for (std::size_t row = 0; row < entries.size(); ++row) log.write(row, entries[row]);
}

std::vector<RunEntry> RunLog::entries() const {
  const auto ranks = group_.dataset("ranks").read<std::int64_t>();
  const auto column = [&](const char* name) { return group_.dataset(name, {ranks.size()}); };
  const auto started = column("started").read<double>();
  const auto ended = column("ended").read<double>();
  const auto threads = column("threads").read<std::int64_t>();
  const auto instruction_sets = column("instruction_set").read_texts();
  const auto programs = column("program").read_texts();
  std::vector<RunEntry> all;
  for (std::size_t row = 0; row < ranks.size() && ranks[row] > 0; ++row) {
    all.push_back(
        {started[row], ended[row], ranks[row], threads[row], instruction_sets[row], programs[row]});
  }
  return all;
}

bool RunLog::full() const { return !contains(group_.dataset("ranks").read<std::int64_t>(), 0); }

void RunLog::write(std::size_t row, const RunEntry& entry) const {
  group_.dataset("started").write_value(entry.started, {row});
  group_.dataset("ended").write_value(entry.ended, {row});
  group_.dataset("threads").write_value(entry.threads, {row});
  group_.dataset("instruction_set").write_texts({entry.instruction_set}, {row});
  group_.dataset("program").write_texts({entry.program}, {row});
  group_.dataset("ranks").write_value(entry.ranks, {row});  // last: it says that the row is in use
}

}  // namespace blinksweep::results
