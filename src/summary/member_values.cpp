#include "blinksweep/summary/member_values.hpp"

#include <algorithm>

#include "blinksweep/measures/point_statistics.hpp"

namespace blinksweep::summary {

design::Json member_values_json(const std::vector<design::Settings>& members) {
  design::Json json{{"members", members.size()},
                    {"names", design::Json::array()},
                    {"rank_correlations", design::Json::array()}};
  if (members.size() < measures::fewest_correlated_points) return json;
  std::vector<measures::Series> columns;
  for (const auto& setting : members.front()) {
    measures::Series column;
    for (const design::Settings& member : members) {
      const auto own =
          std::ranges::find(member, setting.first, &design::Settings::value_type::first);
      if (own != member.end()) column.push_back(own->second);
    }
    if (setting.first.is_choice() || column.size() < members.size()) continue;
    json["names"].push_back(setting.first.name());
    columns.push_back(column);
  }
  for (const measures::Series& column : columns) {
    measures::Series row;
    for (const measures::Series& other : columns) row.push_back(measures::spearman(column, other));
    json["rank_correlations"].push_back(row);
  }
  return json;
}

}  // namespace blinksweep::summary
