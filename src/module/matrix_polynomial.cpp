#include <exalin/matrix_polynomial.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/independent_parts.hpp"
#include "module/chain_form.hpp"
#include "module/hessenberg.hpp"
#include "module/triangular_blocks.hpp"
#include "module/tuning.hpp"
#include "ring/integer_access.hpp"
#include "ring/polynomial_arithmetic.hpp"
#include "ring/polynomial_order.hpp"

// Each round splits off the submodule of a few random vectors, in a form with that few chains. As
// a rule it is the whole space, and the last round leaves a companion matrix. Every round is a
// change of basis, so luck decides only how many there are.

namespace exalin {
namespace {

using detail::block_of;
using detail::ChainForm;
using detail::SplitForm;

void require_polynomial_input(const detail::ConstBlock& a, double copies, std::string_view job,
                              const Context& context) {
  detail::require_square(a, job);
  detail::require_memory(context, copies * detail::packed_bytes(a), job);
  detail::poll(context);
}

class Rounds {
 public:
  Rounds(const Context& context, double allowed_error)
      : context_(context),
        inner_(detail::without_progress(context)),
        random_(detail::random_stream(context.seed, detail::RandomUse::chain_seeds)),
        allowed_error_(allowed_error) {}

  [[nodiscard]] double error_bound() const { return has_guessed_ ? error_bound_ : 0; }

  Polynomial characteristic(ChainForm whole) {
    const Ring ring = whole.tails.ring();
    std::vector<Polynomial> factors;
    std::vector<ChainForm> pending;
    pending.push_back(std::move(whole));
    const double total = work(pending);
    while (!pending.empty()) {
      detail::report_progress(context_, "characteristic polynomial",
                              total > 0 ? std::max(0.0, 1 - work(pending) / total) : 0);
      const ChainForm form = std::move(pending.back());
      pending.pop_back();
      if (auto blocks = form.companion_blocks()) {
        std::ranges::move(*blocks, std::back_inserter(factors));
        continue;
      }
      const SplitForm split = split_at_random(form);
      if (split.submodule_chains < split.whole.chains()) pending.push_back(split.quotient());
      pending.push_back(split.submodule());
    }
    return detail::product_of_all(ring, std::move(factors), inner_);
  }

  /// Only with `may_guess` does it spend any of the allowed error.
  Polynomial minimal(ChainForm form, bool may_guess) {
    if (auto blocks = form.companion_blocks()) return lcm_of_all(form.tails.ring(), *blocks);
    const std::size_t seeds = seed_count(form);
    const bool guesses = may_guess && spend_error(form, seeds);
    SplitForm split = split_at_random(form);
    form.tails = Matrix(form.tails.ring(), 0, 0);
    const bool is_whole = split.submodule_chains == split.whole.chains();
    if (guesses || is_whole) {
      has_guessed_ = has_guessed_ || !is_whole;
      ChainForm submodule = split.submodule();
      split.whole.tails = Matrix(submodule.tails.ring(), 0, 0);
      return minimal(std::move(submodule), may_guess);
    }
    return minimal_of_extension(split);
  }

 private:
  static double work(const std::vector<ChainForm>& forms) {
    double sum = 0;
    for (const ChainForm& form : forms) {
      sum +=
          static_cast<double>(form.chains()) * std::pow(static_cast<double>(form.dimension()), 2);
    }
    return sum;
  }

  static std::size_t seed_count(const ChainForm& form) {
    return std::max<std::size_t>(1, form.chains() / detail::tuning::chain_reduction);
  }

  /// The submodule is not zero.
  SplitForm split_at_random(const ChainForm& form) {
    Matrix seeds(form.tails.ring(), seed_count(form), form.dimension());
    while (seeds.is_zero()) detail::set_random(block_of(seeds), random_);
    return detail::split_off_submodule(form, block_of(seeds), inner_);
  }

  /// A random vector misses the full power of an irreducible factor with probability at most 1/q,
  /// and there are at most n such factors (Neunhoeffer and Praeger, "Computing minimal polynomials
  /// of matrices").
  bool spend_error(const ChainForm& form, std::size_t seeds) {
    const auto bits_per_seed = static_cast<double>(form.tails.ring().size().bit_length() - 1);
    const double error = std::max(std::numeric_limits<double>::min(),
                                  static_cast<double>(form.dimension()) *
                                      std::exp2(-bits_per_seed * static_cast<double>(seeds)));
    if (error_bound_ + error > allowed_error_) return false;
    error_bound_ += error;
    return true;
  }

  Polynomial lcm_of_all(const Ring& ring, std::vector<Polynomial>& polynomials) const {
    std::ranges::sort(polynomials);
    polynomials.erase(std::unique(polynomials.begin(), polynomials.end()), polynomials.end());
    if (polynomials.empty()) return {ring, {1}};
    for (std::size_t step = 1; step < polynomials.size(); step *= 2) {
      detail::poll(inner_);
      for (std::size_t i = 0; i + step < polynomials.size(); i += 2 * step) {
        polynomials[i] = lcm(polynomials[i], polynomials[i + step]);
      }
    }
    return std::move(polynomials.front());
  }

