#include "dense/elimination/elimination_by_parts.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "dense/storage/independent_parts.hpp"

namespace exalin::detail::by_parts {
namespace {

using Positions = std::vector<std::size_t>;

Positions picked(const Positions& lines, Positions places) {
  for (std::size_t& place : places) place = lines[place];
  return places;
}

// The rows, or the columns, that are in no part.
Positions zero_lines(Parts parts, Positions Lines::*side, std::size_t count) {
  Positions used;
  for (const Lines& part : parts) used.insert(used.end(), (part.*side).begin(), (part.*side).end());
  std::ranges::sort(used);
  return complement(used, count);
}

bool covers_with_squares(const ConstBlock& a, Parts parts) {
  std::size_t size = 0;
  for (const Lines& part : parts) {
    if (part.rows.size() != part.cols.size()) return false;
    size += part.rows.size();
  }
  return size == a.rows;
}

// The rows of the results of all parts, to be put in the order of their keys.
class MergedRows {
 public:
  void add(Matrix rows, Positions keys, const Positions& cols) {
    keys_.insert(keys_.end(), keys.begin(), keys.end());
    pieces_.push_back({std::move(rows), std::move(keys), &cols});
  }

  /// Each of `units` is the key of a further row, with a 1 in that column.
  Matrix merge(const RingData& ring, std::size_t cols, const Positions& units,
               const Context& context) {
    keys_.insert(keys_.end(), units.begin(), units.end());
    std::ranges::sort(keys_);
    const auto place_of = [&](std::size_t key) {
      return static_cast<std::size_t>(std::ranges::lower_bound(keys_, key) - keys_.begin());
    };
    require_memory(context, packed_bytes(ring, keys_.size(), cols), "the result");
    Matrix result = zero_matrix(ring, keys_.size(), cols);
    for (Piece& piece : pieces_) {
      poll(context);
      for (std::size_t& key : piece.keys) key = place_of(key);
      scatter_part(block_of(result), piece.keys, *piece.cols, block_of(piece.rows));
    }
    for (const std::size_t col : units) set(block_of(result), place_of(col), col, 1);
    pieces_.clear();
    return result;
  }

  /// Ascending, after `merge`.
  [[nodiscard]] const Positions& keys() const { return keys_; }

 private:
  struct Piece {
    Matrix rows;
    Positions keys;
    const Positions* cols;
  };

  std::vector<Piece> pieces_;
  Positions keys_;
};

void add_kernel(MergedRows& kernels, Matrix kernel, const Lines& part) {
  Positions leads(kernel.rows());
  for (std::size_t i = 0; i < leads.size(); ++i)
    leads[i] = part.rows[first_nonzero(block_of(kernel), i)];
  kernels.add(std::move(kernel), std::move(leads), part.rows);
}

// Calls visit(part, its entries, context) until that returns false.
template <class Visit>
bool all_parts(const ConstBlock& a, Parts parts, const Context& context, const Visit& visit) {
  const Context inner = saving_without_progress(context);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    report_progress(context, "independent blocks",
                    static_cast<double>(k) / static_cast<double>(parts.size()));
    if (!visit(parts[k], select_part(a, parts[k]), inner)) return false;
  }
  return true;
}

}  // namespace

RankProfile rank_profile(const ConstBlock& a, Parts parts, const Context& context) {
  RankProfile profile;
  all_parts(a, parts, context, [&](const Lines& part, const Matrix& x, const Context& inner) {
    const RankProfile own = exalin::rank_profile(x, inner);
    for (const std::size_t row : own.rows) profile.rows.push_back(part.rows[row]);
    for (const std::size_t col : own.cols) profile.cols.push_back(part.cols[col]);
    return true;
  });
  std::ranges::sort(profile.rows);
  std::ranges::sort(profile.cols);
  return profile;
}

Integer determinant(const ConstBlock& a, Parts parts, const Context& context) {
  if (!covers_with_squares(a, parts)) return 0;
  Integer value = is_odd_arrangement(parts) ? a.ring->negate(1) : 1;
  all_parts(a, parts, context, [&](const Lines& /*part*/, const Matrix& x, const Context& inner) {
    value = a.ring->multiply(value, exalin::determinant(x, inner));
    return !value.is_zero();
  });
  return value;
}

