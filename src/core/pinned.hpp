#pragma once
#include <exalin/context.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <string_view>

// A state that counts pieces, panels or primes means something only with the constants that cut
// them. So a checkpoint holds those, and a job goes on with the values that it began with.

namespace exalin::detail {

using PinnedValues = std::map<std::string, double, std::less<>>;

[[nodiscard]] double pin(Checkpoint& checkpoint, std::string_view name, double value);

/// The value that the checkpoint has for this name. If it has none, it takes the given one.
/// A value beyond 2^53, which stands for "never", becomes that.
template <class Number>
[[nodiscard]] Number pinned(const Context& context, std::string_view name, Number value) {
  if (context.checkpoint == nullptr) return value;
  return static_cast<Number>(
      pin(*context.checkpoint, name, std::min(static_cast<double>(value), 0x1p53)));
}

/// What files of version 1 leave out. These are facts about that release, and never change.
[[nodiscard]] PinnedValues values_of_version_one();

}  // namespace exalin::detail
