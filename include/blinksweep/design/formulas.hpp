#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "blinksweep/model/parameter_key.hpp"

namespace blinksweep::design {

/// A parameter that is worked out from others.
struct Formula {
  model::ParameterKey parameter;
  std::string text;

  /// Spacing makes no difference.
  bool operator==(const Formula& other) const;
};

/// What is wrong with the formula of one parameter.
struct FormulaError : std::runtime_error {
  FormulaError(const model::ParameterKey& of, const std::string& cause)
      : std::runtime_error(of.name() + ": " + cause), parameter(of) {}

  model::ParameterKey parameter;
};

/// The parameters that a formula uses. Throws FormulaError if it cannot be read.
std::vector<model::ParameterKey> inputs_of(const Formula& formula);

/// Whether a formula gave this value. Looser than 12 digits, to which only its inputs agree.
bool is_same_result(double result, double value);

/// Formulas that may use one another, in any order.
class Formulas {
 public:
  /// How floor, ceil and round take their argument. Earlier releases took it exactly.
  enum class Rounding { twelve_digits, exact };

  /// Throws FormulaError, also for a cycle.
  explicit Formulas(const std::vector<Formula>& formulas,
                    Rounding rounding = Rounding::twelve_digits);
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;
  ~Formulas();

  /// Sets every derived parameter. Throws FormulaError for a value that it does not allow.
  void apply(model::Parameters& parameters) const;

 private:
  struct Compiled;
  std::vector<std::unique_ptr<Compiled>> in_order_;
};

}  // namespace blinksweep::design