std::optional<Matrix> inverse(const ConstBlock& a, Parts parts, const Context& context) {
  if (!covers_with_squares(a, parts)) return std::nullopt;
  Matrix result = zero_matrix(*a.ring, a.rows, a.rows);
  const auto invert = [&](const Lines& part, const Matrix& x, const Context& inner) {
    const std::optional<Matrix> own = exalin::inverse(x, inner);
    if (own) scatter_part(block_of(result), part.cols, part.rows, block_of(*own));
    return own.has_value();
  };
  if (!all_parts(a, parts, context, invert)) return std::nullopt;
  return result;
}

Echelon echelon(const ConstBlock& a, Parts parts, const Context& context) {
  MergedRows forms;
  all_parts(a, parts, context, [&](const Lines& part, const Matrix& x, const Context& inner) {
    Echelon own = exalin::echelon(x, inner);
    forms.add(std::move(own.matrix), picked(part.cols, std::move(own.pivots)), part.cols);
    return true;
  });
  return {forms.merge(*a.ring, a.cols, {}, context), forms.keys()};
}

EchelonWithTransform echelon_with_transform(const ConstBlock& a, Parts parts,
                                            const Context& context) {
  MergedRows forms;
  MergedRows transforms;
  MergedRows kernels;
  all_parts(a, parts, context, [&](const Lines& part, const Matrix& x, const Context& inner) {
    EchelonWithTransform own = exalin::echelon_with_transform(x, inner);
    const Positions pivots = picked(part.cols, std::move(own.pivots));
    forms.add(std::move(own.matrix), pivots, part.cols);
    transforms.add(std::move(own.left), pivots, part.rows);
    add_kernel(kernels, std::move(own.relations), part);
    return true;
  });
  return {forms.merge(*a.ring, a.cols, {}, context), forms.keys(),
          transforms.merge(*a.ring, a.rows, {}, context),
          kernels.merge(*a.ring, a.rows, zero_lines(parts, &Lines::rows, a.rows), context)};
}

Matrix left_kernel(const ConstBlock& a, Parts parts, const Context& context) {
  MergedRows kernels;
  all_parts(a, parts, context, [&](const Lines& part, const Matrix& x, const Context& inner) {
    add_kernel(kernels, exalin::left_kernel(x, inner), part);
    return true;
  });
  return kernels.merge(*a.ring, a.rows, zero_lines(parts, &Lines::rows, a.rows), context);
}

std::optional<Matrix> solve(const ConstBlock& a, Parts parts, const ConstBlock& b,
                            const Context& context) {
  if (!select_columns(b, zero_lines(parts, &Lines::cols, a.cols)).is_zero()) return std::nullopt;
  Matrix result = zero_matrix(*a.ring, b.rows, a.rows);
  const auto solve_part = [&](const Lines& part, const Matrix& x, const Context& inner) {
    const NonzeroRows sides = select_nonzero_rows(b, part.cols);
    if (sides.rows.empty()) return true;
    const std::optional<Matrix> own = exalin::solve(x, sides.matrix, inner);
    if (own) scatter_part(block_of(result), sides.rows, part.rows, block_of(*own));
    return own.has_value();
  };
  if (!all_parts(a, parts, context, solve_part)) return std::nullopt;
  return result;
}

Matrix remainder(const ConstBlock& a, Parts parts, const ConstBlock& b, const Context& context) {
  Matrix result(view_of(b));
  all_parts(a, parts, context, [&](const Lines& part, const Matrix& x, const Context& inner) {
    const NonzeroRows rows = select_nonzero_rows(b, part.cols);
    if (rows.rows.empty()) return true;
    scatter_part(block_of(result), rows.rows, part.cols,
                 block_of(exalin::reduce(rows.matrix, x, inner)));
    return true;
  });
  return result;
}

}  // namespace exalin::detail::by_parts
