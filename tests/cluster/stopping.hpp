#pragma once
#include <exalin/checkpoint.hpp>
#include <exalin/context.hpp>
#include <exalin/error.hpp>

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace exalin::test {

class ScratchFolder {
 public:
  ScratchFolder() {
    // Hundreds of saves are quicker where nothing has to reach a disk.
    const bool has_memory_disk = access("/dev/shm", W_OK) == 0;
    path = (has_memory_disk ? "/dev/shm" : std::filesystem::temp_directory_path()) /
           "exalin-test-XXXXXX";
    if (mkdtemp(path.data()) == nullptr) throw std::runtime_error("no scratch folder");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { std::filesystem::remove_all(path); }

  std::string path;
};

inline const std::atomic<bool> always = true;
inline const CheckpointOptions stop_at_once{std::chrono::nanoseconds(1), &always};

/// Runs job(checkpoint, run) from the state in the folder, again and again until it is not stopped.
template <class Job>
auto resumed_to_the_end(const ScratchFolder& folder, const CheckpointOptions& options,
                        const Job& job) {
  for (std::size_t run = 0; run < 3000; ++run) {
    Checkpoint checkpoint(folder.path, "test", options);
    try {
      return job(checkpoint, run);
    } catch (const Interrupted&) {
      continue;
    }
  }
  throw std::runtime_error("the job makes no headway");
}

/// Runs job(context) to its end, from the state in the folder. Returns the number of stops on the
/// way. `prepare` gets the context and the number of each run.
template <class Job>
std::size_t count_stops(const ScratchFolder& folder, const Job& job,
                        const std::function<void(const Context&, std::size_t)>& prepare = nullptr) {
  const auto expected = job(Context{});
  return resumed_to_the_end(folder, stop_at_once, [&](Checkpoint& checkpoint, std::size_t stops) {
    const Context context{.threads = 1, .checkpoint = &checkpoint};
    if (prepare) prepare(context, stops);
    EXPECT_TRUE(job(context) == expected);
    return stops;
  });
}

/// Runs job(context) so many times, and expects each run to stop at its first chance.
template <class Job>
void stop_repeatedly(const ScratchFolder& folder, std::size_t stops, const Job& job) {
  for (std::size_t run = 0; run < stops; ++run) {
    Checkpoint checkpoint(folder.path, "test", stop_at_once);
    EXPECT_THROW(static_cast<void>(job({.threads = 1, .checkpoint = &checkpoint})), Interrupted);
  }
}

/// Runs job(context, run) again and again, each time stopping it at its first chance to save. So it
/// ends only if every run goes on from where the last one stopped, and every state is resumed from.
template <class Job>
auto stopped_at_every_chance(std::size_t least_stops, const Job& job) {
  const ScratchFolder folder;
  return resumed_to_the_end(folder, stop_at_once, [&](Checkpoint& checkpoint, std::size_t run) {
    EXPECT_EQ(checkpoint.is_resuming(), run > 0);
    auto result = job(Context{.threads = run % 3 == 2 ? 2U : 1U, .checkpoint = &checkpoint}, run);
    EXPECT_GE(run, least_stops);
    return result;
  });
}

}  // namespace exalin::test
