#include <fmt/format.h>

#include "call.hpp"
#include "numbers.hpp"

namespace exalin::gap {

std::string describe(Obj value) {
  if (value == nullptr) return "a hole";
  if (IS_INTOBJ(value)) return fmt::format("the integer {}", INT_INTOBJ(value));
  if (value == Fail) return "fail";
  if (IS_PLIST(value)) return "a list";
  if (IS_STRING_REP(value)) return "a string";
  if (IS_PREC(value)) return "a record";
  if (TNUM_OBJ(value) == T_RAT) return "a fraction";
  if (IS_COMOBJ(value) && call_package("IsOverAnyRing", value) == True) {
    return "a sparse matrix over a ring for storage and arithmetic only";
  }
  if (IS_FFE(value)) {
    return fmt::format("an element of GF({}^{})", CharFFE(value), DegreeFFE(value));
  }
  return fmt::format("a {}", TNAM_OBJ(value));
}

void Argument::refuse(std::string_view requirement) const {
  throw InvalidArgument(fmt::format("<{}> must {}", name, requirement));
}

void Argument::refuse_kind(std::string_view requirement) const { refuse_kind(requirement, value); }

void Argument::refuse_kind(std::string_view requirement, Obj found) const {
  throw UnsupportedArgument(
      fmt::format("<{}> must {} (not {})", name, requirement, describe(found)));
}

bool Argument::boolean() const {
  if (value != True && value != False) refuse_kind("be true or false");
  return value == True;
}

Integer Argument::integer() const {
  if (!is_integer(value)) refuse_kind("be an integer");
  return to_integer(value);
}

Integer Argument::integer_from(int least) const {
  Integer number = integer();
  if (number < least) refuse(fmt::format("be at least {}", least));
  return number;
}

Integer Argument::prime() const {
  Integer number = integer();
  if (number < 2 || !is_probable_prime(number)) refuse("be a prime");
  return number;
}

Rational Argument::rational() const {
  if (!is_rational(value)) refuse_kind("be a rational number");
  return to_rational(value);
}

std::size_t Argument::count() const {
  if (!IS_NONNEG_INTOBJ(value)) refuse_kind("be a small non-negative integer");
  return INT_INTOBJ(value);
}

std::string Argument::text() const {
  Obj string = IS_STRING_REP(value)
                   ? value
                   : protect([&] { return IS_STRING(value) ? CopyToStringRep(value) : nullptr; });
  if (string == nullptr) refuse_kind("be a string");
  return {CONST_CSTR_STRING(string), GET_LEN_STRING(string)};
}

bool Argument::is_text(std::string_view wanted) const {
  const bool is_string = IS_STRING_REP(value) || (IS_PLIST(value) && IS_STRING(value));
  return is_string && text() == wanted;
}

Obj Argument::list() const {
  Obj plain = plain_list(value);
  if (plain == nullptr) refuse_kind("be a list");
  for (std::size_t i = 0; i < length_of(plain); ++i) {
    if (item(plain, i) == nullptr) refuse("be a list without holes");
  }
  return plain;
}

std::size_t Argument::position(std::size_t limit) const {
  if (!IS_POS_INTOBJ(value) || static_cast<std::size_t>(INT_INTOBJ(value)) > limit) {
    refuse(fmt::format("lie in [ 1 .. {} ] (not {})", limit, describe(value)));
  }
  return INT_INTOBJ(value) - 1;
}

std::vector<std::size_t> Argument::positions(std::size_t limit) const {
  if (IS_RANGE(value) && GET_LEN_RANGE(value) > 0) {
    // Its ends are checked first, as a range of any length takes GAP no memory.
    const Int length = GET_LEN_RANGE(value);
    const std::size_t first = part(GET_ELM_RANGE(value, 1)).position(limit);
    (void)part(GET_ELM_RANGE(value, length)).position(limit);
    const Int step = GET_INC_RANGE(value);
    std::vector<std::size_t> result(length);
    for (Int i = 0; i < length; ++i) result[i] = first + i * step;
    return result;
  }
  Obj plain = list();
  std::vector<std::size_t> result(length_of(plain));
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = part(item(plain, i)).position(limit);
  return result;
}

}  // namespace exalin::gap
