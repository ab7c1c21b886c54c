#include "sweepfile/listed_rows.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/table_rows.hpp"
#include "sweepfile/typos.hpp"

namespace blinksweep::sweepfile {
namespace {

class RowReader {
 public:
  RowReader(const YamlNode::Entry& block, const NameReader& names, SweepSettings& settings,
            Mistakes& mistakes)
      : block_(block),
        of_points_(block.key == "points"),
        names_(names),
        settings_(settings),
        listed_(of_points_ ? settings.points : settings.members),
        mistakes_(mistakes) {}

  void read_block() {
    const auto rows = read_rows(block_, "", mistakes_);
    if (!rows) return;
    if (rows->empty()) {
      const bool counts = !of_points_ && block_.value->kind == YamlNode::Kind::scalar;
      mistakes_.add(
          block_.place,
          fmt::format("{} is empty, or no list; write rows such as '- {}', or remove it{}",
                      block_.key, example(),
                      counts ? ". A number of members belongs under 'fit'" : ""));
    }
    for (const YamlNode::Pointer& row : *rows) read_row(*row);
  }

 private:
  [[nodiscard]] const char* noun() const { return of_points_ ? "point" : "member"; }
  [[nodiscard]] const char* example() const {
    return of_points_ ? "{p_c: 0.01, isi: 250}" : "{go_gr.weight: 77, mf_gr.weight: 7}";
  }

  void read_row(const YamlNode& node) {
    SweepSettings::ListedPoint row{node.kind == YamlNode::Kind::nothing ? block_.place
                                                                        : node.place};
    const std::size_t mistakes_before = mistakes_.count();
    if (node.kind != YamlNode::Kind::map) {
      const std::string typo = missing_space(node.text);
      mistakes_.add(
          row.place,
          typo.empty() ? fmt::format("a {} is names with values; write it as {}", noun(), example())
                       : typo);
    }
    NameReader names(mistakes_);
    for (const YamlNode::Entry& cell : node.entries) {
      if (cell.key != design::member_key().name()) {
        names.walk(cell, [&](const auto& key, const auto& typed) { read_cell(key, typed, row); });
      } else if (!of_points_) {
        mistakes_.add(cell.place, "members are numbered by their order, from 0; remove 'member'");
      } else if (names.is_first(cell)) {
        row.member = read_value(design::member_key(), *cell.value, cell.place, mistakes_);
      }
    }
    if (node.kind == YamlNode::Kind::map && mistakes_.count() == mistakes_before) {
      listed_.rows.push_back(std::move(row));
    } else {
      settings_.doubtful.insert(block_.key);
    }
  }

  void read_cell(const model::ParameterKey& parameter, const YamlNode::Entry& cell,
                 SweepSettings::ListedPoint& row) {
    std::optional<Value> value;
    if (cell.value->kind == YamlNode::Kind::list || cell.value->kind == YamlNode::Kind::map) {
      mistakes_.add(cell.place,
                    fmt::format("{} takes one value in each {}; write {} as rows, or as plain "
                                "lists of equal length with no '-' before their names, as pandas' "
                                "to_dict('list') does. Only axes give every combination",
                                parameter.name(), noun(), block_.key));
    } else {
      value = read_value(parameter, *cell.value, cell.place, mistakes_);
    }
    if (!value) settings_.doubtful.insert(parameter.name());
    if (!value || !names_.may_vary(parameter, cell.place)) return;
    row.values[parameter] = *value;
    add_if_new(listed_.columns, parameter);
  }

  const YamlNode::Entry& block_;
  bool of_points_;
  const NameReader& names_;
  SweepSettings& settings_;
  SweepSettings::Listed& listed_;
  Mistakes& mistakes_;
};

}  // namespace

void read_listed_rows(const YamlNode::Entry& block, const NameReader& names,
                      SweepSettings& settings, Mistakes& mistakes) {
  RowReader(block, names, settings, mistakes).read_block();
}

void read_as_axes(const YamlNode::Entry& block, SweepSettings& settings, Mistakes& mistakes) {
  const bool is_list = block.value->kind == YamlNode::Kind::list;
  for (const YamlNode::Pointer& item : is_list ? block.value->items : std::vector{block.value}) {
    const std::string name = lower_case(item->text);
    if (const auto parameter = model::find_parameter(name)) {
      settings.as_axes.emplace_back(*parameter, block.place);
    } else {
      mistakes.add(block.place,
                   fmt::format("as_axes lists columns of points, and has the unknown name {}{}",
                               in_quotes(name), model::advice_on_unknown(name)));
    }
  }
}

void check_as_axes(const SweepSettings& settings, Mistakes& mistakes) {
  for (const auto& [parameter, place] : settings.as_axes) {
    if (contains(settings.points.columns, parameter) || settings.doubtful.contains("points"))
      continue;
    mistakes.add(place, fmt::format("as_axes names {}, which is no column of points; remove it",
                                    parameter.name()));
  }
}

}  // namespace blinksweep::sweepfile
