#pragma once
#include <cstddef>
#include <span>
#include <string_view>

#include "dense/storage/block.hpp"

// The argument checks of the public functions. `job` reads like "the product".

namespace exalin::detail {

void require_same_ring(const ConstBlock& a, const ConstBlock& b, std::string_view job);
/// The same ring, and `shapes_fit`. `need` says what that means, like "equal widths".
void require_match(const ConstBlock& a, const ConstBlock& b, bool shapes_fit, std::string_view job,
                   std::string_view need);
void require_same_shape(const ConstBlock& a, const ConstBlock& b, std::string_view job);
void require_square(const ConstBlock& a, std::string_view job);
void require_field(const ConstBlock& a, std::string_view job);
/// Throws OutOfRange unless position < count. `kind` is "row", "column" or "position".
void require_position(std::size_t position, std::size_t count, std::string_view kind);
void require_positions(std::span<const std::size_t> positions, std::size_t count,
                       std::string_view kind);
/// Throws OutOfRange unless first + length <= count.
void require_range(std::size_t first, std::size_t length, std::size_t count, std::string_view kind);

}  // namespace exalin::detail
