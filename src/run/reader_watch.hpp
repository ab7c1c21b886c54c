#pragma once

#include <filesystem>
#include <future>

#include "blinksweep/run/run.hpp"
#include "blinksweep/store/disk.hpp"

namespace blinksweep::run {

/// On NFS, MPI-IO waits inside a write for as long as a reader holds its lock, and hears no signal.
/// So a thread reports such a reader, and ends the process if a stop is held up by one.
class ReaderWatch {
 public:
  ReaderWatch(const std::filesystem::path& file, const RunRequest& request, bool first_rank);
  ReaderWatch(const ReaderWatch&) = delete;
  ReaderWatch& operator=(const ReaderWatch&) = delete;
  ~ReaderWatch() { finish_.set_value(); }

 private:
  void watch(const std::future<void>& finished) const;
  [[nodiscard]] const char* stop_reason() const;

  store::Descriptor file_;
  const RunRequest& request_;
  bool first_rank_;
  std::promise<void> finish_;
  std::future<void> thread_;  // last, so that it is joined first
};

}  // namespace blinksweep::run
