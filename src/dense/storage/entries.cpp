#include <algorithm>

#include "dense/storage/block.hpp"
#include "dense/storage/plane.hpp"
#include "ring/integer_access.hpp"

// Between the numbers of elements and their packed coefficients.

namespace exalin::detail {
namespace {

template <class Byte>
auto multiword_entry(const BasicBlock<Byte>& a, std::size_t row, std::size_t plane,
                     std::size_t col) {
  const std::size_t size = a.ring->words_per_entry;
  return std::span(typed<std::uint64_t>(a.row_data(row, plane)) + col * size, size);
}

bool has_word_numbers(const RingData& ring) { return ring.size.to_uint64().has_value(); }

// Bit `bit` of each number becomes a bit of one word.
std::uint64_t slice(const std::uint64_t* numbers, std::size_t count, std::size_t bit) {
  std::uint64_t word = 0;
  const std::uint64_t mask = std::uint64_t{1} << bit;
#pragma GCC unroll 8
  for (std::size_t j = count; j-- > 0;) word = 2 * word + ((numbers[j] & mask) != 0 ? 1 : 0);
  return word;
}

void set_random_plane(std::byte* plane, const RingData& ring, std::size_t cols, Random& random) {
  std::uint64_t* words = typed<std::uint64_t>(plane);
  if (is_sliced(ring)) {
    for (std::size_t j = 0; j < cols; j += 64) {
      const std::uint64_t used = ~std::uint64_t{0} >> (64 - std::min<std::size_t>(64, cols - j));
      std::uint64_t ones = random.next() & used;
      std::uint64_t twos = ring.layout == Layout::trits ? random.next() & used : 0;
      while (const std::uint64_t both = ones & twos) {
        ones ^= both & random.next();
        twos ^= both & random.next();
      }
      *words++ = ones;
      if (ring.layout == Layout::trits) *words++ = twos;
    }
  } else if (ring.layout == Layout::words) {
    for (std::size_t j = 0; j < cols; ++j, words += ring.words_per_entry) {
      to_words(random_below(random, ring.characteristic), {words, ring.words_per_entry});
    }
  } else {
    with_plane(ring.layout, [&](auto access) {
      for (std::size_t j = 0; j < cols; ++j) access.set(plane, j, random.below(ring.modulus.value));
    });
  }
}

}  // namespace

Integer get(const ConstBlock& a, std::size_t row, std::size_t col) {
  const RingData& ring = *a.ring;
  if (ring.layout != Layout::words && (ring.degree == 1 || has_word_numbers(ring))) {
    return with_plane(ring.layout, [&](auto access) {
      std::uint64_t number = 0;
      for (std::size_t plane = ring.degree; plane-- > 0;) {
        number = number * ring.modulus.value + access.get(a.row_data(row, plane), col);
      }
      return number;
    });
  }
  if (ring.degree == 1) return Integer::from_words(multiword_entry(a, row, 0, col));
  std::vector<Integer> coefficients(ring.degree);
  for (std::size_t plane = 0; plane < ring.degree; ++plane) {
    coefficients[plane] = get(plane_of(a, plane), row, col);
  }
  return ring.from_coefficients(coefficients);
}

void set(const Block& a, std::size_t row, std::size_t col, const Integer& number) {
  const RingData& ring = *a.ring;
  if (ring.layout != Layout::words && (ring.degree == 1 || has_word_numbers(ring))) {
    with_plane(ring.layout, [&](auto access) {
      std::uint64_t rest = to_word(number);
      for (std::size_t plane = 0; plane + 1 < ring.degree; ++plane, rest /= ring.modulus.value) {
        access.set(a.row_data(row, plane), col, rest % ring.modulus.value);
      }
      access.set(a.row_data(row, ring.degree - 1), col, rest);
    });
  } else if (ring.degree == 1) {
    to_words(number, multiword_entry(a, row, 0, col));
  } else {
    const std::vector<Integer> coefficients = ring.coefficients(number);
    for (std::size_t plane = 0; plane < ring.degree; ++plane) {
      set(plane_of(a, plane), row, col, coefficients[plane]);
    }
  }
}

void get_row(const ConstBlock& a, std::size_t row, std::uint64_t* numbers) {
  const RingData& ring = *a.ring;
  const std::size_t cols = a.cols;
  if (ring.layout == Layout::words) {
    for (std::size_t j = 0; j < cols; ++j) numbers[j] = multiword_entry(a, row, 0, j)[0];
    return;
  }
  with_plane(ring.layout, [&](auto access) {
    const std::uint64_t p = ring.modulus.value;
    const std::byte* top = a.row_data(row, ring.degree - 1);
    for (std::size_t j = 0; j < cols; ++j) numbers[j] = access.get(top, j);
    for (std::size_t plane = ring.degree - 1; plane-- > 0;) {
      const std::byte* data = a.row_data(row, plane);
      for (std::size_t j = 0; j < cols; ++j) numbers[j] = numbers[j] * p + access.get(data, j);
    }
  });
}

void set_row(const Block& a, std::size_t row, const std::uint64_t* numbers) {
  const RingData& ring = *a.ring;
  const std::size_t cols = a.cols;
  if (ring.layout == Layout::bits || (ring.layout == Layout::trits && ring.degree == 1)) {
    const std::size_t slices = ring.unit_bytes / 8;
    for (std::size_t plane = 0; plane < ring.degree; ++plane) {
      std::uint64_t* words = typed<std::uint64_t>(a.row_data(row, plane));
      for (std::size_t j = 0; j < cols; j += 64) {
        for (std::size_t w = 0; w < slices; ++w) {
          *words++ = slice(numbers + j, std::min<std::size_t>(64, cols - j), plane + w);
        }
      }
    }
  } else if (ring.layout != Layout::words && ring.degree == 1) {
    with_plane(ring.layout, [&, data = a.row_data(row)](auto access) {
      for (std::size_t j = 0; j < cols; ++j) access.set(data, j, numbers[j]);
    });
  } else {
    for (std::size_t j = 0; j < cols; ++j) set(a, row, j, numbers[j]);
  }
}

void set_random(const Block& a, Random& random) {
  for (std::size_t i = 0; i < a.rows && a.cols != 0; ++i) {
    for (std::size_t plane = 0; plane < a.ring->degree; ++plane) {
      set_random_plane(a.row_data(i, plane), *a.ring, a.cols, random);
    }
  }
}

}  // namespace exalin::detail
