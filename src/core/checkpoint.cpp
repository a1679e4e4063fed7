#include <exalin/checkpoint.hpp>
#include <exalin/error.hpp>

#include <fmt/format.h>

#include <algorithm>

#include "core/checkpoint_file.hpp"
#include "core/parallel.hpp"
#include "core/step.hpp"

namespace exalin {
namespace detail {
namespace {

using SaveClock = std::chrono::steady_clock;

constexpr double default_interval_nanoseconds = 600e9;
// By default, saving takes at most 4% of the time.
constexpr double default_work_per_save = 25;
// Hashing the inputs of a shorter step would cost more than it can save.
constexpr double shortest_step_nanoseconds = 20e6;
// A stop should come within the time that a batch queue grants.
constexpr double longest_piece_nanoseconds = 20e9;
// Keeping a byte of a result takes about a nanosecond.
constexpr double nanoseconds_per_kept_byte = 64;
constexpr std::size_t most_bytes_in_memory = std::size_t{4} << 20;

double nanoseconds_since(SaveClock::time_point start) {
  return std::chrono::duration<double, std::nano>(SaveClock::now() - start).count();
}

Digest result_key(const Digest& step) { return digest_of("result", step); }

class ByteCounter final : public Archive {
 public:
  ByteCounter() : Archive(false) {}
  void bytes(void* /*data*/, std::size_t count) override { total += count; }

  std::size_t total = 0;
};

}  // namespace

class CheckpointStore {
 public:
  CheckpointStore(const std::string& path, std::string_view job, const CheckpointOptions& options)
      : interval(options.interval ? options.interval->count() * 1e9 : default_interval_nanoseconds),
        folder(path, std::string(job)),
        unclaimed(folder.has_state() ? folder.read() : decltype(unclaimed)()),
        is_resuming(!unclaimed.empty()),
        work_per_save_(options.interval ? 1 : default_work_per_save),
        stop_(options.save_and_stop),
        wait_(interval) {}

  static CheckpointStore& of(Checkpoint& checkpoint) { return *checkpoint.store_; }

  [[nodiscard]] double shortest_step() const {
    return std::min(shortest_step_nanoseconds, interval / 4);
  }

  [[nodiscard]] bool has_state_under_way() const {
    return std::ranges::any_of(steps, [](const Step* step) { return step->state_ != nullptr; });
  }

  void drop_results_from(std::size_t first) {
    results.erase(results.begin() + static_cast<std::ptrdiff_t>(first), results.end());
  }

  void save_if_due() {
    const bool stops = stop_ != nullptr && stop_->load(std::memory_order_relaxed);
    if (!stops && nanoseconds_since(last_save_) < wait_) return;
    const SaveClock::time_point start = SaveClock::now();
    folder.write(records());
    wait_ = std::max(interval, work_per_save_ * nanoseconds_since(start));
    last_save_ = SaveClock::now();
    if (!stops) return;
    throw Interrupted(fmt::format("stopped; the state is saved in {}", folder.path()));
  }

  const double interval;  // In nanoseconds.
  const CheckpointFolder folder;
  // What was loaded stays in every save until a step claims it, so an early save loses nothing.
  std::map<Digest, StoredValue> unclaimed;
  const bool is_resuming;
  std::vector<std::pair<Digest, StoredValue>> results;  // In the order in which they were found.
  std::vector<const Step*> steps;                       // From the outermost.

 private:
  [[nodiscard]] std::map<Digest, Transfer> records() const {
    std::map<Digest, Transfer> all;
    const auto add_stored = [&](const Digest& key, const StoredValue& value) {
      all[key] = [&value](Archive& archive) { value.copy_to(archive); };
    };
    for (const auto& [key, value] : unclaimed) add_stored(key, value);
    for (const auto& [key, value] : results) add_stored(key, value);
    for (const Step* step : steps) {
      if (step->state_) all[step->key_] = step->state_;
      if (step->held_) all[step->held_key_] = step->held_;
    }
    return all;
  }

  double work_per_save_;
  const std::atomic<bool>* stop_;
  double wait_;
  SaveClock::time_point last_save_ = SaveClock::now();
};

bool Step::is_worthwhile(const Context& context, double nanoseconds) {
  return nanoseconds >= CheckpointStore::of(*context.checkpoint).shortest_step() &&
         !inside_parallel_work();
}

void Step::open(Checkpoint& checkpoint, const Digest& key) {
  CheckpointStore& store = CheckpointStore::of(checkpoint);
  store.steps.push_back(this);
  store_ = &store;
  key_ = key;
  first_result_ = store.results.size();
  start_ = SaveClock::now();
}

void Step::close() { store_->steps.pop_back(); }

void Step::advance() {
  store_->drop_results_from(first_result_);
  store_->save_if_due();
}

bool Step::resume_with(Transfer state) {
  if (!is_active()) return false;
  const auto saved = store_->unclaimed.extract(key_);
  if (saved) {
    saved.mapped().load(state);
    // The work of earlier runs makes the result worth keeping.
    start_ = {};
  }
  state_ = std::move(state);
  return !saved.empty();
}

bool Step::recall_with(const Transfer& result) {
  const Digest key = result_key(key_);
  if (auto saved = store_->unclaimed.extract(key)) {
    store_->results.emplace_back(key, std::move(saved.mapped()));
  }
  const auto found = std::ranges::find(store_->results, key, [](auto& pair) { return pair.first; });
  if (found == store_->results.end()) return false;
  found->second.load(result);
  return true;
}

void Step::finish_with(const Transfer& result) {
  state_ = nullptr;
  const double work = nanoseconds_since(start_);
  if (work < store_->shortest_step()) return;
  ByteCounter size;
  result(size);
  const double least_work = nanoseconds_per_kept_byte * static_cast<double>(size.total);
  if (work < std::min(store_->interval, least_work)) return;
  store_->drop_results_from(first_result_);
  if (size.total > most_bytes_in_memory) {
    store_->results.emplace_back(result_key(key_), store_->folder.spill(result));
    return;
  }
  BytesWriter writer;
  result(writer);
  store_->results.emplace_back(result_key(key_), std::move(writer.written));
}

void Step::hold_with(const Digest& key, Transfer result) {
  held_key_ = result_key(key);
  held_ = std::move(result);
}

double Step::piece_nanoseconds(double whole, unsigned threads) const {
  const double wanted = std::min(store_->interval, longest_piece_nanoseconds) * threads;
  // Very small pieces are slow.
  return std::max(wanted, std::min(whole / 32, shortest_step_nanoseconds));
}

bool has_saved_state(Checkpoint& checkpoint, const char* name) {
  return CheckpointStore::of(checkpoint).unclaimed.contains(digest_of(name));
}

}  // namespace detail

Checkpoint::Checkpoint(const std::string& folder, std::string_view job,
                       const CheckpointOptions& options) {
  if (folder.empty()) throw InvalidArgument("the folder of a checkpoint needs a name");
  if (options.interval && !(options.interval->count() > 0)) {
    throw InvalidArgument("the interval between checkpoints must be positive");
  }
  store_ = std::make_unique<detail::CheckpointStore>(folder, job, options);
}

Checkpoint::~Checkpoint() = default;

bool Checkpoint::is_resuming() const { return store_->is_resuming; }

void Checkpoint::poll() {
  if (!store_->has_state_under_way()) store_->save_if_due();
}

void Checkpoint::remove() { store_->folder.remove(); }

}  // namespace exalin
