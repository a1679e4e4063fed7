#include <exalin/arithmetic.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include "command.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

constexpr std::uint64_t largest_dimension = 0xffffffff;
constexpr std::uint64_t most_bits = std::uint64_t{1} << 30;
constexpr std::size_t default_bits = 8;
// Such a matrix is drawn entry by entry.
constexpr double highest_sparse_density = 0.01;
constexpr std::uint64_t fewest_sparse_cells = 1 << 20;

// A sequence of independent random matrices of one type, all determined by one seed.
template <class Type>
class RandomSource {
 public:
  RandomSource(Ring ring, std::size_t bits, Context context)
      : ring_(std::move(ring)), bits_(bits), context_(std::move(context)) {}

  Type uniform(std::size_t rows, std::size_t cols) {
    if constexpr (std::same_as<Type, Matrix>) {
      return random_matrix(ring_, rows, cols, next_context());
    } else {
      return random_integer_matrix(rows, cols, bits_, next_context());
    }
  }

  // Over a finite field, every matrix of that rank is equally likely.
  Type with_rank(std::size_t rows, std::size_t cols, std::size_t target) {
    if (target == std::min(rows, cols)) return with_full_rank(rows, cols);
    const Type left = with_full_rank(rows, target);
    return multiply(left, with_full_rank(target, cols), context_);
  }

  Type with_density(std::size_t rows, std::size_t cols, double density) {
    constexpr int dice_bits = 48;
    const double highest = std::ldexp(1, dice_bits);
    const auto threshold = static_cast<std::int64_t>(density * (2 * highest + 1) - highest);
    Type a = uniform(rows, cols);
    std::vector<std::int64_t> dice(rows > 0 ? cols : 0);
    for (std::size_t i = 0; i < rows && cols > 0; ++i) {
      random_integer_matrix(1, cols, dice_bits, next_context()).get_row(0, dice);
      for (std::size_t j = 0; j < cols; ++j) a.set(i, j, dice[j] < threshold ? nonzero() : 0);
    }
    return a;
  }

  // The gaps between nonzero entries are geometric, so the time follows those entries.
  SparseMatrix sparse_with_density(const Ring& ring, std::size_t rows, std::size_t cols,
                                   double density) {
    constexpr int dice_bits = 52;
    SparseBuilder builder(ring, rows, cols, context_);
    std::vector<std::int64_t> dice;
    for (std::uint64_t next = 0, cells = rows * cols; density > 0; ++next) {
      if (dice.empty()) {
        dice.resize(1024);
        random_integer_matrix(1, dice.size(), dice_bits, next_context()).get_row(0, dice);
      }
      const double unit = std::ldexp(std::max<double>(std::abs(dice.back()), 1), -dice_bits);
      dice.pop_back();
      const double gap = std::floor(std::log(unit) / std::log1p(-density));
      if (gap >= static_cast<double>(cells - next)) break;
      next += static_cast<std::uint64_t>(gap);
      if (next >= cells) break;
      const Integer numerator = nonzero();
      builder.add(next / cols, next % cols,
                  ring == Ring::rationals() ? Rational(numerator, nonzero()) : numerator);
    }
    return builder.finish();
  }

  Integer nonzero() {
    while (true) {
      if (pool_.empty()) pool_ = std::move(uniform(1, bits_ > 1024 ? 1 : 1024).to_rows()[0]);
      Integer value = std::move(pool_.back());
      pool_.pop_back();
      if (!value.is_zero()) return value;
    }
  }

 private:
  // The first matrix has the caller's seed, and so equals that of the library's function.
  Context next_context() {
    Context current = context_;
    context_.seed += 0x9e3779b97f4a7c15;
    return current;
  }

  Type with_full_rank(std::size_t rows, std::size_t cols) {
    while (true) {
      Type a = uniform(rows, cols);
      if (rank(a, context_) == std::min(rows, cols)) return a;
    }
  }

  Ring ring_;
  std::size_t bits_;
  Context context_;
  std::vector<Integer> pool_;
};

template <class Type>
AnyMatrix draw(RandomSource<Type>& source, const Ring& ring, const Settings& settings) {
  const std::size_t rows = parse_count(settings.operands[0], "ROWS", 0, largest_dimension);
  const std::size_t cols = parse_count(settings.operands[1], "COLS", 0, largest_dimension);
  if (const auto text = settings.value("--rank")) {
    if (settings.has("--density")) throw UsageError("--rank and --density exclude each other");
    return source.with_rank(rows, cols, parse_count(*text, "--rank", 0, std::min(rows, cols)));
  }
  if (const auto text = settings.value("--density")) {
    const double density = parse_real(*text, "--density", 1);
    if (density <= highest_sparse_density && rows * cols >= fewest_sparse_cells) {
      return source.sparse_with_density(ring, rows, cols, density);
    }
    return source.with_density(rows, cols, density);
  }
  return source.uniform(rows, cols);
}

AnyMatrix draw_over(const Ring& ring, const Session& session) {
  const std::optional<std::string> bits = session.settings.value("--bits");
  if (ring.is_finite()) {
    if (bits) throw UsageError("--bits is for ZZ and QQ, not " + ring.name());
    RandomSource<Matrix> source(ring, ring.size().bit_length(), session.context);
    return draw(source, ring, session.settings);
  }
  RandomSource<IntegerMatrix> source(
      ring, bits ? parse_count(*bits, "--bits", 0, most_bits) : default_bits, session.context);
  AnyMatrix a = draw(source, ring, session.settings);
  auto* integers = std::get_if<IntegerMatrix>(&a);
  if (integers == nullptr || !ring.is_field()) return a;
  std::vector<Integer> denominators(integers->rows());
  for (Integer& denominator : denominators) denominator = source.nonzero();
  return RationalMatrix(std::move(*integers), std::move(denominators), session.context);
}

Report run_random(Session& session) {
  session.allow_sparse();
  const Ring ring = session.read_options.ring.value_or(Ring::integers());
  expect_matrix(session.settings, ring);
  AnyMatrix a = draw_over(ring, session);
  return Report(change_storage(std::move(a), session.read_options.storage, session.context));
}

const ListedCommand random_command({
    .place = 30,
    .name = "random",
    .operands = {"ROWS", "COLS"},
    .summary = "A random matrix, determined by --seed",
    .example = "random 4 6 --ring 'GF(9)' --rank 3",
    .options = {{"--bits", "B", "Integers from -2^B to 2^B; by default B is 8"},
                {"--density", "D", "The probability that an entry is not zero"},
                {"--rank", "R", "Of exactly this rank, as a product of two random matrices"}},
    .run = run_random,
    .function = "random_matrix",
});

}  // namespace
}  // namespace exalin::cli
