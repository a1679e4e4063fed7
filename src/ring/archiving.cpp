#include "ring/archiving.hpp"

#include <algorithm>

#include "ring/integer_access.hpp"
#include "ring/ring_data.hpp"

namespace exalin::detail {
namespace {

// A short integer is its own word. A long one is this mark plus its sign and length, and its words
// follow those of the batch.
constexpr std::int64_t long_integer_mark = std::int64_t{1} << 62;
constexpr std::size_t integers_per_batch = 4096;

void write_integers(Archive& archive, std::span<const Integer> values) {
  std::vector<std::int64_t> heads;
  heads.reserve(values.size());
  for (const Integer& value : values) {
    const auto words = static_cast<std::int64_t>(fmpz_size(raw(value)));
    heads.push_back(COEFF_IS_MPZ(*raw(value))
                        ? long_integer_mark + 2 * words + (value.sign() < 0 ? 1 : 0)
                        : *raw(value));
  }
  archive.bytes(heads.data(), 8 * heads.size());
  for (const Integer& value : values) {
    if (!COEFF_IS_MPZ(*raw(value))) continue;
    std::vector<std::uint64_t> words = value.to_words();
    archive.bytes(words.data(), 8 * words.size());
  }
}

void load_integers(Archive& archive, std::span<Integer> values) {
  std::vector<std::int64_t> heads(values.size());
  archive.bytes(heads.data(), 8 * heads.size());
  std::vector<std::uint64_t> words;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (heads[i] < long_integer_mark) {
      values[i] = heads[i];
      continue;
    }
    words.resize(static_cast<std::size_t>(heads[i] - long_integer_mark) / 2);
    archive.bytes(words.data(), 8 * words.size());
    values[i] = Integer::from_words(words);
    if (heads[i] % 2 != 0) fmpz_neg(raw(values[i]), raw(values[i]));
  }
}

}  // namespace

void transfer_entries(Archive& archive, std::span<Integer> values) {
  for (std::size_t first = 0; first < values.size(); first += integers_per_batch) {
    const auto batch = values.subspan(first, std::min(integers_per_batch, values.size() - first));
    archive.is_loading() ? load_integers(archive, batch) : write_integers(archive, batch);
  }
}

void transfer(Archive& archive, Integer& value) { transfer_entries(archive, {&value, 1}); }

void transfer(Archive& archive, Rational& value) {
  Integer numerator = value.numerator();
  Integer denominator = value.denominator();
  archive(numerator, denominator);
  if (archive.is_loading()) value = Rational(numerator, denominator);
}

void transfer(Archive& archive, Ring& ring) {
  Integer characteristic = ring.characteristic();
  bool is_field = ring.is_field();
  std::vector<Integer> polynomial = ring.defining_polynomial();
  archive(characteristic, is_field, polynomial);
  if (characteristic == ring.characteristic() && is_field == ring.is_field() &&
      polynomial == ring.defining_polynomial()) {
    return;
  }
  if (characteristic.is_zero()) {
    ring = is_field ? Ring::rationals() : Ring::integers();
  } else {
    ring = polynomial.empty() ? residue_ring(characteristic, is_field)
                              : Ring::finite_field_from_polynomial(characteristic, polynomial);
  }
}

}  // namespace exalin::detail
