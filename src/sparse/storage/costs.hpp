#pragma once
#include <exalin/context.hpp>
#include <exalin/ring.hpp>

#include <cstddef>

// Rough times in nanoseconds, by which sparse and dense methods are chosen. They follow from the
// input alone, so every run makes the same choice.

namespace exalin::detail::sparse {

/// One dense elimination. Over Z and Q, all but the lifting.
[[nodiscard]] double dense_elimination_time(const Ring& ring, std::size_t rows, std::size_t cols);

/// One dense product; over Z and Q, of short entries.
[[nodiscard]] double dense_product_time(const Ring& ring, std::size_t rows, std::size_t depth,
                                        std::size_t cols);

/// Whether the dense methods have ample room for a matrix of this shape.
[[nodiscard]] bool fits_densely(const Ring& ring, std::size_t rows, std::size_t cols,
                                const Context& context);

}  // namespace exalin::detail::sparse
