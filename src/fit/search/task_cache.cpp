#include "blinksweep/fit/search/task_cache.hpp"

#include <fmt/format.h>

#include <set>
#include <span>
#include <utility>

#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/store/checked_rows.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::fit {

std::uint64_t task_key(const model::Parameters& parameters, std::size_t realization) {
  std::set<std::string> lines;  // sorted, so that the table's order does not matter
  for (const model::ParameterKey& key : model::every_parameter(parameters)) {
    const double value = key.get(parameters);
    const double usual = key.is_plain() ? key.row->standard : key.plain().get(parameters);
    if (value == usual && key.turn == 0) continue;
    lines.insert(key.is_choice() ? fmt::format("{}={}\n", key.name(), key.text(value))
                                 : fmt::format("{}={:.16e}\n", key.name(), value));
  }
  lines.insert(fmt::format("#{}\n", realization));
  const std::string text = join({lines.begin(), lines.end()}, "");
  return store::checksum_of(store::Crc::crc64, {std::as_bytes(std::span(text))});
}

void TaskCache::add(TaskResult result) {
  if (places_.emplace(result.key, results_.size()).second) results_.push_back(std::move(result));
}

const TaskResult* TaskCache::find(std::uint64_t key) const {
  const auto found = places_.find(key);
  return found == places_.end() ? nullptr : &results_[found->second];
}

}  // namespace blinksweep::fit
