#pragma once
#include <chrono>
#include <cinttypes>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <functional>

namespace bench {

/// A list of rationals, boiled down to one residue by Horner's rule.
class Fingerprint {
 public:
  static constexpr std::uint64_t prime = (std::uint64_t{1} << 61) - 1;

  void add(std::uint64_t residue) {
    value_ = static_cast<std::uint64_t>((__uint128_t{value_} * base + residue) % prime);
  }
  void add_zeros(std::size_t count) {
    for (__uint128_t factor = base; count > 0; count /= 2, factor = factor * factor % prime) {
      if (count % 2 == 1) value_ = static_cast<std::uint64_t>(value_ * factor % prime);
    }
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  static constexpr std::uint64_t base = 1'000'000'007;
  std::uint64_t value_ = 1;
};

inline Fingerprint fingerprint_of(std::uint64_t number) {
  Fingerprint fingerprint;
  fingerprint.add(number);
  return fingerprint;
}

/// Of the entries `entry(i, j)`, row by row.
template <class Entry>
Fingerprint fingerprint_of(std::size_t rows, std::size_t cols, Entry entry) {
  Fingerprint fingerprint;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < cols; ++j) fingerprint.add(entry(i, j));
  }
  return fingerprint;
}

struct Trial {
  /// Not timed: restores an input that `run` destroys.
  std::function<void()> prepare = nullptr;
  std::function<void()> run;
  /// Not timed.
  std::function<Fingerprint()> answer;
};

/// Times three runs; the driver ends the process sooner if it needs fewer. A call that is too
/// short for the clock is repeated, and the mean reported.
inline void time_runs(const Trial& trial) {
  using Clock = std::chrono::steady_clock;
  constexpr double shortest_seconds = 0.02;
  long calls = 1;
  for (int run = 0; run < 3; ++run) {
    if (trial.prepare) trial.prepare();
    std::puts("start");
    std::fflush(stdout);
    while (true) {
      const std::clock_t cpu_start = std::clock();
      const Clock::time_point start = Clock::now();
      for (long call = 0; call < calls; ++call) trial.run();
      const double wall = std::chrono::duration<double>(Clock::now() - start).count();
      const double cpu = static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC;
      if (trial.prepare || cpu >= shortest_seconds) {
        const auto count = static_cast<double>(calls);
        std::printf("seconds %.6g %.6g\n", wall / count, cpu / count);
        break;
      }
      calls *= 2;
    }
    std::fflush(stdout);
    std::printf("answer %" PRIu64 "\n", trial.answer().value());
    std::fflush(stdout);
  }
}

}  // namespace bench
