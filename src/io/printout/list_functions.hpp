#pragma once
#include <optional>
#include <string>
#include <string_view>

#include "io/printout/list_parser.hpp"

// The functions that a text may use: those that name a ring or an element, and constructors, which
// give a list its ring and shape. What makes no sense throws InvalidArgument.

namespace exalin::detail {

/// Without its module, and in lower case: "array" for np.array.
[[nodiscard]] std::string bare_name(std::string_view name);
/// The ring that a word like ZZ stands for, or that the text has given this name.
[[nodiscard]] std::optional<Ring> ring_called(std::string_view name, const ListScope& scope);
/// Nothing unless the function gives a ring or an element for these arguments.
[[nodiscard]] std::optional<ListValue> scalar_function(const std::string& name,
                                                       const ListArguments& arguments,
                                                       ListScope& scope);

[[nodiscard]] bool is_constructor(std::string_view name);
/// `name` is that of a constructor or of a ring.
[[nodiscard]] ListValue construct(const std::string& name, ListArguments arguments,
                                  ListScope& scope);

/// Throws unless it is one.
[[nodiscard]] Integer integer_argument(const ListValue& value);

}  // namespace exalin::detail
