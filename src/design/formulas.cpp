#include "blinksweep/design/formulas.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>
#include <utility>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::design {
namespace {

using model::ParameterKey;

const std::string name_characters = "abcdefghijklmnopqrstuvwxyz0123456789_.";

/// Without the error of binary arithmetic, by which 100 * 0.29 lies below 29. A difference such as
/// 100 * 0.29 - 29 keeps that error, so a value below 1 gets no more decimals than 1 has.
double without_noise(double value) {
  if (std::abs(value) < 1) return std::round(value * 1e11) / 1e11;
  return std::abs(value) < 1e11 ? to_twelve_digits(value) : value;
}

/// Our own list, since muparser's differs between its versions: `log` once had base 10.
const std::map<std::string, double (*)(double)>& functions() {
  static const std::map<std::string, double (*)(double)> all{
      {"abs", [](double x) { return std::abs(x); }},
      {"ceil", [](double x) { return std::ceil(without_noise(x)); }},
      {"cos", [](double x) { return std::cos(x); }},
      {"exp", [](double x) { return std::exp(x); }},
      {"floor", [](double x) { return std::floor(without_noise(x)); }},
      {"ln", [](double x) { return std::log(x); }},
      {"log", [](double x) { return std::log(x); }},
      {"log10", [](double x) { return std::log10(x); }},
      {"log2", [](double x) { return std::log2(x); }},
      {"round", [](double x) { return std::round(without_noise(x)); }},
      {"sin", [](double x) { return std::sin(x); }},
      {"sqrt", [](double x) { return std::sqrt(x < 0 ? without_noise(x) : x); }},
      {"tanh", [](double x) { return std::tanh(x); }}};
  return all;
}

/// An undefined argument is passed on, not hidden.
template <class Before>
double extreme(const double* values, int count) {
  return std::accumulate(values + 1, values + count, values[0], [](double best, double value) {
    return std::isnan(value) || Before()(value, best) ? value : best;
  });
}

void set_up(mu::Parser& parser) {
  parser.DefineNameChars(name_characters.c_str());
  parser.EnableOptimizer(false);  // it reorders arithmetic, differently in each version
  parser.ClearConst();
  parser.DefineConst("pi", std::numbers::pi);
  parser.ClearFun();
  for (const auto& [name, function] : functions()) parser.DefineFun(name, function);
  parser.DefineFun("min", extreme<std::less<>>);
  parser.DefineFun("max", extreme<std::greater<>>);
}

void round_exactly(mu::Parser& parser) {
  parser.DefineFun(
      "ceil", +[](double x) { return std::ceil(x); });
  parser.DefineFun(
      "floor", +[](double x) { return std::floor(x); });
  parser.DefineFun(
      "round", +[](double x) { return std::round(x); });
}

/// muparser takes no space between a function and its bracket. Moving the space inside keeps the
/// positions in its messages.
std::string for_parser(std::string text) {
  for (auto at = text.find(" ("); at != std::string::npos; at = text.find(" (", at + 1)) {
    const std::size_t before = text.find_last_not_of(' ', at);
    if (before != std::string::npos && name_characters.find(text[before]) != std::string::npos)
      std::swap(text[before + 1], text[at + 1]);
  }
  return text;
}

std::string without_spaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

[[noreturn]] void refuse_syntax(const Formula& formula, const std::string& cause) {
  std::vector<std::string> names;
  for (const auto& [name, function] : functions()) names.push_back(name);
  throw FormulaError(
      formula.parameter,
      fmt::format("the formula cannot be read ({}); use numbers, parameters, + - * / ^, brackets, "
                  "pi, and the functions {}, min and max",
                  cause, join(names, ", ")));
}

ParameterKey input_named(const std::string& name, const Formula& formula) {
  const auto found = model::find_parameter(name);
  if (!found) {
    throw FormulaError(formula.parameter, fmt::format("unknown name '{}' in the formula{}", name,
                                                      model::advice_on_unknown(name)));
  }
  const ParameterKey& input = *found;
  if (input.is_choice()) {
    throw FormulaError(formula.parameter, name + " is a choice, and a formula takes only numbers");
  }
  return input;
}

std::string fault_of(const model::ParameterKey& parameter, double value) {
  if (!std::isfinite(value)) return "a value that is not finite";
  if (parameter.allows(value)) return "";
  if (!parameter.in_range(value)) {
    return fmt::format("{}, which is out of its range of {}", exact_text(value),
                       parameter.allowed());
  }
  return exact_text(value) + ", which is no whole number; put it in round()";
}

}  // namespace

