#include "blinksweep/model/instruction_set.hpp"

#include <fmt/format.h>

#include <cstdint>

#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/common/instruction_set.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

namespace blinksweep::model::HWY_NAMESPACE {

/// Reached by the same dispatch as the kernels, so it tells what they really run on.
std::int64_t running_target() { return HWY_TARGET; }

}  // namespace blinksweep::model::HWY_NAMESPACE

#if HWY_ONCE
namespace blinksweep::model {
namespace {

HWY_EXPORT(running_target);

std::string name_of_target(std::int64_t target) {
  if (target <= HWY_AVX3) return "avx512";
  if (target == HWY_AVX2) return "avx2";
  // What every processor of the kind has: plain C++, SSE2 or NEON, by Highway's version.
  if (target == HWY_STATIC_TARGET) return "portable";
  return lower_case(hwy::TargetName(target));
}

/// Asked once, before any override hides some of them.
const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> available_instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) {
    if (names.empty() || names.back() != name_of_target(target)) {
      names.push_back(name_of_target(target));
    }
  }
  return names;
}

std::string instruction_set() { return name_of_target(HWY_DYNAMIC_DISPATCH(running_target)()); }

void use_instruction_set(const std::string& name) {
  const std::string wanted = lower_case(name);
  for (const std::int64_t target : usable_targets()) {
    if (wanted == name_of_target(target) || wanted == lower_case(hwy::TargetName(target))) {
      hwy::SetSupportedTargetsForTest(target);
      hwy::GetChosenTarget().Update(target);
      return;
    }
  }
  throw InputError(fmt::format("the instruction set '{}' is not available here; choose from {}",
                               name, join(available_instruction_sets(), ", ")));
}

}  // namespace blinksweep::model
#endif
