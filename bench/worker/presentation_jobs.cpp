// One operation on one family, in each presentation and storage. bench/README.md has the protocol.
#include <exalin/error.hpp>

#include <sys/time.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <optional>
#include <string>
#include <utility>

#include "presentations/agreement.hpp"
#include "protocol/request.hpp"

namespace bench {
namespace {

using namespace presentations;

constexpr double least_seconds = 0.02;  // Below this, no time counts as a loss.
constexpr double most_plain_seconds = 0.3;
constexpr double longest_seconds = 60;
constexpr double patience = 10;  // Times the baseline.
constexpr double presentation_goal = 3;
constexpr double storage_goal = 1.5;
constexpr std::size_t most_dense_cells = std::size_t{1} << 24;
constexpr std::size_t most_sparse_entries = std::size_t{1} << 22;
constexpr std::size_t most_sparse_rows = 100'000;

std::atomic<bool> is_overdue = false;

// That of the process only counts whole ticks while an alarm is set.
double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

// Sets `is_overdue` after so much processor time, which a busy machine does not shorten.
void set_alarm(double seconds) {
  is_overdue = false;
  std::signal(SIGPROF, [](int) { is_overdue = true; });
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(seconds);
  timer.it_value.tv_usec = static_cast<suseconds_t>(std::fmod(seconds, 1) * 1e6);
  setitimer(ITIMER_PROF, &timer, nullptr);
}

struct Timing {
  double seconds = 0;
  std::optional<Answer> answer;  // None if the call was stopped.
  double plain_seconds = 0;      // At about the same moment.
};

Timing time_of(const Operation& operation, const Problem& problem, double limit) {
  Timing timing;
  set_alarm(limit);
  const double start = processor_seconds();
  try {
    timing.answer = operation.run(problem, {.threads = 1, .cancel = &is_overdue});
  } catch (const exalin::Interrupted&) {
    timing.answer.reset();
  }
  timing.seconds = processor_seconds() - start;
  set_alarm(0);
  return timing;
}

AnyMatrix canonical_form(const AnyMatrix& a) {
  if (ring_of(a) == Ring::integers()) return without_zero_rows(hermite_form(a, one_thread));
  return echelon(change_ring(a, ring_for_checks(a), one_thread), one_thread).matrix;
}

template <class Item>
const Item& named(std::span<const Item> items, const std::string& name) {
  std::string names;
  for (const Item& item : items) {
    if (item.name == name) return item;
    names.append(" ").append(item.name);
  }
  throw std::invalid_argument(name + " is none of:" + names);
}

class Comparison {
 public:
  explicit Comparison(const Request& request)
      : operation_(named(all_operations(), request.job())),
        family_(named(all_families(), request.input(0))),
        ring_(Ring::parse(request.text("ring"))),
        seed_(request.count("seed") > 0 ? request.number("seed") : 1),
        patience_(request.count("patience") > 0 ? std::stod(request.text("patience")) : patience) {
    if (!operation_.is_for(ring_, family_)) request.reject();
    size_ = request.count("size") > 0 ? request.number("size") : find_size();
    plain_ = plain_problem(operation_, family_, ring_, size_, seed_);
    timing_ = time_of(operation_, *plain_, longest_seconds);
    if (!timing_.answer) throw std::runtime_error("the plain problem takes too long");
    timing_.seconds = std::min(timing_.seconds, plain_seconds());
    check(all_presentations()[0], *plain_, timing_);
    std::printf("plain %zu %.4f\n", size_, timing_.seconds);
  }

  void compare_presentation(const Presentation& how) const {
    if (!how.suits(operation_, ring_)) return;
    const Problem presented = Rewriting(how, operation_, *plain_, seed_).present(*plain_);
    const auto copies = static_cast<double>(how.copies());
    const Timing timing =
        time_against(presented, copies, 0, presentation_goal, how.is_reversible());
    check(how, presented, timing);
    const std::string name(how.name);
    report("presentation " + name, timing.seconds, timing.plain_seconds * copies, !timing.answer);
    if (how.is_reversible() && timing.answer && 2 * timing.seconds < timing.plain_seconds) {
      report("presentation not-" + name, timing.plain_seconds, timing.seconds, false);
    }
  }

