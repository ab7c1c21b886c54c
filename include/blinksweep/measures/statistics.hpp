#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace blinksweep::measures {

/// Whatever is undefined is NaN, here and in the results file.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

using Series = std::vector<double>;

inline double ratio(double above, double below) { return below == 0 ? undefined : above / below; }

/// Running sums, which leave undefined values out. Sums of samples add to those of their union.
struct Moments {
  double count = 0;
  double sum = 0;
  double squares = 0;
  double positive = 0;

  void add(double value) {
    if (std::isnan(value)) return;
    *this += {1, value, value * value, value > 0 ? 1.0 : 0.0};
  }
  Moments& operator+=(const Moments& other) {
    count += other.count;
    sum += other.sum;
    squares += other.squares;
    positive += other.positive;
    return *this;
  }

  [[nodiscard]] double mean() const { return ratio(sum, count); }
  /// Of the values themselves: it divides by their count.
  [[nodiscard]] double deviation() const;
  /// V of Eq. 27. It keeps the sign of the mean.
  [[nodiscard]] double variety() const { return ratio(deviation(), mean()); }
  /// [degrees] From 0 to 180, with variety() as its tangent.
  [[nodiscard]] double angle() const;
};

template <class Range>
Moments moments_of(const Range& values) {
  Moments moments;
  for (const auto value : values) moments.add(value);
  return moments;
}

/// Adds value by value. An empty sum takes the term's length.
template <class Range>
void add_to(Series& sum, const Range& term) {
  sum.resize(term.size());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += term[i];
}

/// (maximum - minimum) / 2, over the defined values.
double modulation(std::span<const double> values);

/// Shifts and scales to mean 0 and length 1, so that dot products are correlations. Returns false,
/// and leaves zeros, if the values are all the same or one is undefined.
bool standardise(std::span<double> values);

double dot(std::span<const double> a, std::span<const double> b);
double pearson(Series a, Series b);
/// Of what is left of `a` and `b` by a straight line in `held`.
double partial_correlation(Series a, Series b, Series held);

/// atanh, kept finite at -1 and 1.
double fisher_z(double r);

/// Ties get the mean of their ranks.
Series ranks_of(const Series& values);
double spearman(const Series& a, const Series& b);

/// Interpolates linearly between the two nearest values. They may come in any order.
double quantile(Series values, double share);

}  // namespace blinksweep::measures
