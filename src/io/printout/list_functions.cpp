#include "io/printout/list_functions.hpp"

#include <algorithm>

#include "io/stream/number_text.hpp"
#include "ring/integer_access.hpp"

// The functions for rings and elements.

namespace exalin::detail {
namespace {

// GF(q) and GF(p, d), with or without a name for the generator.
Ring field_of(const ListArguments& arguments, EntryRings& rings) {
  const std::vector<ListValue>& given = arguments.positional;
  for (const auto& [key, value] : arguments.named) {
    if (key == "name" || key == "names" || key == "repr") continue;
    throw InvalidArgument(
        fmt::format("the field has the option {}; name it with --ring instead", quoted_text(key)));
  }
  const std::size_t count = given.size() - (std::holds_alternative<ListName>(given.back()) ? 1 : 0);
  if (count == 0 || count > 2) throw InvalidArgument("a field is GF(q) or GF(p, d)");
  if (count == 1) return rings.field(integer_argument(given[0]));
  const Integer degree = integer_argument(given[1]);
  if (!degree.to_uint64()) throw InvalidArgument(fmt::format("{} is no degree", degree));
  return rings.field(integer_argument(given[0]), to_word(degree));
}

std::optional<Ring> ring_function(const std::string& name, const ListArguments& arguments,
                                  EntryRings& rings) {
  const std::vector<ListValue>& given = arguments.positional;
  if (given.empty()) {
    if (is_among(name, "integers integerring")) return Ring::integers();
    if (is_among(name, "rationals rationalfield")) return Ring::rationals();
    return std::nullopt;
  }
  if (is_among(name, "gf finitefield galoisfield")) return field_of(arguments, rings);
  if (given.size() == 1 && is_among(name,
                                    "zmod zmodnz zmodpz integers integerring integermodring "
                                    "residueclassring fmpz_mod_ctx")) {
    return rings.residues(integer_argument(given[0]));
  }
  return std::nullopt;
}

}  // namespace

std::string bare_name(std::string_view name) {
  return lower_case(name.substr(name.rfind('.') + 1));
}

Integer integer_argument(const ListValue& value) {
  if (!std::holds_alternative<EntryValue>(value)) refuse_value(value, "an integer");
  return integer_of(std::get<EntryValue>(value));
}

std::optional<Ring> ring_called(std::string_view name, const ListScope& scope) {
  if (const auto named = scope.named_rings.find(name); named != scope.named_rings.end()) {
    return named->second;
  }
  if (name == "ZZ" || name == "Integers") return Ring::integers();
  if (name == "QQ" || name == "Rationals") return Ring::rationals();
  if (bare_name(name) == "gf2") return Ring::finite_field(2);
  return std::nullopt;
}

std::optional<ListValue> scalar_function(const std::string& name, const ListArguments& arguments,
                                         ListScope& scope) {
  const std::vector<ListValue>& given = arguments.positional;
  EntryRings& rings = scope.rings;
  if (std::any_of(given.begin(), given.end(), is_list)) return std::nullopt;
  if (name == "Z" && !given.empty()) {
    scope.has_gap_names = true;
    return EntryValue(rings.generator(field_of(arguments, rings)));
  }
  const std::string bare = bare_name(name);
  const auto* first_ring = given.empty() ? nullptr : std::get_if<Ring>(&given[0]);
  if (given.size() == 1 && (name == "One" || name == "Zero")) {
    if (first_ring == nullptr) refuse_value(given[0], "a ring");
    scope.has_gap_names = true;
    return rings.combine(one_of(*first_ring), '*', Rational(name == "One" ? 1 : 0));
  }
  if (bare == "cvecclass" && given.size() >= 2) {  // The field and the length, as no rows.
    const Ring ring = first_ring != nullptr
                          ? *first_ring
                          : field_of({{given.begin(), given.end() - 1}, {}}, rings);
    return single_matrix(Matrix(ring, 0, checked_dimension(integer_argument(given.back()))));
  }
  const auto* first = given.empty() ? nullptr : std::get_if<EntryValue>(&given[0]);
  if (first != nullptr && given.size() == 2 && is_among(bare, "zmodpzobj zmodnzobj mod nmod")) {
    (bare == "mod" ? scope.is_pari : scope.has_gap_names) = true;
    return rings.combine(*first, '*', one_of(rings.residues(integer_argument(given[1]))));
  }
  const std::optional<Ring> called = ring_called(name, scope);
  if (first != nullptr && given.size() <= 2 &&
      (is_among(bare, "fraction rational mpq fmpq") || name == "QQ")) {
    return rings.combine(*first, '/', Rational(given.size() == 2 ? integer_argument(given[1]) : 1));
  }
  if (std::optional<Ring> ring = ring_function(bare, arguments, rings)) {
    scope.name_ring(*ring);
    return std::move(*ring);
  }
  if (first == nullptr || given.size() != 1) return std::nullopt;
  if (called && called->degree() == 1) return rings.combine(*first, '*', one_of(*called));
  if (is_among(bare, "integer mpz fmpz big bigint s") || is_machine_type(bare)) return *first;
  return std::nullopt;
}

}  // namespace exalin::detail
