#include "blinksweep/measures/rank_regression.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

#include "blinksweep/measures/bootstrap.hpp"

namespace blinksweep::measures {
namespace {

using Matrix = std::vector<Series>;
using Sample = std::span<const std::size_t>;

constexpr std::uint32_t resamples = 1000;
/// Less of a variance than this is rounding.
constexpr double negligible = 1e-10;

Matrix ranks_of_each(const Matrix& all) {
  Matrix ranked;
  for (const Series& values : all) ranked.push_back(ranks_of(values));
  return ranked;
}

/// With mean 0 and length 1, or empty if all are tied. A point keeps its rank in a resample: new
/// ranks would add noise that an even design lacks, and pull strong correlations toward zero.
Series standard_ranks(const Series& ranked, Sample sample) {
  Series drawn;
  drawn.reserve(sample.size());
  for (const std::size_t point : sample) drawn.push_back(ranked[point]);
  return standardise(drawn) ? drawn : Series();
}

/// Of a correlation matrix, by Gauss-Jordan elimination, which needs no pivoting there.
std::optional<Matrix> inverse_of(Matrix matrix) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = matrix[k][k];
    if (pivot < negligible) return std::nullopt;
    matrix[k][k] = 1;
    for (double& entry : matrix[k]) entry /= pivot;
    for (std::size_t row = 0; row < matrix.size(); ++row) {
      if (row == k) continue;
      const double factor = matrix[row][k];
      matrix[row][k] = 0;
      for (std::size_t i = 0; i < matrix.size(); ++i) matrix[row][i] -= factor * matrix[k][i];
    }
  }
  return matrix;
}

/// An input that does not vary is uncorrelated with the others, and so leaves them alone.
Matrix correlations_of(const Matrix& ranks) {
  Matrix matrix(ranks.size(), Series(ranks.size()));
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    matrix[i][i] = 1;
    for (std::size_t j = 0; j < i && !ranks[i].empty(); ++j)
      matrix[i][j] = matrix[j][i] = dot(ranks[j], ranks[i]);
  }
  return matrix;
}

/// Writes each input's partial correlation, and then R squared.
void regress(const Matrix& inputs, const Matrix& inverse, const Series& output,
             std::span<double> results) {
  Series plain;
  for (const Series& input : inputs) plain.push_back(dot(input, output));
  Series slopes;
  for (const Series& row : inverse) slopes.push_back(dot(row, plain));
  results.back() = std::min(1.0, dot(slopes, plain));
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double explained = slopes[i] * slopes[i] / inverse[i][i];
    const double left_by_others = explained + 1 - results.back();
    if (inputs[i].empty() || left_by_others < negligible) continue;
    results[i] = std::copysign(std::sqrt(std::min(1.0, explained / left_by_others)), slopes[i]);
  }
}

}  // namespace

std::vector<RankRegression> regress_ranks(const std::vector<Series>& inputs,
                                          const std::vector<Series>& outputs, std::uint64_t seed) {
  const Matrix input_ranks = ranks_of_each(inputs);
  const Matrix output_ranks = ranks_of_each(outputs);
  const std::size_t width = inputs.size() + 1;
  const auto statistics = [&](Sample sample) {
    Series results(outputs.size() * width, undefined);
    if (sample.size() < inputs.size() + 2) return results;
    Matrix ranks;
    for (const Series& input : input_ranks) ranks.push_back(standard_ranks(input, sample));
    const std::optional<Matrix> inverse = inverse_of(correlations_of(ranks));
    if (!inverse) return results;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      const Series output = standard_ranks(output_ranks[i], sample);
      if (!output.empty())
        regress(ranks, *inverse, output, std::span(results).subspan(i * width, width));
    }
    return results;
  };

  const auto estimates = bootstrap(inputs.front().size(), seed, statistics, resamples);
  std::vector<RankRegression> regressions;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const auto own = std::span(estimates).subspan(i * width, width);
    RankRegression& regression = regressions.emplace_back();
    for (const Estimate& r : own.first(inputs.size()))
      regression.partial_r.push_back(correlation_bounds.limit(r));
    regression.r_squared = own.back().value;
  }
  return regressions;
}

}  // namespace blinksweep::measures
