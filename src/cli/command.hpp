#pragma once

#include <boost/program_options.hpp>
#include <functional>
#include <string>
#include <vector>

#include "blinksweep/model/trial_reuse.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"

namespace blinksweep::cli {

namespace options = boost::program_options;

enum ExitStatus : int { success = 0, failure = 1, bad_input = 2, stopped_early = 75 };

inline std::string draft_override() {
  return "draft.trials=" + std::to_string(model::recommended_draft_trials);
}

struct Arguments {
  std::vector<std::string> operands;
  options::variables_map flags;

  [[nodiscard]] bool has(const char* flag) const { return flags.count(flag) > 0; }
  [[nodiscard]] const std::string& text(const char* flag) const {
    return flags[flag].as<std::string>();
  }
  /// Those of --set, and the one that --draft stands for unless they say how many trials.
  [[nodiscard]] std::vector<std::string> overrides() const {
    std::vector<std::string> all;
    if (has("set")) all = flags["set"].as<std::vector<std::string>>();
    if (has("draft") && !sweepfile::overrides_parameter(all, "draft.trials"))
      all.push_back(draft_override());
    return all;
  }
};

struct Command {
  enum class Operands { none, one, several };

  std::string name;
  std::string operand;  // as the usage line shows it
  Operands operands = Operands::one;
  std::string purpose;
  std::string example;
  std::function<void(options::options_description_easy_init)> declare_options;
  std::function<ExitStatus(const Arguments&)> run;
  bool on_every_rank = false;  // otherwise only the first rank runs it
};

Command run_command();
Command fit_command();
Command plan_command();
Command status_command();
Command summary_command();
Command plot_command();
Command trace_command();
Command merge_command();
Command export_command();
Command params_command();
Command which_command();

/// A flag's value, left as text so that its own parser can say what is wrong with it.
inline options::typed_value<std::string>* text_value(const char* placeholder) {
  return options::value<std::string>()->value_name(placeholder);
}

inline options::typed_value<std::vector<std::string>>* overrides_value() {
  return options::value<std::vector<std::string>>()->value_name("NAME=VALUE");
}
inline constexpr const char* overrides_help =
    "change preset, seed, realizations, a parameter, axes.NAME=[...], derived.NAME, sample.count, "
    "fit.members, fit.evaluations or fit.check_realizations; may be repeated";

inline std::string draft_help() {
  return "approximate, at about ten times the speed; short for --set " + draft_override();
}

}  // namespace blinksweep::cli
