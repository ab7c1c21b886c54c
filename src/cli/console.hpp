#pragma once

#include <functional>
#include <string>

#include "blinksweep/engine/dispatch.hpp"
#include "blinksweep/support/stopwatch.hpp"
#include "cli/command.hpp"

namespace blinksweep::cli {

// Results go to standard output; these go to standard error.
void inform(const std::string& message);
void warn(const std::string& message);
void report_error(const std::string& message);

/// The one place where exceptions become messages and exit statuses.
ExitStatus guarded(const std::function<ExitStatus()>& action, bool silent = false);

/// A path as it would be typed in a shell.
std::string shell_word(const std::string& text);

/// How to call this program from the user's shell.
std::string& program_name();

/// A bar on a terminal; in a log, plain lines that grow rarer as the run goes on.
class ProgressDisplay {
 public:
  /// For a program that reads them, `every_line` prints a plain line at each update.
  explicit ProgressDisplay(bool every_line) : every_line_(every_line) {}

  void show(const engine::Progress& progress);
  /// Takes the bar away, so that other text can follow.
  void clear();

 private:
  bool every_line_;
  Stopwatch clock_;
  double next_line_ = 5;  // [s]
  bool bar_shown_ = false;
};

}  // namespace blinksweep::cli
