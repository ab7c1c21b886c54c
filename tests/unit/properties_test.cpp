#include <fmt/format.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/results/record.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

/// Seeded, unless RC_PARAMS asks for another seed or more cases.
template <class Property>
bool holds(Property property, int repeats = 1) {
  setenv("RC_PARAMS", "seed=20061493", 0);
  return rc::check([&] {
    for (int i = 0; i < repeats; ++i) property();
  });
}

std::size_t below(std::size_t end) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, end));
}

/// Near the preset's value, so that most sweeps are free of conflicts and their files are small.
std::string some_value(const model::ParameterKey& info) {
  if (info.row->kind == model::ValueKind::choice)
    return info.row->choices[below(info.row->choices.size())];
  const double step = info.row->kind == model::ValueKind::count
                          ? 1
                          : std::max(1e-6, std::abs(info.row->standard)) / 7;
  return info.text(
      std::min(info.row->maximum, info.row->standard + step * static_cast<double>(below(4))));
}

design::Sweep some_sweep() {
  const auto& table = model::plain_parameters();
  std::array<std::vector<std::string>, 3> sections;  // parameters, axes, one listed point
  std::set<std::size_t> used;
  for (std::size_t i = below(8); i > 0; --i) {
    const std::size_t line = below(table.size());
    const std::size_t section = below(sections.size());
    if (!used.insert(line).second || sections[section].size() == 2) continue;
    const std::set values{some_value(table[line]), some_value(table[line])};
    sections[section].push_back(fmt::format(
        "{}: {}", table[line].name(),
        section == 1 ? '[' + join({values.begin(), values.end()}, ", ") + ']' : *values.begin()));
  }
  const std::string text = fmt::format(
      "preset: {} # \u00e9\nrealizations: {}\nparameters: {{{}}}\naxes: {{{}}}\npoints: [{{{}}}]\n",
      model::preset_names()[below(2)], 1 + below(3), join(sections[0], ", "),
      join(sections[1], ", "), join(sections[2], ", "));
  try {
    return sweepfile::parse_sweep(text, "made.yaml",
                                  {fmt::format("seed={}", *rc::gen::arbitrary<std::uint64_t>())});
  } catch (const InputError&) {
    RC_DISCARD("its values conflict");
  }
}

TEST(Property, AnyValidSweepSurvivesBeingStoredAndReadBack) {
  const TemporaryFolder folder;
  EXPECT_TRUE(holds([&] {
    const design::Sweep sweep = some_sweep();
    const design::Design& design = sweep.design;
    const design::SweepSource& source = sweep.source;
    results::build_results_file(folder / "stored.h5", {design, {1, 3}, {source}}, {});
    const results::ResultsFile file(folder / "stored.h5");
    const design::Design& read = file.design();
    RC_ASSERT(read.preset == design.preset && read.seed == design.seed);
    RC_ASSERT(read.realizations == design.realizations && read.points() == design.points());
    const bool same_rest = read.axes == design.axes &&
                           file.header().sources == std::vector{source} &&
                           file.header().shard == design::Shard{1, 3};
    RC_ASSERT(same_rest);
    for (std::size_t point = 0; point < design.points(); ++point) {
      RC_ASSERT(model::values_of(read.parameters(point)) ==
                model::values_of(design.parameters(point)));
    }
  }));
}

TEST(Property, ShardsPartitionTheTasksEvenlyWhateverTheOrderOfThePoints) {
  EXPECT_TRUE(holds([] {
    design::Design design = some_sweep().design;
    design.realizations = 1 + below(20);
    design::Design reversed = design;
    std::reverse(reversed.rows.begin(), reversed.rows.end());
    ++reversed.realizations;

    const std::size_t count = 1 + below(30);
    std::vector<int> owners(design.tasks());
    for (std::size_t index = 0; index < count; ++index) {
      const auto tasks = design.tasks_of({index, count});
      const auto later = reversed.tasks_of({index, count});
      RC_ASSERT(tasks.size() - design.tasks() / count <= 1U);
      for (const std::size_t task : tasks) {
        ++owners[task];
        const std::size_t same =
            reversed.task(design.points() - 1 - design.point_of(task), task % design.realizations);
        RC_ASSERT(std::count(later.begin(), later.end(), same) == 1);
      }
    }
    RC_ASSERT(owners == std::vector<int>(design.tasks(), 1));
  }));
}

std::string mutated(std::string text) {
  const std::vector<std::string> pieces{":",
                                        ",",
                                        "-",
                                        "[",
                                        "]",
                                        "{",
                                        "}",
                                        "\n",
                                        "  ",
                                        "\t",
                                        "&a ",
                                        "*a",
                                        "<<: ",
                                        "---\n",
                                        "? ",
                                        "!",
                                        "|",
                                        "\"",
                                        "'",
                                        "#",
                                        "0",
                                        "9",
                                        "1e999",
                                        ".nan",
                                        "-1",
                                        "~",
                                        ".",
                                        "\xFF",
                                        std::string(1, '\0'),
                                        "%YAML"};
  for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
    const std::size_t at = below(text.size() + 1);
    const std::array replacements{pieces[below(pieces.size())],
                                  text.substr(below(text.size() + 1), below(30)),
                                  std::string(1, *rc::gen::arbitrary<char>()), std::string()};
    text.replace(at, below(4), replacements[below(replacements.size())]);
  }
  return text;
}

TEST(Property, AnyMutationOfASweepFileGivesAPlanOrIsRefused) {
  const std::string sweep =
      "preset: calibrated\nseed: 1\nrealizations: 10\nparameters:\n  trials: 30\n  cs: "
      "{transient_rate: 100}\n"
      "axes:\n  isi: [250, 500]\n  p_c: {from: 0.003, to: 0.3, count: 3, scale: log}\n"
      "points:\n  - &a {us.rate: 5, wiring: fixed}\n  - {<<: *a, us.rate: 10}\n";
  int plans = 0;
  int refusals = 0;
  EXPECT_TRUE(holds(
      [&] {
        const std::string text = mutated(sweep);
        RC_LOG() << text;
        try {
          const design::Design design = sweepfile::parse_sweep(text, "mutant.yaml", {}).design;
          RC_ASSERT(design.tasks() > 0U && run::largest_task_bytes(design) > 0 &&
                    run::record_bytes(design) > 0 && results::schema_of(design).bytes() > 0);
          ++plans;
        } catch (const InputError& error) {
          RC_ASSERT(std::string(error.what()).find("mutant.yaml:") != std::string::npos);
          ++refusals;
        }
      },
      40));
  EXPECT_GT(plans, 50);
  EXPECT_GT(refusals, 50);
}

}  // namespace
}  // namespace blinksweep::testing
