#pragma once
#include <string_view>
#include <vector>

#include "json.hpp"
#include "output_format.hpp"
#include "report.hpp"
#include "session.hpp"
#include "settings.hpp"

namespace exalin::cli {

/// A constant of this type, in a file of commands/, makes a command known.
class ListedCommand {
 public:
  explicit ListedCommand(Command command);
};

// The options that several commands have.
inline constexpr Option right_option{"--right", "", "With the unknown on the right: AX"};
inline constexpr Option transform_option{"--transform", "",
                                         "Also the matrices \"left\" and \"relations\""};
inline constexpr Option factor_option{"--factor", "", "Also its irreducible factors"};
inline constexpr Option positive_option{"--positive", "", "Only vectors without a negative entry",
                                        "--nonnegative"};
inline constexpr Option reduced_option{"--reduced", "",
                                       "Over ZZ, the smallest entries, by LLL reduction"};
inline constexpr Option checkpoint_option{"--checkpoint", "DIR",
                                          "Save the state there, and resume from it"};
inline constexpr Option checkpoint_every_option{"--checkpoint-every", "SECONDS",
                                                "The time between saves; by default 600"};

[[nodiscard]] std::vector<std::string_view> format_names();

/// Of a matrix from `read_over_ring` or `read_pair`.
[[nodiscard]] inline Ring ring_of(AnyMatrixView a) { return *a.ring(); }
/// The same, but QQ for ZZ.
[[nodiscard]] inline Ring ring_for_division(AnyMatrixView a) {
  return ring_of(a) == Ring::integers() ? Ring::rationals() : ring_of(a);
}

}  // namespace exalin::cli
