#include "checkpointing.hpp"

#include <algorithm>

#include "option_values.hpp"
#include "report.hpp"
#include "signals.hpp"

namespace exalin::cli {

Checkpointing::Checkpointing(const Settings& settings)
    : settings_(settings), inputs_(settings.operands.size()) {
  if (settings.value("--checkpoint") == "") throw UsageError("--checkpoint needs a folder");
  if (const auto text = settings.value("--checkpoint-every")) {
    if (!is_wanted()) throw UsageError("--checkpoint-every needs --checkpoint");
    // 0 stands for as often as may be.
    options_.interval.emplace(std::max(parse_real(*text, "--checkpoint-every", 1e8), 1e-9));
  }
  options_.save_and_stop = &termination_flag();
}

// All that decides the result, but nothing that may change between runs.
std::string Checkpointing::describe_job() const {
  std::string job = "exalin " + std::string(settings_.command->name);
  for (const Option& option : settings_.command->options) {
    const std::optional<std::string> value = settings_.value(option.name);
    if (!value || option.name.starts_with("--checkpoint") || option.name == "--plot") continue;
    job.append(" ").append(option.name).append(value->empty() ? "" : " ").append(*value);
  }
  if (const auto seed = settings_.value("--seed"); seed && seed != "0") job += " --seed " + *seed;
  return job + " on " + join(inputs_, " and ", std::identity());
}

Checkpoint* Checkpointing::add_input(std::size_t operand, std::string fingerprint) {
  inputs_[operand] = std::move(fingerprint);
  if (std::ranges::any_of(inputs_, &std::string::empty)) return nullptr;
  checkpoint_.emplace(*settings_.value("--checkpoint"), describe_job(), options_);
  allow_time_to_save();
  return &*checkpoint_;
}

void Checkpointing::remove() {
  if (checkpoint_) checkpoint_->remove();
}

}  // namespace exalin::cli
