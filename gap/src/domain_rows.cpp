#include <exalin/packed_rows.hpp>

#include <algorithm>
#include <cstring>
#include <span>

#include "domain.hpp"
#include "objects.hpp"

namespace exalin::gap {
namespace {

// Rows are converted one after another, so they can share their scratch space.
template <class T>
std::span<T> scratch(std::size_t size) {
  static std::vector<T> space;
  if (space.size() < size) space.resize(size);
  return {space.data(), size};
}

std::size_t compressed_length(Obj row, std::size_t field_size) {
  return field_size == 2 ? LEN_GF2VEC(row) : LEN_VEC8BIT(row);
}

// The first two entries that differ; equal ones if none do.
std::pair<Integer, Integer> first_difference(ConstVectorView v, ConstVectorView w) {
  constexpr std::size_t entries_before_subtracting = 8;
  for (std::size_t j = 0; j < std::min(v.size(), entries_before_subtracting); ++j) {
    std::pair entries{v.at(j), w.at(j)};
    if (entries.first != entries.second) return entries;
  }
  if (v == w) return {};
  const std::size_t j = (v - w).first_nonzero().value();
  return {v.at(j), w.at(j)};
}

// The sets in a workspace stay sorted: one that does not say otherwise has them by numbers.
bool session_sorts_as_gap() {
  static const bool does = IsbPRec(package_record, RNamName("sortsAsGap"));
  return does;
}

template <std::size_t Places>
void pack_bytes(std::span<UInt1> bytes, const std::uint8_t* numbers,
                const std::array<std::uint8_t, 256>* shares) {
  for (UInt1& byte : bytes) {
    unsigned sum = 0;
#pragma GCC unroll 5
    for (std::size_t place = 0; place < Places; ++place) sum += shares[place][*numbers++];
    byte = static_cast<UInt1>(sum);
  }
}

}  // namespace

std::size_t compressed_field_size(Obj row) {
  if (row == nullptr || TNUM_OBJ(row) != T_DATOBJ) return 0;
  if (IS_GF2VEC_REP(row)) return 2;
  return IS_VEC8BIT_REP(row) ? FIELD_VEC8BIT(row) : 0;
}

// GAP packs e entries into a byte as the digits of a number in base q.
void Domain::make_byte_tables() {
  const std::size_t size = value_of_number_.size();
  Obj info = GetFieldInfo8Bit(size);
  entries_per_byte_ = ELS_BYTE_FIELDINFO_8BIT(info);
  numbers_in_byte_.assign(256, {});
  share_at_place_.assign(entries_per_byte_, {});
  std::size_t byte_count = 1;
  for (std::size_t place = 0; place < entries_per_byte_; ++place) byte_count *= size;
  for (std::size_t place = 0; place < entries_per_byte_; ++place) {
    for (std::size_t byte = 0; byte < byte_count; ++byte) {
      Obj entry = FFE_FELT_FIELDINFO_8BIT(info, GETELT_FIELDINFO_8BIT(info)[256 * place + byte]);
      numbers_in_byte_[byte][place] = static_cast<std::uint8_t>(number_of_value_[VAL_FFE(entry)]);
    }
    for (std::size_t number = 0; number < size; ++number) {
      const std::size_t digit = FELT_FFE_FIELDINFO_8BIT(info)[value_of_number_[number]];
      share_at_place_[place][number] =
          SETELT_FIELDINFO_8BIT(info)[256 * (digit * entries_per_byte_ + place)];
    }
  }
}

bool Domain::read_compressed(Obj row, VectorView target) const {
  const std::size_t size = compressed_field_size(row);
  if (size == 0 || size != value_of_number_.size()) return false;
  const std::size_t length = target.size();
  if (compressed_length(row, size) != length) return false;
  if (size == 2) {
    set_bits(target, {reinterpret_cast<const std::uint64_t*>(CONST_BLOCKS_GF2VEC(row)),
                      (length + 63) / 64});
    return true;
  }
  const std::span<std::uint8_t> numbers = scratch<std::uint8_t>(length + 8);
  const UInt1* bytes = CONST_BYTES_VEC8BIT(row);
  const auto* table = numbers_in_byte_.data();
  if (entries_per_byte_ == 1) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < length; ++j) numbers[j] = table[bytes[j]][0];
  } else {
    for (std::size_t j = 0, step = entries_per_byte_; j < length; j += step) {
      std::memcpy(&numbers[j], &table[*bytes++], 8);
    }
  }
  set_bytes(target, numbers.first(length));
  return true;
}

