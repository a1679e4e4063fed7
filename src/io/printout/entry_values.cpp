#include "io/printout/entry_values.hpp"

#include <exalin/arithmetic.hpp>

#include <flint/ulong_extras.h>

#include <algorithm>
#include <numeric>

#include "core/limits.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

// A few characters can ask for any amount of work, and no single step may take long.
constexpr std::uint64_t short_power_bits = 4096;
constexpr std::uint64_t most_long_power_bits = std::uint64_t{1} << 21;
constexpr std::uint64_t most_modular_power_work = std::uint64_t{1} << 22;
constexpr std::size_t most_cyclotomic_products = 100'000;
constexpr std::uint64_t largest_cyclotomic_exponent = 64;

[[noreturn]] void refuse_mixture() {
  throw InvalidArgument("roots of unity and elements of a finite ring are mixed");
}

Cyclotomic as_cyclotomic(const EntryValue& value) {
  if (std::holds_alternative<FiniteElement>(value)) refuse_mixture();
  const auto* fraction = std::get_if<Rational>(&value);
  return fraction != nullptr ? *fraction : std::get<Cyclotomic>(value);
}

EntryValue simplified(Cyclotomic value) {
  if (std::optional<Rational> fraction = value.to_rational()) return std::move(*fraction);
  return value;
}

Integer inverse_in(const Ring& ring, const Integer& number) {
  std::optional<Integer> inverse = ring.inverse(number);
  if (!inverse) throw InvalidArgument(fmt::format("division by a non-unit of {}", ring.name()));
  return std::move(*inverse);
}

template <class Number>
Number add_or_multiply(const Number& a, char operation, const Number& b) {
  return operation == '+' ? a + b : operation == '-' ? a - b : a * b;
}

}  // namespace

EntryValue one_of(const Ring& ring) {
  return ring.is_finite() ? EntryValue(FiniteElement{ring, 1}) : Rational(1);
}

Integer integer_of(const EntryValue& value) {
  const auto* fraction = std::get_if<Rational>(&value);
  if (fraction == nullptr || !fraction->is_integer()) {
    throw InvalidArgument("an integer is needed before this place");
  }
  return fraction->numerator();
}

double scalar_bytes(const EntryValue& value) {
  const auto bytes_of_fraction = [](const Rational& x) {
    return 32 + static_cast<double>(x.numerator().bit_length() + x.denominator().bit_length()) / 8;
  };
  if (const auto* fraction = std::get_if<Rational>(&value)) return bytes_of_fraction(*fraction);
  if (const auto* element = std::get_if<FiniteElement>(&value)) {
    return bytes_of_fraction(element->ring.size());
  }
  double bytes = 32;
  for (const auto& term : std::get<Cyclotomic>(value).terms()) {
    bytes += bytes_of_fraction(term.coefficient);
  }
  return bytes;
}

void EntryRow::push(EntryValue value) {
  const auto* fraction = std::get_if<Rational>(&value);
  const std::optional<std::int64_t> word = fraction != nullptr && fraction->is_integer()
                                               ? fraction->numerator().to_int64()
                                               : std::nullopt;
  if (!word) others.emplace_back(words.size(), std::move(value));
  words.push_back(word.value_or(0));
}

std::vector<EntryValue> EntryRow::entries() const {
  std::vector<EntryValue> all;
  all.reserve(words.size());
  for (const std::int64_t word : words) all.emplace_back(Rational(word));
  for (const auto& [col, value] : others) all[col] = value;
  return all;
}

template <class Make>
Ring EntryRings::find_or_make(const Integer& size, bool must_be_field, const Make& make) {
  for (const Ring& ring : rings_) {
    if (ring.size() == size && (must_be_field ? ring.is_field() : ring.degree() == 1)) return ring;
  }
  return rings_.emplace_back(make());
}

Ring EntryRings::field(const Integer& prime, std::size_t degree) {
  for (const Ring& ring : rings_) {
    if (ring.is_field() && ring.characteristic() == prime && ring.degree() == degree) return ring;
  }
  return rings_.emplace_back(Ring::finite_field(prime, degree));
}

Ring EntryRings::field(const Integer& size) {
  return find_or_make(size, true, [&] { return Ring::finite_field(size); });
}

Ring EntryRings::residues(const Integer& modulus) {
  return find_or_make(modulus, false, [&] { return Ring::integers_mod(modulus); });
}

FiniteElement EntryRings::generator(const Ring& field) {
  if (field.degree() > 1) return {field, field.characteristic()};
  for (const FiniteElement& known : generators_) {
    if (known.ring == field) return known;
  }
  const std::optional<std::uint64_t> prime = field.size().to_uint64();
  if (!prime) throw InvalidArgument("Z(p) is known for p < 2^64 only; write ZmodpZObj(a, p)");
  // FLINT tries 2, 3, 4, ..., so this is the least primitive root, as in GAP.
  return generators_.emplace_back(FiniteElement{field, n_primitive_root_prime(*prime)});
}

