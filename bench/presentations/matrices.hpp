#pragma once
#include <exalin/any_operations.hpp>

#include <cstddef>
#include <vector>

// What presentations are built with, for a matrix of any ring and storage.

namespace presentations {

using exalin::AnyMatrix;
using exalin::Integer;
using exalin::Rational;
using exalin::Ring;
using exalin::SparseMatrix;
using exalin::Storage;
using Positions = std::vector<std::size_t>;

inline const exalin::Context one_thread{.threads = 1};

std::size_t rows_of(const AnyMatrix& a);
std::size_t cols_of(const AnyMatrix& a);
Ring ring_of(const AnyMatrix& a);
/// Its own ring if that is finite, and else a large prime field.
Ring ring_for_checks(const AnyMatrix& a);
Storage storage_of(const AnyMatrix& a);
AnyMatrix stored(AnyMatrix a, Storage storage);
SparseMatrix as_sparse(AnyMatrix a);

/// From `first` up to `end`.
Positions range(std::size_t first, std::size_t end);
AnyMatrix part_of(const AnyMatrix& a, const Positions& rows, const Positions& cols);
AnyMatrix without_zero_rows(const AnyMatrix& a);
AnyMatrix product(const AnyMatrix& a, const AnyMatrix& b);
AnyMatrix transposed(const AnyMatrix& a);
/// MA and AM, in the storage of A.
AnyMatrix times(const SparseMatrix& map, const AnyMatrix& a);
AnyMatrix times(const AnyMatrix& a, const SparseMatrix& map);
/// Whatever their storages.
bool have_equal_entries(const AnyMatrix& a, const AnyMatrix& b);

/// Over a finite ring, these are numbers of elements.
Rational element_product(const Ring& ring, const Rational& x, const Rational& y);
Rational element_power(const Ring& ring, const Rational& x, std::size_t exponent);
Rational element_of(const Ring& ring, int value);

}  // namespace presentations
