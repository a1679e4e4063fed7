#pragma once
#include <exalin/detail/buffer.hpp>

#include <functional>
#include <memory>

#include "core/step.hpp"
#include "dense/storage/block.hpp"
#include "kernel/sparse_kernels.hpp"
#include "sparse/elimination/peeling.hpp"

// Applying a Schur complement S to many dense vectors at once, each in a lane.

namespace exalin::detail::sparse {

[[nodiscard]] bool ring_has_kernel(const Ring& ring);
/// The vectors in a panel over a finite ring.
[[nodiscard]] std::size_t lanes_over(const Ring& ring);
/// The same in the states of a checkpoint. Unlike other pinned values, a kernel cannot adopt it.
[[nodiscard]] std::size_t pinned_lanes_over(const Ring& ring, const Context& context);

/// A substitution as steps for the kernel. Its slots are the free columns, then the pivots, and
/// then the other rows.
struct Program {
  /// Over a finite ring; or over Z, for entries below 2^30 in size.
  explicit Program(const Peeled<Integer>& a);
  /// The lanes of a value over a finite ring, and its size.
  [[nodiscard]] std::size_t lanes() const { return lanes_over(ring); }
  [[nodiscard]] std::size_t value_bytes() const;
  /// What the program takes, with one Pass.
  [[nodiscard]] double bytes() const;

  Ring ring;
  bool has_kernel;
  std::size_t inputs;
  std::size_t pivots;
  std::size_t outputs;
  std::vector<std::uint32_t> code;
  std::vector<std::uint64_t> factors;
  std::vector<Integer> general_factors;  ///< Instead, if there is no kernel.
  std::uint64_t heaviest_row = 1;        ///< Over Z: the greatest sum of the sizes of a row.
};

/// One thread's values for the slots of a program.
class Pass {
 public:
  explicit Pass(const Program& program);

  /// Makes all inputs zero. The type counts over Z only.
  void start(LaneType integer_type = LaneType::i16);
  /// The value of an input, to be changed.
  [[nodiscard]] std::byte* input(std::size_t slot);
  /// Right after `start`: values that inputs may `share`, at most as many as there are inputs.
  [[nodiscard]] Block pool(std::size_t count);
  void share(std::size_t slot, std::size_t pool_row) { places_[slot] = Index(pool_row + 1); }

  /// Finds the values of the pivots. Over Z, false if they or the residuals might not fit the
  /// lanes; the inputs are at most `integer_limit` in size.
  bool solve(const Context& context);
  [[nodiscard]] std::uint64_t integer_limit(LaneType type) const;

  using Visit = std::function<void(std::size_t, const std::byte*)>;
  /// After `solve`: the nonzero values of the inputs and pivots by slot, or of the other rows.
  void visit_values(const Visit& visit) const;
  void visit_residuals(const Visit& visit, const Context& context);

  /// The first `lanes` lanes of a value over a finite ring, as a row.
  [[nodiscard]] Block row_of(const std::byte* value, std::size_t lanes) const;

 private:
  [[nodiscard]] std::byte* value_at(std::size_t place) const {
    return values_.data() + place * value_bytes_;
  }
  void take_steps(std::size_t steps);
  void take_general_steps(std::size_t steps);

  const Program& program_;
  std::size_t value_bytes_;
  Buffer values_;
  Indices places_;
  LaneType type_ = LaneType::i16;
  StepRun run_{};
  std::size_t general_factors_used_ = 0;
};

/// A program with a Pass for each thread.
class SchurOperator {
 public:
  SchurOperator(const Peeled<Integer>& a, const Context& context);
  SchurOperator(const SchurOperator&) = delete;
  SchurOperator& operator=(const SchurOperator&) = delete;

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] std::size_t rows() const { return program_.outputs; }
  [[nodiscard]] std::size_t cols() const { return program_.inputs; }

  /// The panels that are done, in the state of a step.
  struct PanelProgress {
    /// The panels of a state may have other lanes than these. Those that it has begun are repeated.
    void transfer(Archive& archive) {
      const std::size_t saved =
          archive.number((done * lanes + (is_complete ? saved_lanes - 1 : 0)) / saved_lanes);
      if (archive.is_loading()) done = saved * saved_lanes / lanes;
    }

    Step& step;
    std::size_t lanes;
    std::size_t saved_lanes;
    std::size_t done = 0;
    bool is_complete = false;
  };

  /// Over a finite ring.
  [[nodiscard]] PanelProgress panel_progress(Step& step, const Context& context) const;

  /// Cuts `count` vectors into panels of `lanes`, and calls task(pass, first, length) for each.
  void for_each_panel(std::size_t count, std::size_t lanes, std::string_view phase,
                      const std::function<void(Pass&, std::size_t, std::size_t)>& task,
                      const Context& context, PanelProgress* progress = nullptr);
  /// For steps: a rough time for this many vectors, and the hash of S. Without a checkpoint, 0 and
  /// nothing.
  [[nodiscard]] double nanoseconds(std::size_t vectors) const {
    return panel_nanoseconds((vectors + program_.lanes() - 1) / program_.lanes());
  }
  [[nodiscard]] double panel_nanoseconds(std::size_t panels) const;
  [[nodiscard]] const std::optional<Digest>& key() const { return key_; }

  // Over a finite ring.

  /// Sets inputs(pass, first, length) for each panel of the columns of `target`, which is zero and
  /// receives S times them.
  void apply(const Block& target,
             const std::function<void(Pass&, std::size_t, std::size_t)>& inputs,
             const Context& context, PanelProgress* progress = nullptr);
  /// target = SX.
  void multiply(const Block& target, const ConstBlock& x, const Context& context);
  /// The listed columns of S.
  [[nodiscard]] Matrix columns(std::span<const Index> list, const Context& context);
  [[nodiscard]] Matrix to_dense(const Context& context) {
    return columns(first_indices(cols()), context);
  }

 private:
  Program program_;
  std::size_t most_passes_;
  std::optional<Digest> key_;
  std::vector<std::unique_ptr<Pass>> passes_;
};

/// S itself, if it is so sparse that storing it costs less than applying it to dense vectors.
template <class Value>
[[nodiscard]] std::optional<Rows<Value>> sparse_complement(const Peeled<Value>& a,
                                                           const Context& context);

/// The images of the *rows* of X, as rows, by whichever of lanes and sparse arithmetic is cheaper.
template <class Value>
[[nodiscard]] Rows<Value> images_of(const Peeled<Value>& a, const Rows<Value>& x, Image image,
                                    const Context& context);
/// The listed columns of S, as rows.
template <class Value>
[[nodiscard]] Rows<Value> complement_columns(const Peeled<Value>& a, std::span<const Index> cols,
                                             const Context& context) {
  return images_of(a, unit_rows<Value>(a.matrix.ring, a.free_cols.size(), cols), Image::residual,
                   context);
}
/// S itself, however full it is.
template <class Value>
[[nodiscard]] Rows<Value> whole_complement(const Peeled<Value>& a, const Context& context) {
  return transposed(complement_columns(a, first_indices(a.free_cols.size()), context), context);
}

}  // namespace exalin::detail::sparse
