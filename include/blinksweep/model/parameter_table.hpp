#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

enum class ValueKind { real, count, choice };

/// The earliest stage that a parameter reaches. Nothing flows back to the stages before it.
enum class Affects { granular, readout, measures, summary };

/// One line of the table. Every value travels as a double; a choice is its index in `choices`.
struct ParameterInfo {
  std::string name;
  std::string unit;
  std::string meaning;
  ValueKind kind = ValueKind::real;
  double minimum = 0;
  double maximum = 0;
  std::vector<std::string> choices;
  /// Its value unless a preset changes it, and in a results file that is older than it.
  double standard = 0;
  Affects affects = Affects::granular;
  bool sweepable = true;
  /// A phase of a protocol may change it. Its part of the model must then read it in `change_to`.
  bool by_phase = false;
  std::size_t offset = 0;  // of the field in Parameters
};

const std::vector<ParameterInfo>& parameter_table();

Parameters standard_parameters();

/// Those of the parameters that first reach one stage.
std::vector<double> values_affecting(Affects stage, const Parameters& parameters);

}  // namespace blinksweep::model