Ring EntryRings::join(const Ring& a, const Ring& b) {
  if (a == b) return a;
  const bool is_alike = a.characteristic() == b.characteristic();
  if (is_alike && (a.degree() == 1 || b.degree() == 1)) return a.degree() == 1 ? b : a;
  if (!is_alike || !a.is_conway() || !b.is_conway()) {
    throw InvalidArgument(fmt::format("elements of {} and {} are mixed", a.name(), b.name()));
  }
  return field(a.characteristic(), std::lcm(a.degree(), b.degree()));
}

Integer EntryRings::number_in(const Ring& ring, const EntryValue& value) {
  if (const auto* fraction = std::get_if<Rational>(&value)) {
    const Integer residue = ring.from_integer(fraction->numerator());
    if (fraction->is_integer()) return residue;
    return ring.multiply(residue, inverse_in(ring, ring.from_integer(fraction->denominator())));
  }
  const auto* element = std::get_if<FiniteElement>(&value);
  if (element == nullptr) refuse_mixture();
  const Integer& prime = ring.characteristic();
  if (element->number < prime || element->ring == ring) return element->number;

  auto known =
      std::find_if(embeddings_.begin(), embeddings_.end(), [&](const Embedding& embedding) {
        return embedding.subfield == element->ring && embedding.field == ring;
      });
  if (known == embeddings_.end()) {
    const Integer exponent = (ring.size() - 1) / (element->ring.size() - 1);
    known = embeddings_.insert(known, {element->ring, ring, ring.power(prime, exponent)});
  }
  Integer image = 0;
  Integer monomial = 1;
  for (Integer rest = element->number; !rest.is_zero(); rest /= prime) {
    image = ring.add(image, ring.multiply(rest % prime, monomial));
    monomial = ring.multiply(monomial, known->generator_image);
  }
  return image;
}

EntryValue EntryRings::combine(const EntryValue& a, char operation, const EntryValue& b) {
  const auto* left = std::get_if<FiniteElement>(&a);
  const auto* right = std::get_if<FiniteElement>(&b);
  if (left != nullptr || right != nullptr) {
    const Ring ring = join((left ? left : right)->ring, (right ? right : left)->ring);
    const Integer x = number_in(ring, a);
    const Integer y = number_in(ring, b);
    if (operation == '+') return FiniteElement{ring, ring.add(x, y)};
    if (operation == '-') return FiniteElement{ring, ring.subtract(x, y)};
    return FiniteElement{ring, ring.multiply(x, operation == '*' ? y : inverse_in(ring, y))};
  }
  const auto* x = std::get_if<Rational>(&a);
  const auto* y = std::get_if<Rational>(&b);
  if (x != nullptr && y != nullptr) {
    return operation == '/' ? *x / *y : add_or_multiply(*x, operation, *y);
  }
  if (operation != '/') {
    const Cyclotomic first = as_cyclotomic(a);
    const Cyclotomic second = as_cyclotomic(b);
    if (operation == '*' &&
        first.terms().size() * second.terms().size() > most_cyclotomic_products) {
      throw InvalidArgument(fmt::format("a product of sums of roots of unity has at most {} terms",
                                        most_cyclotomic_products));
    }
    if (std::lcm(first.conductor(), second.conductor()) > largest_root_order) {
      throw InvalidArgument(
          fmt::format("an entry needs roots of unity of an order above {}", largest_root_order));
    }
    return simplified(add_or_multiply(first, operation, second));
  }
  if (y == nullptr) throw InvalidArgument("only a rational number may divide; write E(n)^-1");
  return as_cyclotomic(a) / *y;
}

EntryValue EntryRings::raise(const EntryValue& base, const Integer& exponent) {
  if (const auto* element = std::get_if<FiniteElement>(&base)) {
    if (exponent.bit_length() * element->ring.size().bit_length() > most_modular_power_work) {
      throw InvalidArgument("the exponent is too long for a ring of this size");
    }
    return FiniteElement{element->ring, element->ring.power(element->number, exponent)};
  }
  if (const auto* fraction = std::get_if<Rational>(&base)) {
    const std::size_t bits =
        std::max(fraction->numerator().bit_length(), fraction->denominator().bit_length());
    const Integer result_bits = abs(exponent) * std::max<std::size_t>(bits, 1);
    if (result_bits > short_power_bits &&
        (long_power_bits_ += result_bits) > most_long_power_bits) {
      throw InvalidArgument(
          fmt::format("the powers of over {} bits may have at most {} bits in all",
                      short_power_bits, most_long_power_bits));
    }
    const Integer top = power(fraction->numerator(), to_word(abs(exponent)));
    const Integer bottom = power(fraction->denominator(), to_word(abs(exponent)));
    return exponent < 0 ? Rational(bottom, top) : Rational(top, bottom);
  }
  if (exponent < 0 || exponent > largest_cyclotomic_exponent) {
    throw InvalidArgument(fmt::format("a sum of roots of unity takes the exponents 0 to {} only",
                                      largest_cyclotomic_exponent));
  }
  EntryValue result = Rational(1);
  for (Integer i = 0; i < exponent; i += 1) result = combine(result, '*', base);
  return result;
}