  /// Let f and g be the minimal polynomials of the submodule and the quotient. Then g takes the
  /// starts of the other chains into the submodule. If h is the minimal polynomial of what they
  /// generate there, that of the whole is lcm(f, gh).
  Polynomial minimal_of_extension(const SplitForm& split) {
    const ChainForm submodule = split.submodule();
    const auto images_under = [&](const Polynomial& polynomial) {
      return split.whole.images_of_starts(polynomial, split.submodule_chains, inner_);
    };
    Polynomial f = minimal(submodule, false);
    // With many equal blocks, f is as short as g would be, and is the answer.
    const bool has_equal_blocks =
        static_cast<std::size_t>(f.degree() - 1) * submodule.chains() < submodule.dimension() &&
        4 * submodule.dimension() <= 3 * split.whole.dimension();
    if (has_equal_blocks && images_under(f).is_zero()) return f;

    const Polynomial g = minimal(split.quotient(), false);
    const Matrix images = images_under(g);
    Matrix seeds(images.ring(), images.rows(), submodule.dimension());
    detail::copy_columns(block_of(seeds), 0, block_of(images), 0, seeds.cols());
    const Polynomial h =
        minimal(detail::split_off_submodule(submodule, block_of(seeds), inner_).submodule(), false);
    return lcm(f, g * h);
  }

  const Context& context_;
  Context inner_;
  detail::Random random_;
  double allowed_error_;
  double error_bound_ = 0;
  bool has_guessed_ = false;
};

// In packed copies of the matrix, the argument included.
constexpr double characteristic_copies = 8;
constexpr double minimal_copies = 12;

}  // namespace

Polynomial characteristic_polynomial(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const detail::ConstBlock block = block_of(a);
  require_polynomial_input(block, characteristic_copies, "the characteristic polynomial", context);
  std::vector<Polynomial> factors;
  for (const detail::Lines& part : detail::triangular_blocks(block, context)) {
    factors.push_back(characteristic_polynomial(detail::select_part(block, part),
                                                detail::without_progress(context)));
  }
  if (!factors.empty()) return detail::product_of_all(a.ring(), std::move(factors), context);
  if (!block.ring->is_field) return detail::hessenberg_polynomial(block, context);
  return Rounds(context, 0).characteristic(ChainForm::of_matrix(block));
}

Polynomial minimal_polynomial(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const detail::ConstBlock block = block_of(a);
  detail::require_field(block, "the minimal polynomial");
  require_polynomial_input(block, minimal_copies, "the minimal polynomial", context);
  std::optional<Polynomial> multiple;
  for (const detail::Lines& part :
       detail::worthwhile_parts(block, detail::Permutations::simultaneous, context)) {
    Polynomial own =
        minimal_polynomial(detail::select_part(block, part), detail::without_progress(context));
    multiple = multiple ? lcm(*multiple, own) : std::move(own);
  }
  if (multiple) return std::move(*multiple);
  return Rounds(context, 0).minimal(ChainForm::of_matrix(block), false);
}

MatrixPolynomials factored_polynomials(ConstMatrixView a, const Context& context) {
  return monte_carlo_polynomials(a, 0, context);
}

MatrixPolynomials monte_carlo_polynomials(ConstMatrixView a, double error_bound,
                                          const Context& context) {
  const MemoryBudget budget(context);
  if (!(error_bound >= 0 && error_bound < 1)) {
    throw InvalidArgument(
        fmt::format("an error bound is at least 0 and below 1, not {}", error_bound));
  }
  const detail::ConstBlock block = block_of(a);
  detail::require_field(block, "the minimal polynomial");
  require_polynomial_input(block, minimal_copies, "the minimal polynomial", context);
  Rounds rounds(context, error_bound);
  const Polynomial divisor = rounds.minimal(ChainForm::of_matrix(block), true);
  const bool is_cyclic = std::cmp_equal(divisor.degree(), a.rows());
  MatrixPolynomials result{
      is_cyclic ? divisor : rounds.characteristic(ChainForm::of_matrix(block)), divisor, {}};

  // The cofactor is short as a rule, and holds the factors whose two exponents differ.
  std::vector<PolynomialFactor> excess = factor(result.characteristic / divisor, context);
  for (PolynomialFactor& found : factor(divisor, context)) {
    result.factors.push_back({std::move(found.polynomial), found.exponent, found.exponent});
  }
  for (PolynomialFactor& found : excess) {
    auto place = std::ranges::lower_bound(result.factors, found.polynomial, {},
                                          &MatrixPolynomials::Factor::polynomial);
    if (place == result.factors.end() || place->polynomial != found.polynomial) {
      // The guess missed this factor altogether.
      result.minimal = result.minimal * found.polynomial;
      place = result.factors.insert(place, {std::move(found.polynomial), 0, 1});
    }
    place->characteristic_exponent += found.exponent;
  }
  if (result.minimal != result.characteristic) result.error_bound = rounds.error_bound();
  return result;
}

std::optional<Integer> multiplicative_order(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_field(block_of(a), "the order of a matrix");
  detail::require_square(block_of(a), "the order of a matrix");
  const Polynomial minimal = minimal_polynomial(a, context);
  if (minimal.coefficients().front().is_zero()) return std::nullopt;
  return detail::polynomial_order(minimal, context);
}

}  // namespace exalin
