#pragma once
#include <exalin/context.hpp>
#include <exalin/detail/block.hpp>

#include <cstddef>
#include <memory>
#include <optional>

#include "backend/requests.hpp"
#include "core/parallel.hpp"

namespace exalin::detail {

class WorkSharing;

/// Whom an algorithm asks for its heavy work. It comes with the Context.
///
/// This class is the plain version. It declines whole products and eliminations, which leaves them
/// to the library's own algorithms on the processor. Any version may decline any of these, such as
/// the small ones. Several threads may ask at once.
class Executor {
 public:
  Executor() = default;
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor() = default;

  // Work.

  /// C += AB or C -= AB over any finite ring, before threads and Strassen cut it. No dimension is
  /// zero, and C overlaps neither factor. False declines it.
  virtual bool try_product(const Operands& product, Sign sign, const Context& context);
  /// Eliminates A in place, as `Pivots` describes. One that is declined leaves A as it is, and its
  /// products are asked for instead. So are those of an elimination that saves its state.
  [[nodiscard]] virtual std::optional<Pivots> try_elimination(const Block& a,
                                                              const PanelRoom& next_inverse,
                                                              const Context& context);
  /// A copy of A, for an elimination modulo each of many primes. Null declines it.
  [[nodiscard]] virtual std::unique_ptr<ResidentSquare> try_resident_square(const IntegerSquare& a);
  /// Zero at first. Its digits will be at most `largest` < 2^15 in size.
  [[nodiscard]] virtual std::unique_ptr<ResidentFactor> resident_factor(std::size_t rows,
                                                                        std::size_t cols,
                                                                        int largest);

  // Advice. The truth of no answer depends on it.

  [[nodiscard]] virtual ProductCosts costs(Layout layout) const;
  [[nodiscard]] virtual PrimeRanges cheapest_primes() const;
  /// Whether callers should share their requests among threads, rather than make them whole.
  [[nodiscard]] virtual bool wants_split() const { return true; }

  // Pieces, between which a resumable version saves. It cuts products by itself. On resuming, the
  // same calls are made again, so whatever decides them must be pinned.

  /// Whether work like a product of this shape should be more than one piece.
  [[nodiscard]] virtual bool is_too_long(std::size_t /*rows*/, std::size_t /*depth*/,
                                         std::size_t /*cols*/) const {
    return false;
  }
  /// The context for work that is not to be cut.
  [[nodiscard]] virtual const Context& uncut(const Context& context) const { return context; }
  /// False if an earlier run did this piece. See `run_piece`.
  [[nodiscard]] virtual bool begin_piece() { return true; }
  virtual void end_piece() {}
  /// Pieces come in stages, at rising positions above 0. False if an earlier run went past this.
  [[nodiscard]] virtual bool begin_stage(std::size_t /*position*/) { return true; }
  /// Whether a stage at this position or a later one has begun.
  [[nodiscard]] virtual bool has_reached(std::size_t /*position*/) const { return false; }

  // Processes.

  /// Null unless this is the distributed version.
  [[nodiscard]] virtual WorkSharing* work_sharing() { return nullptr; }
};

extern Executor plain_executor;

[[nodiscard]] inline Executor& executor_of(const Context& context) {
  return context.executor != nullptr ? *context.executor : plain_executor;
}

/// A rough time on one thread, to size tasks and pieces by.
[[nodiscard]] inline double product_nanoseconds(const RingData& ring, std::size_t rows,
                                                std::size_t depth, std::size_t cols,
                                                const Context& context) {
  return executor_of(context).costs(ring.layout).nanoseconds(ring, rows, depth, cols);
}

/// The threads among which a caller may share its requests.
[[nodiscard]] inline unsigned request_threads(const Context& context) {
  return executor_of(context).wants_split() ? thread_count(context) : 1;
}

/// As `parallel_ranges`, for tasks that make requests. Where those are wanted whole, there is one
/// range, which may be longer than `grain`.
template <class Task>
void request_ranges(const Context& context, std::size_t count, std::size_t grain,
                    const Task& task) {
  parallel_ranges(context, count, executor_of(context).wants_split() ? grain : count, task);
}

/// Calls work(context) as one piece, unless an earlier run did.
template <class Work>
void run_piece(const Context& context, const Work& work) {
  Executor& executor = executor_of(context);
  if (!executor.begin_piece()) return;
  work(executor.uncut(context));
  executor.end_piece();
}

}  // namespace exalin::detail
