#include "blinksweep/fit/search/search.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "blinksweep/support/lookup.hpp"
#include "fit/search/root_search.hpp"

namespace blinksweep::fit {
namespace {

/// Every target is then met with nine tenths of its `within` to spare, for the unseen realizations.
constexpr double negligible_loss = 0.01;
/// A root search that has met its target by then is chasing noise.
constexpr std::size_t enough_for_a_root = 12;
/// So many generations with nothing new in them show that few values exist, and all are tried.
constexpr int most_repeated_generations = 100;
/// Outside the ranges a candidate is the same as at their edge, so this draws the search back in.
constexpr double outside_penalty = 10;
/// Between the numbers of two searches' first descents, which give them their seeds and centres.
constexpr std::size_t descents_apart = 100'003;

}  // namespace

Search::Search(design::FitStage stage, std::uint64_t seed, std::size_t number, StageFit& fit)
    : stage_(std::move(stage)), seed_(seed), number_(number), fit_(fit) {
  choose();
}

void Search::take(const std::vector<Evaluation>& evaluations) {
  for (const Evaluation& evaluation : evaluations) {
    tried_[evaluation.candidate] = fit_.history().size();
    fit_.add(evaluation);
  }
  choose();
}

void Search::choose() {
  wanted_.clear();
  if (good_enough() || tried_.size() >= stage_.evaluations) return;
  want(stage_.first_candidate());
  if (stage_.seeks_a_root() && !descent_) {
    want_toward_root();
    if (!wanted_.empty()) return;
  }
  for (int repeated = 0; repeated < most_repeated_generations; ++repeated) {
    if (!descent_) start_descent();
    const std::vector<CmaEs::Point> generation = descent_->ask();
    for (const CmaEs::Point& shares : generation) want(candidate_at(shares));
    if (!wanted_.empty()) return;
    finish_generation(generation);
  }
}

bool Search::good_enough() const {
  if (fit_.best() == nullptr) return false;
  const bool long_enough = stage_.seeks_a_root() && tried_.size() >= enough_for_a_root;
  return fit_.best()->loss <= (long_enough ? 1 : negligible_loss);
}

const Evaluation* Search::find(const Candidate& candidate) const {
  const auto found = tried_.find(candidate);
  return found == tried_.end() ? nullptr : &fit_.history()[found->second];
}

Candidate Search::candidate_at(const CmaEs::Point& shares) const {
  Candidate candidate;
  for (std::size_t i = 0; i < shares.size(); ++i) candidate.push_back(stage_.vary[i].at(shares[i]));
  return candidate;
}

void Search::want(const Candidate& candidate) {
  if (tried_.size() + wanted_.size() < stage_.evaluations && !tried_.contains(candidate) &&
      !contains(wanted_, candidate)) {
    wanted_.push_back(candidate);
  }
}

void Search::want_toward_root() {
  const auto excess = [&](double value) -> std::optional<double> {
    const Evaluation* evaluation = find({value});
    if (evaluation == nullptr) return std::nullopt;
    return stage_.targets.front().excess(evaluation->reached.front());
  };
  for (const double value : next_toward_root(stage_.vary.front(), excess)) want({value});
}

void Search::finish_generation(const std::vector<CmaEs::Point>& generation) {
  std::vector<double> fitness;
  ++generations_without_gain_;
  for (const CmaEs::Point& shares : generation) {
    const double badness = find(candidate_at(shares))->badness;
    if (badness < descent_best_) {
      descent_best_ = badness;
      generations_without_gain_ = 0;
    }
    fitness.push_back(badness);
    for (const double share : shares)
      fitness.back() += outside_penalty * std::pow(share - std::clamp(share, 0.0, 1.0), 2);
  }
  descent_->tell(fitness);
  // Hansen's measure of how long a descent may stall.
  if (generations_without_gain_ > 10 + 30 * stage_.vary.size() / generation.size()) start_descent();
}

/// The first starts from the best so far, and later ones from points spread over the ranges.
void Search::start_descent() {
  const std::size_t own_descent = number_ * descents_apart + descents_;
  CmaEs::Point centre;
  if (descents_ == 0) {
    const Candidate start =
        fit_.best() == nullptr ? stage_.first_candidate() : fit_.best()->candidate;
    for (std::size_t i = 0; i < start.size(); ++i)
      centre.push_back(stage_.vary[i].range.share_of(start[i]));
  } else {
    centre = design::sobol_point(stage_.vary.size(), own_descent);
  }
  descent_ = std::make_unique<CmaEs>(centre, stage_.population(),
                                     static_cast<unsigned>((seed_ ^ seed_ >> 32U) + own_descent));
  ++descents_;
  descent_best_ = HUGE_VAL;
  generations_without_gain_ = 0;
}

}  // namespace blinksweep::fit