void EntryMatrixBuilder::add(const EntryRow& row) {
  ++rows_;
  bool is_irrational = !cyclotomic_rows_.empty();
  std::optional<Ring> ring = builder_.ring();
  const auto widen = [&](const Ring& other) { ring = rings_.join(ring.value_or(other), other); };
  if (row.ring && row.ring->is_finite()) widen(*row.ring);
  if (row.ring && *row.ring == Ring::rationals()) is_rational_ = true;
  for (const auto& [col, value] : row.others) {
    is_irrational = is_irrational || std::holds_alternative<Cyclotomic>(value);
    if (const auto* element = std::get_if<FiniteElement>(&value)) widen(element->ring);
  }
  if (is_irrational && ring) refuse_mixture();
  if (is_irrational) return add_cyclotomic(row);
  if (ring != builder_.ring()) builder_.widen(*ring);

  auto other = row.others.begin();
  for (std::size_t col = 0; col < row.words.size(); ++col) {
    if (other == row.others.end() || other->first != col) {
      builder_.push(row.words[col]);
    } else if (const EntryValue& value = (other++)->second; ring) {
      builder_.push_number(rings_.number_in(*ring, value));
    } else {
      builder_.push(std::get<Rational>(value));
    }
  }
  builder_.end_row();
}

void EntryMatrixBuilder::add_cyclotomic(const EntryRow& row) {
  if (cyclotomic_rows_.empty() && builder_.rows() > 0) {
    cyclotomic_rows_ = to_cyclotomics(builder_.finish(), job_.context);
  }
  if (!cyclotomic_rows_.empty() && row.words.size() != cyclotomic_rows_[0].size()) {
    throw InvalidArgument(fmt::format("row {} has {} entries, but row 1 has {}",
                                      cyclotomic_rows_.size() + 1, row.words.size(),
                                      cyclotomic_rows_[0].size()));
  }
  cyclotomic_bytes_ += 64 * static_cast<double>(row.words.size());
  for (const auto& [col, value] : row.others) cyclotomic_bytes_ += scalar_bytes(value);
  require_memory(job_.context, cyclotomic_bytes_, "reading the matrix");
  std::vector<Cyclotomic>& entries = cyclotomic_rows_.emplace_back();
  for (const EntryValue& value : row.entries()) entries.push_back(as_cyclotomic(value));
}

AnyMatrix EntryMatrixBuilder::finish() {
  if (!cyclotomic_rows_.empty()) return std::move(cyclotomic_rows_);
  AnyMatrix a = builder_.finish();
  if (!is_rational_) return a;
  return widened(std::move(a), Ring::rationals(), rings_, job_.context);
}

AnyMatrix widened(AnyMatrix a, const Ring& ring, EntryRings& rings, const Context& context) {
  const std::optional<Ring> own = AnyMatrixView(a).ring();
  if (!ring.is_finite() && (ring == Ring::integers() || own != Ring::integers())) return a;
  const bool are_finite = ring.is_finite() && own && own->is_finite();
  return change_ring(std::move(a), are_finite ? rings.join(*own, ring) : ring, context);
}

AnyMatrix scaled(AnyMatrix a, const EntryValue& factor, EntryRings& rings, const Context& context) {
  if (const auto* element = std::get_if<FiniteElement>(&factor)) {
    a = widened(std::move(a), element->ring, rings, context);
  }
  if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
    if (sparse->ring().is_finite()) {
      return scale(*sparse, rings.number_in(sparse->ring(), factor), context);
    }
    if (const auto* fraction = std::get_if<Rational>(&factor)) {
      const Ring ring = fraction->is_integer() ? sparse->ring() : Ring::rationals();
      return scale(to_ring(*sparse, ring, context), *fraction, context);
    }
  }
  if (const auto* finite = std::get_if<Matrix>(&a)) {
    const Integer number = rings.number_in(finite->ring(), factor);
    return number == 1 ? std::move(a) : scale(*finite, number, context);
  }
  if (const auto* fraction = std::get_if<Rational>(&factor); fraction && AnyMatrixView(a).ring()) {
    const RationalMatrix product = scale(
        std::get<RationalMatrix>(change_ring(std::move(a), Ring::rationals())), *fraction, context);
    return product.is_integral() ? AnyMatrix(to_integers(product)) : product;
  }
  CyclotomicRows rows = to_cyclotomics(a, context);
  double bytes = 0;
  for (auto& row : rows) {
    for (Cyclotomic& entry : row) {
      poll(context);
      const EntryValue product = rings.combine(entry, '*', factor);
      require_memory(context, bytes += scalar_bytes(product), "reading the matrix");
      entry = as_cyclotomic(product);
    }
  }
  return rows;
}

}  // namespace exalin::detail
