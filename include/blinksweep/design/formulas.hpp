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

  bool operator==(const Formula&) const = default;
};

/// What is wrong with the formula of one parameter.
struct FormulaError : std::runtime_error {
  FormulaError(const model::ParameterKey& of, const std::string& cause)
      : std::runtime_error(of.name() + ": " + cause), parameter(of) {}

  model::ParameterKey parameter;
};

/// The parameters that a formula uses. Throws FormulaError if it cannot be read.
std::vector<model::ParameterKey> inputs_of(const Formula& formula);

/// Formulas that may use one another, in any order.
class Formulas {
 public:
  /// Throws FormulaError, also for a cycle.
  explicit Formulas(const std::vector<Formula>& formulas);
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
