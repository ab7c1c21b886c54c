#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace blinksweep::sweepfile {

/// Where something was typed: a line of the sweep file or of one of its tables, or an override.
struct Place {
  int line = 0;       // from 1; 0 for the file as a whole
  int override = -1;  // which one, if it is not in the file
  int table = -1;     // likewise

  bool operator==(const Place&) const = default;
};

/// Collects what is wrong with a sweep, so that one message can list it all.
class Mistakes {
 public:
  Mistakes(std::string file_name, std::vector<std::string> overrides)
      : file_name_(std::move(file_name)), overrides_(std::move(overrides)) {}

  void add(Place place, const std::string& message);
  /// For a mistake that leaves nothing worth checking.
  [[noreturn]] void give_up(Place place, const std::string& message);
  void throw_if_any();
  /// For what is no mistake, but may surprise.
  void note(Place place, const std::string& message);

  /// Returns the place of that file as a whole.
  Place add_table(const std::string& file_name);

  [[nodiscard]] std::size_t count() const { return found_.size(); }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// "line 4", "line 4 of points.csv", or "--set p_c=1".
  [[nodiscard]] std::string describe(Place place) const;

 private:
  [[noreturn]] void throw_all();
  [[nodiscard]] std::string located(Place place, const std::string& message) const;

  std::string file_name_;
  std::vector<std::string> overrides_;
  std::vector<std::string> table_names_;
  std::vector<std::pair<Place, std::string>> found_;
  std::vector<std::string> notes_;
};

/// The user's text in quotes, cut short and on one line.
std::string in_quotes(const std::string& text);

}  // namespace blinksweep::sweepfile
