#pragma once

#include <string>
#include <vector>

namespace blinksweep::cli {

/// The drawing code, and an interpreter that can run it.
class PlotProcess {
 public:
  /// Throws SystemError, saying what each interpreter lacks.
  explicit PlotProcess(bool with_trace);

  /// Throws SystemError if it fails, after the drawing code has said why.
  void draw(const std::string& summary_json, const std::vector<std::string>& flags) const;

 private:
  std::string folder_;
  std::string python_;
};

}  // namespace blinksweep::cli
