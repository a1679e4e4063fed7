#include "domain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <numeric>

#include "objects.hpp"

// Which domains there are, and single elements. Whole rows are in domain_rows.cpp.

namespace exalin::gap {
namespace {

std::vector<std::unique_ptr<Domain>>& all_domains() {
  static auto* domains = new std::vector<std::unique_ptr<Domain>>;  // Outlives GAP's objects.
  return *domains;
}

Ring ring_with(const Integer& characteristic, std::size_t degree) {
  if (characteristic.is_zero()) {
    return degree == Domain::degree_for_integers ? Ring::integers() : Ring::rationals();
  }
  return degree == 1 ? Ring::integers_mod(characteristic)
                     : Ring::finite_field(characteristic, degree);
}

std::size_t degree_key(const Ring& ring) {
  return !ring.is_finite() && ring.is_field() ? Domain::degree_for_rationals : ring.degree();
}

std::size_t coefficient_bits(const Integer& modulus) {
  if (modulus <= 3) return modulus.bit_length() - (modulus == 2 ? 1 : 0);
  return std::max<std::size_t>(8, std::bit_ceil((modulus - 1).bit_length()));
}

// From a list [ characteristic, degree ].
const Domain& domain_with(Obj parameters) {
  return Domain::of(to_integer(item(parameters, 0)), INT_INTOBJ(item(parameters, 1)));
}

}  // namespace

Domain::Domain(Ring ring, std::size_t index)
    : ring_(std::move(ring)),
      index_(index),
      ring_degree_(ring_.degree()),
      entry_bits_(ring_degree_ * coefficient_bits(ring_.characteristic())) {}

const Domain& Domain::of(const Integer& characteristic, std::size_t degree) {
  for (const auto& domain : all_domains()) {
    const Ring& ring = domain->ring_;
    if (ring.characteristic() == characteristic && degree_key(ring) == degree) return *domain;
  }
  Ring ring = ring_with(characteristic, degree);
  if (degree > 1) of(characteristic);
  Obj description = call_package("DescribeDomain", to_gap(characteristic), make_count(degree));
  auto domain = std::make_unique<Domain>(std::move(ring), all_domains().size() + 1);
  domain->attach(description);
  all_domains().push_back(std::move(domain));
  PushPlist(component(package_record, "domains"), description);
  return *all_domains().back();
}

const Domain& Domain::of(const Ring& ring) { return of(ring.characteristic(), degree_key(ring)); }

const Domain& Domain::of_ring(const Argument& ring) {
  for (const auto& domain : all_domains()) {
    if (domain->gap_ring_ == ring.value) return *domain;
  }
  Obj parameters = call_package("ParametersOfRing", ring.value);
  if (parameters == Fail) ring.refuse_kind("be a finite field, Z/n, Integers or Rationals");
  return domain_with(parameters);
}

const Domain& Domain::at(const Argument& index) {
  return *all_domains()[index.position(all_domains().size())];
}

const Domain& Domain::of_entries(const Rows& rows) {
  const Domain* finite = nullptr;
  bool has_fractions = false;
  const auto include = [&](const Domain& other) {
    if (finite != nullptr && finite->ring_.characteristic() != other.ring_.characteristic()) {
      rows.argument().refuse("have entries of one characteristic");
    }
    finite =
        finite == nullptr || finite == &other
            ? &other
            : &of(other.ring_.characteristic(), std::lcm(other.ring_degree_, finite->ring_degree_));
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    poll_interrupt();
    if (is_vector(rows.row(i))) {
      include(vector_in(rows.row(i)).domain);
      continue;
    }
    if (const std::size_t size = compressed_field_size(rows.row(i)); size != 0) {
      const FF field = FiniteFieldBySize(size);
      if (finite == nullptr || finite->field_ != field) include(of(CHAR_FF(field), DEGR_FF(field)));
      continue;
    }
    Obj row = plain_list(rows.row(i));
    if (row == nullptr) rows.argument().refuse_kind("have lists as rows", rows.row(i));
    for (std::size_t j = 0; j < length_of(row); ++j) {
      Obj entry = item(row, j);
      if (entry == nullptr) rows.argument().refuse_kind("have ring elements as entries", entry);
      if (is_rational(entry)) {
        has_fractions = has_fractions || !IS_INT(entry);
      } else if (finite != nullptr && ((IS_FFE(entry) && FLD_FFE(entry) == finite->field_) ||
                                       finite->try_number(entry, Integers::refused))) {
        continue;
      } else if (IS_FFE(entry)) {
        include(of(CharFFE(entry), DegreeFFE(entry)));
      } else if (Obj parameters = call_package("ParametersOfElement", entry); parameters != Fail) {
        include(domain_with(parameters));
      } else {
        rows.argument().refuse_kind("have entries in a finite field, Z/n or Q", entry);
      }
    }
  }
  if (finite != nullptr) return *finite;
  return of(0, has_fractions ? degree_for_rationals : degree_for_integers);
}

const Domain& Domain::restore(std::size_t index, const Ring& ring) {
  if (all_domains().size() < index) all_domains().resize(index);
  auto& domain = all_domains()[index - 1];
  if (!domain) domain = std::make_unique<Domain>(ring, index);
  return *domain;
}

void Domain::restore_gap_sides() {
  Obj descriptions = component(package_record, "domains");
  for (std::size_t i = 0; i < length_of(descriptions); ++i) {
    Obj description = item(descriptions, i);
    restore(i + 1, ring_with(to_integer(component(description, "characteristic")),
                             INT_INTOBJ(component(description, "degree"))));
  }
  for (std::size_t i = 0; i < length_of(descriptions); ++i) {
    all_domains()[i]->attach(item(descriptions, i));
  }
}

void Domain::attach(Obj description) {
  gap_ring_ = component(description, "ring");
  if (!ring_.is_finite()) return;
  prime_field_ = ring_degree_ == 1 ? this : &of(ring_.characteristic());
  if (ring_.is_field()) {
    for (std::size_t is_mutable = 0; is_mutable < 2; ++is_mutable) {
      vector_types_[is_mutable] = item(component(description, "vectorTypes"), is_mutable);
      matrix_types_[is_mutable] = item(component(description, "matrixTypes"), is_mutable);
    }
  }
  if (ring_.is_field() && ring_.size() <= int{MAXSIZE_GF_INTERNAL}) {
    make_field_tables();
    if (ring_.size() > 2 && ring_.size() <= 256) make_byte_tables();
  } else {
    element_type_ = component(description, "elementType");
  }
}

// GAP's value 1 is the one, and its value 2 is the root x of the Conway polynomial.
void Domain::make_field_tables() {
  const std::size_t prime = *ring_.characteristic().to_uint64();
  const std::size_t size = *ring_.size().to_uint64();
  field_ = FiniteField(prime, ring_degree_);
  const FFV* successors = SUCC_FF(field_);
  value_of_number_.assign(size, 0);
  number_of_value_.assign(size, 0);
  for (std::uint32_t number = 1; number < size; ++number) {
    const FFV value = number % prime != 0
                          ? SUM_FFV(value_of_number_[number - 1], 1, successors)
                          : PROD_FFV(value_of_number_[number / prime], 2, successors);
    value_of_number_[number] = value;
    number_of_value_[value] = number;
  }
}

// The generators of the Conway fields are compatible, so a logarithm only needs scaling.
std::optional<Integer> Domain::number_of_internal(Obj element) const {
  const FF field = FLD_FFE(element);
  const FFV value = VAL_FFE(element);
  if (field == field_) return number_of_value_[value];
  if (ring_.characteristic() != CHAR_FF(field)) return std::nullopt;
  if (value == 0) return 0;
  if (field_ == 0) {
    if (auto number = prime_field_->number_of_internal(element)) return number;
    return number_of_coefficients(call_package("CoefficientsOfElement", gap_ring_, element));
  }
  const std::uint64_t scaled = std::uint64_t{value - 1U} * (SIZE_FF(field_) - 1);
  if (scaled % (SIZE_FF(field) - 1) != 0) return std::nullopt;
  return number_of_value_[scaled / (SIZE_FF(field) - 1) + 1];
}

std::optional<Integer> Domain::number_of_coefficients(Obj list) const {
  Obj coefficients = plain_list(list);
  if (coefficients == nullptr || length_of(coefficients) > ring_degree_) return std::nullopt;
  Integer number;
  for (std::size_t k = length_of(coefficients); k-- > 0;) {
    const auto digit = prime_field_->try_number(item(coefficients, k), Integers::numbers);
    if (!digit) return std::nullopt;
    number *= ring_.characteristic();
    number += *digit;
  }
  return number;
}

std::optional<Integer> Domain::try_number(Obj element, Integers integers) const {
  if (element == nullptr) return std::nullopt;
  if (IS_FFE(element)) return number_of_internal(element);
  if (integers == Integers::numbers && IS_INT(element)) {
    Integer number = to_integer(element);
    if (number < 0 || number >= ring_.size()) return std::nullopt;
    return number;
  }
  if (integers == Integers::residues && is_rational(element)) {
    if (IS_INT(element)) return ring_.from_integer(to_integer(element));
    const auto inverse = ring_.inverse(ring_.from_integer(to_integer(DEN_RAT(element))));
    if (!inverse) return std::nullopt;
    return ring_.multiply(ring_.from_integer(to_integer(NUM_RAT(element))), *inverse);
  }
  if (!IS_POSOBJ(element)) {
    const bool is_coefficients = integers == Integers::numbers && ring_degree_ > 1;
    return is_coefficients ? number_of_coefficients(element) : std::nullopt;
  }
  if (TYPE_POSOBJ(element) == element_type_) {
    if (ring_degree_ == 1) return to_integer(item(element, 0));
    if (item(element, 1) == make_count(ring_degree_)) {
      return number_of_coefficients(item(element, 0));
    }
  }
  return number_of_coefficients(call_package("CoefficientsOfElement", gap_ring_, element));
}

Integer Domain::number(const Argument& owner, Obj element, Integers integers) const {
  std::optional<Integer> found = try_number(element, integers);
  if (!found) {
    owner.refuse_kind(
        fmt::format("{} in {}", element == owner.value ? "lie" : "have its entries", ring_.name()),
        element);
  }
  return std::move(*found);
}

Integer Domain::scalar(const Argument& element) const {
  if (IS_INT(element.value) && IS_NEG_INT(element.value)) {
    const Integer size = -to_integer(element.value);
    if (ring_.contains(size)) return ring_.negate(size);
  }
  return number(element, element.value, Integers::numbers);
}

Rational Domain::value(const Argument& owner, Obj element, Integers integers) const {
  if (prime_field_ != nullptr) return number(owner, element, integers);
  if (!is_integer(element) && !(ring_.is_field() && is_rational(element))) {
    owner.refuse_kind(fmt::format("{} in {}", element == owner.value ? "lie" : "have its entries",
                                  ring_.is_field() ? "Rationals" : "Integers"),
                      element);
  }
  return to_rational(element);
}

// GAP's residues are [ value ], and its elements of large fields [ coefficients, degree, fail ].
Obj Domain::element(const Integer& number) const {
  if (field_ != 0) return NEW_FFE(field_, value_of_number_[*number.to_uint64()]);
  Obj content = nullptr;
  if (ring_degree_ == 1) {
    content = to_gap(number);
  } else {
    Vector coefficients(prime_field_->ring_, ring_degree_);
    Integer rest = number;
    for (std::size_t k = 0; !rest.is_zero(); ++k, rest /= ring_.characteristic()) {
      coefficients.set(k, rest % ring_.characteristic());
    }
    content = prime_field_->compressed_row(coefficients);
  }
  Obj result = NewBag(T_POSOBJ, (ring_degree_ == 1 ? 2 : 4) * sizeof(Obj));
  SET_TYPE_POSOBJ(result, element_type_);
  ADDR_OBJ(result)[1] = content;
  if (ring_degree_ > 1) {
    ADDR_OBJ(result)[2] = make_count(ring_degree_);
    ADDR_OBJ(result)[3] = Fail;
  }
  return result;
}

Obj Domain::element(const Rational& value) const {
  return prime_field_ != nullptr ? element(value.numerator()) : to_gap(value);
}

void add_domain_functions(FunctionTable& table) {
  table.add({"FieldWithSize", ""}, "p d", [](Call& call) {
    const Integer prime = call[0].prime();
    return make_count(Domain::of(prime, call[1].position(1023) + 1).index());
  });
  table.add({"FieldOfRing", ""}, "field", [](Call& call) {
    const Domain& domain = Domain::of_ring(call[0]);
    if (domain.vector_type(true) == nullptr) call[0].refuse("be a finite field");
    return make_count(domain.index());
  });
  table.add({"DomainOf", ""}, "object", [](Call& call) {
    if (!is_packed_object(call[0].value)) call[0].refuse_kind("be a vector or matrix of exalin");
    return make_count(payload_of(call[0].value).domain.index());
  });
}

}  // namespace exalin::gap
