#include <exalin/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "kernel/registry.hpp"

namespace exalin::detail {
namespace {

using FeatureNames = std::set<std::string_view>;

// The set that the cap names, and all that it builds on.
FeatureNames within_cap(const std::vector<InstructionSet>& sets, std::string_view cap) {
  FeatureNames all;
  FeatureNames within{cap};
  for (auto set = sets.rbegin(); set != sets.rend(); ++set) {
    all.insert(set->own.name);
    if (within.contains(set->own.name)) within.insert(set->base);
  }
  if (cap.empty()) return all;
  if (all.contains(cap)) return within;
  throw InvalidArgument(fmt::format("EXALIN_ISA must be one of {}", fmt::join(all, ", ")));
}

FeatureNames unwanted_features(const std::vector<InstructionSet>& sets, std::string_view list) {
  FeatureNames optional;
  for (const InstructionSet& set : sets) {
    if (!set.base.empty()) optional.insert(set.own.name);
    for (const Feature& extension : set.extensions) optional.insert(extension.name);
  }
  FeatureNames unwanted;
  while (!list.empty()) {
    const std::string_view name = list.substr(0, list.find(','));
    if (!optional.contains(name)) {
      throw InvalidArgument(
          fmt::format("EXALIN_WITHOUT must list some of {}", fmt::join(optional, ", ")));
    }
    unwanted.insert(name);
    list.remove_prefix(std::min(name.size() + 1, list.size()));
  }
  return unwanted;
}

}  // namespace

std::vector<InstructionSet> usable_sets(std::vector<InstructionSet> sets,
                                        const std::function<bool(const Feature&)>& has,
                                        std::string_view cap, std::string_view without) {
  const FeatureNames allowed = within_cap(sets, cap);
  const FeatureNames unwanted = unwanted_features(sets, without);
  const auto is_missing = [&](const Feature& feature) {
    return unwanted.contains(feature.name) || !has(feature);
  };
  std::vector<InstructionSet> usable;
  for (InstructionSet& set : sets) {
    const std::string_view best_so_far = usable.empty() ? "" : usable.back().own.name;
    if (set.base != best_so_far || !allowed.contains(set.own.name) || is_missing(set.own)) continue;
    if (set.is_plain_as_cap && set.own.name == cap) set.extensions.clear();
    std::erase_if(set.extensions, is_missing);
    usable.push_back(std::move(set));
  }
  return usable;
}

}  // namespace exalin::detail