  // Who chose another storage than the default pays for the conversions, so the baseline has them.
  void compare_storages() const {
    const Storage own = storage_of(plain_->a);
    const Storage other = own == Storage::dense ? Storage::sparse : Storage::dense;
    const exalin::AnyMatrixView view(plain_->a);
    if (other == Storage::dense ? view.rows() * view.cols() > most_dense_cells
                                : view.count_nonzeros() > most_sparse_entries) {
      return;
    }
    const Storage usual = storage_of(stored(plain_->a, Storage::automatic));
    const Problem moved = stored(*plain_, other);
    const double detour = other == usual ? 0 : conversion(moved, timing_);
    const Timing timing = time_against(moved, 1, detour, storage_goal, true);
    check(all_presentations()[0], moved, timing);
    report(label_of(other), timing.seconds, timing.plain_seconds + detour, !timing.answer);
    if (!timing.answer) return;
    report(label_of(own), timing.plain_seconds,
           timing.seconds + (own == usual ? 0 : conversion(*plain_, timing)), false);
  }

 private:
  static std::string label_of(Storage storage) {
    return storage == Storage::dense ? "storage dense" : "storage sparse";
  }

  // Of a problem to the other storage, and of the answer found there back.
  static double conversion(const Problem& problem, const Timing& there) {
    const Storage own = storage_of(problem.a);
    const double start = processor_seconds();
    stored(problem, own == Storage::dense ? Storage::sparse : Storage::dense);
    for (const AnyMatrix& matrix : there.answer->matrices) stored(matrix, own);
    return processor_seconds() - start;
  }

  static void report(const std::string& label, double seconds, double baseline, bool is_stopped) {
    std::printf("%s %.6f %.6f %.1f%s\n", label.c_str(), seconds, baseline, seconds / baseline,
                is_stopped ? " stopped" : "");
    std::fflush(stdout);
  }

  // The size grows until the plain problem takes long enough to be timed.
  [[nodiscard]] std::size_t find_size() const {
    for (std::size_t size = 16, last = 8;;) {
      const Problem problem = plain_problem(operation_, family_, ring_, size, seed_);
      const Timing timing = time_of(operation_, problem, most_plain_seconds);
      if (!timing.answer) return last;
      if (timing.seconds >= 1.2 * least_seconds) return size;
      const bool is_dense = storage_of(problem.a) == Storage::dense;
      const auto most_stored =
          is_dense ? static_cast<std::size_t>(std::sqrt(most_dense_cells)) : most_sparse_rows;
      const std::size_t most = std::min(most_stored, family_.most_rows);
      if (size == most) return size;
      const double growth = std::clamp(std::cbrt(1.5 * least_seconds / timing.seconds), 1.2, 2.0);
      last = size;
      size = std::min(most, static_cast<std::size_t>(static_cast<double>(size) * growth));
    }
  }

  [[nodiscard]] double plain_seconds() const {
    return time_of(operation_, *plain_, longest_seconds).seconds;
  }

  // The baseline is `copies` plain problems and a detour. A shared machine changes its pace, so a
  // time near the goal is taken twice more, in turn with the plain one.
  [[nodiscard]] Timing time_against(const Problem& problem, double copies, double detour,
                                    double goal, bool is_mutual) const {
    const double limit = patience_ * std::max(copies * timing_.seconds + detour, least_seconds / 2);
    Timing best = time_of(operation_, problem, limit);
    best.plain_seconds = timing_.seconds;
    for (int round = 0; round < 2 && best.answer; ++round) {
      const double ratio = best.seconds / (copies * best.plain_seconds + detour);
      if (ratio < 0.9 * goal && (!is_mutual || 1 / ratio < 0.9 * goal)) break;
      const double plain = plain_seconds();
      best.plain_seconds = round == 0 ? plain : std::min(best.plain_seconds, plain);
      best.seconds = std::min(best.seconds, time_of(operation_, problem, limit).seconds);
      if (ratio > 2 * goal) break;
    }
    return best;
  }

  void check(const Presentation& how, const Problem& presented, const Timing& timing) const {
    if (!timing.answer) return;
    const std::string_view fault =
        disagreement(operation_, *timing_.answer, Rewriting(how, operation_, *plain_, seed_),
                     presented, *timing.answer, canonical_form);
    if (fault.empty()) return;
    throw std::runtime_error("WRONG RESULT: " + std::string(how.name) + " of size " +
                             std::to_string(size_) + ": " + std::string(fault));
  }

  const Operation& operation_;
  const Family& family_;
  Ring ring_;
  std::uint64_t seed_;
  double patience_;
  std::size_t size_ = 0;
  std::optional<Problem> plain_;
  Timing timing_;
};

void compare(const Request& request) {
  const Comparison comparison(request);
  for (std::size_t k = 0; k < request.count("only"); ++k) {
    const std::string& name = request.text("only", k);
    name == "storage" ? comparison.compare_storages()
                      : comparison.compare_presentation(named(all_presentations(), name));
  }
  if (request.count("only") > 0) return;
  for (const Presentation& how : all_presentations().subspan(1)) {
    comparison.compare_presentation(how);
  }
  comparison.compare_storages();
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, bench::compare); }