void Domain::read_row(const Rows& rows, std::size_t index, VectorView target,
                      Integers integers) const {
  poll_interrupt();
  if (Obj source = rows.row(index); is_vector(source)) {
    const PackedVector& v = vector_in(source);
    if (&v.domain == this && v.view().size() == target.size()) return target.assign(v.view());
  } else if (read_compressed(source, target)) {
    return;
  }
  Obj row = rows.plain_row(index, target.size());
  if (!ring_.size().to_uint64()) {
    for (std::size_t j = 0; j < target.size(); ++j) {
      target.set(j, number(rows.argument(), item(row, j), integers));
    }
    return;
  }
  // Not the shared scratch space, since an unusual element is converted by GAP code.
  std::vector<std::uint64_t> numbers(target.size());
  for (std::size_t j = 0; j < numbers.size(); ++j) {
    Obj entry = item(row, j);
    numbers[j] = IS_FFE(entry) && FLD_FFE(entry) == field_
                     ? number_of_value_[VAL_FFE(entry)]
                     : *number(rows.argument(), entry, integers).to_uint64();
  }
  target.as_matrix().set_row(0, numbers);
}

Matrix Domain::read_matrix(const Rows& rows, std::size_t width, Integers integers) const {
  Matrix result(ring_, rows.size(), width);
  for (std::size_t i = 0; i < rows.size(); ++i) read_row(rows, i, result.row(i), integers);
  return result;
}

// GAP orders the elements of its internal fields by their subfields and logarithms.
bool Domain::is_less(ConstVectorView v, ConstVectorView w) const {
  const bool is_by_numbers = field_ != 0 ? SIZE_FF(field_) <= 4 : ring_degree_ == 1;
  if (is_by_numbers || !session_sorts_as_gap()) return v < w;
  const auto numbers = first_difference(v, w);
  Obj x = element(numbers.first);
  Obj y = element(numbers.second);
  return field_ != 0 ? LT(x, y) != 0 : protect([&] { return make_bool(LT(x, y)); }) == True;
}

Obj Domain::plain_row(ConstVectorView v) const {
  if (field_ == 0) return make_list(v.size(), [&](std::size_t j) { return element(v.at(j)); });
  Obj row = new_list(v.size(), T_PLIST_FFE);
  const std::span<std::uint64_t> numbers = scratch<std::uint64_t>(v.size());
  v.as_matrix().get_row(0, numbers);
  Obj* items = ADDR_OBJ(row) + 1;
  for (const std::uint64_t number : numbers) *items++ = NEW_FFE(field_, value_of_number_[number]);
  return row;
}

Obj Domain::compressed_row(ConstVectorView v) const {
  const std::size_t size = value_of_number_.size();
  const std::size_t length = v.size();
  if (size == 0 || size > 256 || length == 0) return plain_row(v);
  Obj row = nullptr;
  if (size == 2) {
    NEW_GF2VEC(row, TYPE_LIST_GF2VEC, length);
    get_bits(v, {reinterpret_cast<std::uint64_t*>(BLOCKS_GF2VEC(row)), (length + 63) / 64});
    return row;
  }
  row = protect([&] { return ZeroVec8Bit(size, length, 1); });
  const std::span<std::uint8_t> numbers = scratch<std::uint8_t>(length + 8);
  get_bytes(v, numbers.first(length));
  std::memset(&numbers[length], 0, 8);
  constexpr std::array packers{pack_bytes<1>, pack_bytes<2>, pack_bytes<3>, pack_bytes<4>,
                               pack_bytes<5>};
  packers[entries_per_byte_ - 1](
      {BYTES_VEC8BIT(row), (length + entries_per_byte_ - 1) / entries_per_byte_}, numbers.data(),
      share_at_place_.data());
  return row;
}

}  // namespace exalin::gap
