#include "blinksweep/design/range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <cmath>

#include "blinksweep/design/agreement.hpp"

namespace blinksweep::design {

double Range::at(double share, int digits) const {
  if (share <= 0) return from;
  if (share >= 1) return to;
  double value = logarithmic ? from * std::pow(to / from, share) : from + (to - from) * share;
  if (!logarithmic && std::abs(value) < 1e-13 * std::abs(to - from)) value = 0;
  const bool whole = parameter.row->kind == model::ValueKind::count;
  value = std::clamp(to_digits(value, whole ? 12 : digits), std::min(from, to), std::max(from, to));
  return whole ? std::round(value) : value;
}

double Range::share_of(double value) const {
  return logarithmic ? std::log(value / from) / std::log(to / from) : (value - from) / (to - from);
}

std::string Range::label() const {
  return fmt::format("{} from {} to {}{}", parameter.name(), parameter.text(from),
                     parameter.text(to), logarithmic ? " (log)" : "");
}

namespace {

std::vector<double> next_point(boost::random::sobol& sequence) {
  std::vector<double> point(sequence.dimension());
  for (double& share : point) share = std::ldexp(static_cast<double>(sequence()), -64);
  return point;
}

}  // namespace

std::vector<std::vector<double>> sobol_points(std::size_t dimensions, std::size_t count) {
  boost::random::sobol sequence(dimensions);
  std::vector<std::vector<double>> points;
  while (points.size() < count) points.push_back(next_point(sequence));
  return points;
}

std::vector<double> sobol_point(std::size_t dimensions, std::size_t number) {
  boost::random::sobol sequence(dimensions);
  sequence.discard(dimensions * number);
  return next_point(sequence);
}

}  // namespace blinksweep::design
