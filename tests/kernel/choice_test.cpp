#include <exalin/build_info.hpp>
#include <exalin/error.hpp>

#include <gtest/gtest.h>

#include <cstdlib>
#include <set>
#include <string>

#include "kernel/registry.hpp"

namespace exalin {
namespace {

using detail::Feature;
using detail::InstructionSet;

// The best set, with its extensions.
std::string best_of(const std::function<bool(const Feature&)>& has, const char* cap,
                    const char* without) {
  const InstructionSet best =
      detail::usable_sets(detail::instruction_sets(), has, cap == nullptr ? "" : cap,
                          without == nullptr ? "" : without)
          .back();
  std::string names(best.own.name);
  for (const Feature& extension : best.extensions) names.append(" ").append(extension.name);
  return names;
}

auto processor_with(const std::set<std::string_view>& names) {
  return [=](const Feature& feature) {
    return feature.name == "portable" || names.contains(feature.name);
  };
}

TEST(KernelChoice, CanMaskEachExtension) {
  const auto x86 = processor_with({"avx2", "avx512", "gfni", "vnni"});
  EXPECT_EQ(best_of(x86, "", ""), "avx512 gfni vnni");
  EXPECT_EQ(best_of(x86, "avx512", "gfni"), "avx512 vnni");
  EXPECT_EQ(best_of(x86, "", "vnni"), "avx512 gfni");
  EXPECT_EQ(best_of(x86, "", "avx512,gfni"), "avx2 vnni");
  EXPECT_EQ(best_of(x86, "", "avx2"), "portable");
  EXPECT_EQ(best_of(x86, "avx2", ""), "avx2");
  EXPECT_EQ(best_of(x86, "portable", "dotprod"), "portable");
  EXPECT_EQ(best_of(x86, "neon", ""), "portable");
  const auto arm = processor_with({"neon", "dotprod"});
  EXPECT_EQ(best_of(arm, "neon", ""), "neon dotprod");
  EXPECT_EQ(best_of(arm, "neon", "dotprod"), "neon");
  EXPECT_EQ(best_of(arm, "avx512", ""), "portable");
  EXPECT_THROW(best_of(x86, "sse", ""), InvalidArgument);
  EXPECT_THROW(best_of(x86, "", "gfni,ifma"), InvalidArgument);
  EXPECT_THROW(best_of(x86, "", "portable"), InvalidArgument);
}

TEST(KernelChoice, TakesNoSetWithoutItsBase) {
  EXPECT_EQ(best_of(processor_with({"avx2", "gfni"}), "avx512", ""), "avx2 gfni");
  EXPECT_EQ(best_of(processor_with({"avx512", "gfni"}), "", ""), "portable");
}

TEST(KernelChoice, IsTheBestThatTheProcessorAndTheEnvironmentAllow) {
  const std::string best =
      best_of(detail::processor_has, std::getenv("EXALIN_ISA"), std::getenv("EXALIN_WITHOUT"));
  const auto has = [&](const char* name) { return best.find(name) != std::string::npos; };
  const BuildInfo info = build_info();
  EXPECT_EQ(info.isa, best.substr(0, best.find(' ')));
  for (const KernelChoice& choice : info.kernels) EXPECT_TRUE(choice.kernel.starts_with(info.isa));
  EXPECT_EQ(info.kernels[0].kernel.ends_with("(GFNI)"), has("gfni"));
  EXPECT_EQ(info.kernels[2].kernel.ends_with("(dot products)"), has("dotprod"));
  EXPECT_EQ(info.kernels[3].kernel.ends_with("(VNNI)"), has("vnni"));
}

}  // namespace
}  // namespace exalin
