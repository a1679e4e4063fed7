#pragma once
#include <exalin/polynomial.hpp>

#include <cstddef>
#include <optional>
#include <vector>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// A linear map x on a basis of chains u, ux, ux^2, ...: the shifted form of Pernet and Storjohann,
/// "Faster algorithms for the characteristic polynomial". The chains lie end to end. Each basis
/// vector goes to the next, except that the last of chain k goes to row k of `tails`.
///
/// A matrix is a form with chains of length 1, and a companion matrix is one with a single chain.
struct ChainForm {
  std::vector<std::size_t> lengths;
  Matrix tails;

  [[nodiscard]] static ChainForm of_matrix(const ConstBlock& a);

  [[nodiscard]] std::size_t chains() const { return lengths.size(); }
  [[nodiscard]] std::size_t dimension() const { return tails.cols(); }

  /// The diagonal block of some consecutive chains.
  [[nodiscard]] ChainForm part(std::size_t first_chain, std::size_t count) const;
  /// The polynomials of the chains, if the form is the direct sum of their companion matrices.
  [[nodiscard]] std::optional<std::vector<Polynomial>> companion_blocks() const;
  /// The images under f(x) of the first vectors of the chains from `first_chain` on, for a monic f
  /// of positive degree.
  [[nodiscard]] Matrix images_of_starts(const Polynomial& f, std::size_t first_chain,
                                        const Context& context) const;
};

/// The polynomial of the companion matrix whose last row is in these columns of `tail`.
[[nodiscard]] Polynomial companion_polynomial(const ConstBlock& tail, std::size_t first,
                                              std::size_t count);

/// A block lower triangular form: its first chains span a submodule.
struct SplitForm {
  ChainForm whole;
  std::size_t submodule_chains = 0;

  [[nodiscard]] ChainForm submodule() const { return whole.part(0, submodule_chains); }
  [[nodiscard]] ChainForm quotient() const {
    return whole.part(submodule_chains, whole.chains() - submodule_chains);
  }
};

/// The same map, on a basis that begins with at most `seeds.rows` chains which span the submodule
/// that the seeds generate. Over a field.
///
/// Cost: O(k (r + m) n) for r seeds, m chains, dimension n and a submodule of dimension k, in
/// products with r as their least dimension, as long as the new chains grow together.
[[nodiscard]] SplitForm split_off_submodule(const ChainForm& form, const ConstBlock& seeds,
                                            const Context& context);

}  // namespace exalin::detail
