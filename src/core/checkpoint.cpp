#include <exalin/checkpoint.hpp>
#include <exalin/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "core/checkpoint_file.hpp"
#include "core/limits.hpp"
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
// A stop waits for the piece at hand: a second in a short job, and in a long one no more than a
// batch queue grants. Very small pieces are slow.
constexpr double pieces_per_step = 32;
constexpr double prompt_piece_nanoseconds = 1e9;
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
        work_per_save_(options.interval ? 1 : default_work_per_save),
        stop_(options.save_and_stop),
        wait_(interval) {
    if (!folder.has_state()) return;
    CheckpointContents contents = folder.read();
    pinned = std::move(contents.pinned);
    unclaimed = std::move(contents.records);
    is_resuming = has_saved_work_ = !unclaimed.empty();
  }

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

  [[nodiscard]] bool is_asked_to_stop() const {
    return stop_ != nullptr && stop_->load(std::memory_order_relaxed);
  }

  // With nothing new, the last save stays: it may hold more.
  void save() {
    if (!has_unsaved_result && !has_state_under_way()) return;
    const SaveClock::time_point start = SaveClock::now();
    folder.write(pinned, records());
    wait_ = std::max(interval, work_per_save_ * nanoseconds_since(start));
    last_save_ = SaveClock::now();
    has_unsaved_result = false;
    has_saved_work_ = true;
  }

  void save_if_due(Stop stop) {
    if (is_asked_to_stop()) stop = Stop::requested;
    if (stop != Stop::none || nanoseconds_since(last_save_) >= wait_) save();
    if (stop == Stop::none) return;
    throw_stop(stop, has_saved_work_ ? fmt::format("; the state is saved in {}", folder.path())
                                     : "; there was nothing to save yet");
  }

  void remove() {
    folder.remove();
    has_saved_work_ = false;
  }

  const double interval;  // In nanoseconds.
  const CheckpointFolder folder;
  // What was loaded stays in every save until a step claims it, so an early save loses nothing.
  std::map<Digest, StoredValue> unclaimed;
  bool is_resuming = false;
  bool has_unsaved_result = false;
  PinnedValues pinned;
  // Only for what parallel work may do: to save between states, and to pin.
  std::mutex mutex;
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
  bool has_saved_work_ = false;
  SaveClock::time_point last_save_ = SaveClock::now();
};

bool Step::is_worthwhile(const Context& context, double nanoseconds) {
  return nanoseconds >= CheckpointStore::of(*context.checkpoint).shortest_step() &&
         !inside_parallel_work();
}

void Step::open(const Context& context, const Digest& key) {
  CheckpointStore& store = CheckpointStore::of(*context.checkpoint);
  store.steps.push_back(this);
  store_ = &store;
  key_ = key;
  stop_conditions_ = StopConditions(context);
  first_result_ = store.results.size();
  start_ = SaveClock::now();
}

void Step::close() { store_->steps.pop_back(); }

void Step::advance() {
  store_->drop_results_from(first_result_);
  store_->save_if_due(stop_conditions_.due());
}

void Step::require_memory(const Context& context, double bytes, std::string_view job) {
  try {
    detail::require_memory(context, bytes, job);
  } catch (const MemoryLimitExceeded&) {
    if (is_active()) store_->save();
    throw;
  }
}

void Step::refuse_state() const {
  store_->folder.refuse("has led to a result that fails its check");
}

bool Step::has_saved_state() const { return is_active() && store_->unclaimed.contains(key_); }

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
  const bool stops = store_->is_asked_to_stop() || stop_conditions_.due() != Stop::none;
  if (!stops && work < std::min(store_->interval, least_work)) return;
  store_->drop_results_from(first_result_);
  store_->has_unsaved_result = true;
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
  const double part = whole / pieces_per_step;
  const double patience =
      std::clamp(part / threads, prompt_piece_nanoseconds, longest_piece_nanoseconds);
  return std::max(std::min(store_->interval, patience) * threads,
                  std::min(part, shortest_step_nanoseconds));
}

std::size_t Step::piece_length(std::size_t count, double whole, unsigned threads) const {
  if (!is_active()) return count;
  const double share = std::min(1.0, piece_nanoseconds(whole, threads) / whole);
  return std::max<std::size_t>(1, static_cast<std::size_t>(share * static_cast<double>(count)));
}

double pin(Checkpoint& checkpoint, std::string_view name, double value) {
  CheckpointStore& store = CheckpointStore::of(checkpoint);
  const std::lock_guard lock(store.mutex);
  return store.pinned.try_emplace(std::string(name), value).first->second;
}

void save_between_states(Checkpoint& checkpoint) {
  CheckpointStore& store = CheckpointStore::of(checkpoint);
  const std::lock_guard lock(store.mutex);
  if (!store.has_state_under_way()) store.save();
}

void stop_between_states(Checkpoint& checkpoint, Stop stop) {
  CheckpointStore& store = CheckpointStore::of(checkpoint);
  const std::lock_guard lock(store.mutex);
  if (!store.has_state_under_way()) store.save_if_due(stop);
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
  if (!store_->has_state_under_way()) store_->save_if_due(detail::Stop::none);
}

void Checkpoint::remove() { store_->remove(); }

}  // namespace exalin
