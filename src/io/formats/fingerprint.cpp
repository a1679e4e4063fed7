#include "io/formats/fingerprint.hpp"

#include <exalin/any_matrix.hpp>
#include <exalin/checkpoint.hpp>

#include <fmt/format.h>

#include "integer/storage/archiving.hpp"

namespace exalin {
namespace detail {
namespace {

void hash_sparse_rows(Hasher& hasher, const SparseMatrix& a) {
  std::vector<Integer> words;
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow row = a.nonzero_row(i);
    words = {row.index()};
    for (std::size_t k = 0; k < row.size(); ++k) {
      words.insert(words.end(), {row.columns()[k], row.numerator(k), row.denominator(k)});
    }
    hasher(words);
  }
}

}  // namespace

std::string fingerprint_text(std::size_t rows, std::size_t cols, std::string_view ring,
                             const Hasher& entries) {
  return fmt::format("{} x {} over {}, {}", rows, cols, ring, entries.digest().hex());
}

}  // namespace detail

std::string fingerprint(AnyMatrixView a) {
  detail::Hasher hasher;
  if (a.finite() != nullptr) {
    transfer_entries(hasher, detail::MatrixAccess::block(*a.finite()));
  } else if (a.integers() != nullptr) {
    hasher(*a.integers());
  } else if (a.rationals() != nullptr) {
    hasher(*a.rationals());
  } else if (a.sparse() != nullptr) {
    detail::hash_sparse_rows(hasher, *a.sparse());
  } else {
    for (const auto& row : *a.cyclotomics()) {
      for (const Cyclotomic& entry : row) hasher(entry.to_string());
    }
  }
  return detail::fingerprint_text(a.rows(), a.cols(), a.ring_name(), hasher);
}

}  // namespace exalin