bool Formula::operator==(const Formula& other) const {
  return parameter == other.parameter && without_spaces(text) == without_spaces(other.text);
}

bool is_same_result(double result, double value) {
  return std::abs(result - value) <= 1e-9 * std::abs(value);
}

std::vector<ParameterKey> inputs_of(const Formula& formula) {
  const std::string& text = formula.text;
  if (formula.parameter.is_choice())
    throw FormulaError(formula.parameter, "a choice cannot be derived; set it under parameters");
  if (text.find("**") != std::string::npos) refuse_syntax(formula, "a power is written with ^");
  if (const auto odd = text.find_first_not_of(name_characters + "+-*/^(), ");
      odd != std::string::npos) {
    const bool printable = text[odd] > ' ' && text[odd] <= '~';
    refuse_syntax(formula, printable ? fmt::format("it has a '{}'", text[odd])
                                     : "it has a character that is not plain ASCII");
  }
  try {
    mu::Parser parser;
    set_up(parser);
    parser.SetExpr(for_parser(text));
    std::vector<ParameterKey> inputs;
    for (const auto& [name, place] : parser.GetUsedVar())
      inputs.push_back(input_named(name, formula));

    double any = 1;
    for (const ParameterKey& input : inputs) parser.DefineVar(input.name(), &any);
    int results = 0;
    parser.Eval(results);
    if (results != 1) refuse_syntax(formula, "it has a stray comma; decimals take a point");
    return inputs;
  } catch (const mu::ParserError& error) {
    std::string cause = lower_case(error.GetMsg());
    if (cause.ends_with('.')) cause.pop_back();
    refuse_syntax(formula, cause);
  }
}

struct Formulas::Compiled {
  Compiled(const Formula& formula, Rounding rounding)
      : parameter(formula.parameter), inputs(inputs_of(formula)), values(inputs.size()) {
    set_up(parser);
    if (rounding == Rounding::exact) round_exactly(parser);
    for (std::size_t i = 0; i < inputs.size(); ++i) parser.DefineVar(inputs[i].name(), &values[i]);
    parser.SetExpr(for_parser(formula.text));
  }

  ParameterKey parameter;
  std::vector<ParameterKey> inputs;
  std::vector<double> values;  // of the inputs; the parser points to them
  mu::Parser parser;
};

Formulas::Formulas(const std::vector<Formula>& formulas, Rounding rounding) {
  std::map<ParameterKey, const Formula*> waiting;
  for (const Formula& formula : formulas) waiting[formula.parameter] = &formula;
  std::vector<std::string> path;
  const std::function<void(const ParameterKey&)> add = [&](const ParameterKey& parameter) {
    if (!waiting.contains(parameter)) return;
    const auto earlier = std::ranges::find(path, parameter.name());
    if (earlier != path.end()) {
      throw FormulaError(
          parameter,
          fmt::format("the formulas form a cycle, {} -> {}; give one of them a value instead",
                      join({earlier, path.end()}, " -> "), parameter.name()));
    }
    path.push_back(parameter.name());
    auto compiled = std::make_unique<Compiled>(*waiting[parameter], rounding);
    for (const ParameterKey& input : compiled->inputs) {
      add(input);
      // A phase has from the point what it does not change.
      if (input.plain() != parameter) add(input.plain());
    }
    path.pop_back();
    waiting.erase(parameter);
    in_order_.push_back(std::move(compiled));
  };
  for (const Formula& formula : formulas) add(formula.parameter);
}

Formulas::~Formulas() = default;

void Formulas::apply(model::Parameters& parameters) const {
  for (const auto& formula : in_order_) {
    std::transform(formula->inputs.begin(), formula->inputs.end(), formula->values.begin(),
                   [&](const ParameterKey& input) { return input.get(parameters); });
    const model::ParameterKey& parameter = formula->parameter;
    double value = formula->parser.Eval() + 0.0;  // adding 0 turns -0 into 0
    // Rounding may have put it a hair beside a whole number, or past the end of its range.
    if (std::isfinite(value) && !parameter.allows(value)) value = to_twelve_digits(value);
    if (!parameter.allows(value) && parameter.allows(without_noise(value)))
      value = without_noise(value) + 0.0;
    if (const std::string fault = fault_of(parameter, value); !fault.empty())
      throw FormulaError(parameter, "the formula gives " + fault);
    parameter.set(parameters, value);
  }
}

}  // namespace blinksweep::design
