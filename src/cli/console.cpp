#include "cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <new>
#include <utility>

#include "blinksweep/support/environment.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/lost_output.hpp"

namespace blinksweep::cli {
namespace {

constexpr double longest_silence = 300;  // [s] in a log

/// mpirun gives its ranks a pipe and copies it to its own standard error, so that is the one to
/// ask.
bool on_terminal() {
  if (environment_variable("TERM") == "dumb") return false;
  if (engine::launch().launcher != engine::Launcher::mpirun) return isatty(STDERR_FILENO) != 0;
  std::error_code error;
  const std::string target =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), error).string();
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string progress_text(const engine::Progress& progress) {
  std::string text = fmt::format("{}%  {}/{} tasks", static_cast<int>(100 * progress.share),
                                 progress.done, progress.total);
  text += progress.note;
  if (progress.failed > 0) text += fmt::format(", {} failed", progress.failed);
  if (progress.seconds_left >= 0) {
    text += fmt::format(", {} left", duration_text(std::ceil(progress.seconds_left)));
  }
  return text;
}

}  // namespace

void inform(const std::string& message) {
  spare_mpirun_lost_output();
  std::cerr << message + '\n';
}

void warn(const std::string& message) { inform("warning: " + message); }
void report_error(const std::string& message) { inform("blinksweep: error: " + message); }

ExitStatus guarded(const std::function<ExitStatus()>& action, bool silent) {
  std::string message;
  ExitStatus status = failure;
  try {
    status = action();
    if (!std::cout.flush() && !reader_gone(STDOUT_FILENO)) {
      throw SystemError("cannot write to standard output");
    }
    return status;
  } catch (const InputError& error) {
    message = error.what();
    status = bad_input;
  } catch (const Interrupted& signal) {
    if (!silent) inform(fmt::format("stopped by {}; run the same command again", signal.what()));
    return stopped_early;
  } catch (const std::bad_alloc&) {
    message = "out of memory";
  } catch (const SystemError& error) {
    message = error.what();
    status = failure;
  } catch (const std::filesystem::filesystem_error& error) {
    message = fmt::format("{}: {}", error.path1().string(), error.code().message());
  } catch (const std::exception& error) {
    message = fmt::format("this is a bug in blinksweep: {}", error.what());
  }
  if (!silent) report_error(message);
  return status;
}

std::string shell_word(const std::string& text) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-./+,:@%=").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, plain)) return text;
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string& program_name() {
  static std::string name = "blinksweep";
  return name;
}

void ProgressDisplay::show(const engine::Progress& progress) {
  static const bool terminal = on_terminal();
  if (every_line_) {
    inform("progress: " + progress_text(progress));
  } else if (terminal) {
    constexpr std::size_t width = 28;
    const auto filled = static_cast<std::size_t>(std::clamp(progress.share, 0.0, 1.0) * width);
    const std::string line = fmt::format("[{}{}] {}", std::string(filled, '#'),
                                         std::string(width - filled, '-'), progress_text(progress));
    std::cerr << '\r' + line.substr(0, terminal_columns() - 1) + "\x1B[K";
    bar_shown_ = true;
  } else if (const double now = clock_.seconds(); now >= next_line_) {
    inform(progress_text(progress));
    next_line_ = now + std::min(now, longest_silence);
  }
}

void ProgressDisplay::clear() {
  if (std::exchange(bar_shown_, false)) std::cerr << "\r\x1B[K";
}

}  // namespace blinksweep::cli
