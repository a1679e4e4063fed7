#include "status_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

#include "terminal.hpp"

namespace exalin::cli {
namespace {

constexpr std::size_t bar_length = 24;

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void print_message(std::string_view message) {
  std::string line = "exalin: ";
  for (const char c : message) {
    const auto byte = static_cast<unsigned char>(c);
    line += byte < ' ' || byte == 0x7f ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  std::fputs((line + '\n').c_str(), stderr);
}

StatusLine::StatusLine(bool is_quiet)
    : is_quiet_(is_quiet), is_terminal_(isatty(STDERR_FILENO) != 0) {}

void StatusLine::show(const Progress& progress) {
  if (is_quiet_) return;
  const Clock::time_point now = Clock::now();
  const double fraction = std::clamp(progress.fraction, 0.0, 1.0);
  if (progress.phase != phase_ || fraction < last_fraction_) {
    phase_ = progress.phase;
    phase_start_ = now;
    first_fraction_ = fraction;
  }
  last_fraction_ = fraction;
  if (now < next_update_) return;
  next_update_ = now + std::chrono::milliseconds(is_terminal_ ? 100 : 5000);

  std::string text = fmt::format("{}, {:.0f}%", phase_, 100 * fraction);
  if (fraction > first_fraction_) {
    const double spent = std::chrono::duration<double>(now - phase_start_).count();
    text += ", " + duration_text(spent * (1 - fraction) / (fraction - first_fraction_)) + " left";
  }
  if (!is_terminal_) return print_message(text);
  const std::string done(static_cast<std::size_t>(fraction * bar_length), '#');
  text = fmt::format("[{:.<{}}] {}", done, bar_length, text);
  std::fputs(("\r\033[K" + text.substr(0, terminal_size(STDERR_FILENO).width - 1)).c_str(), stderr);
  is_showing_ = true;
}

void StatusLine::note(std::string_view message) {
  erase();
  if (!is_quiet_) print_message(message);
}

void StatusLine::give_way_to_result() {
  erase();
  if (is_terminal_) next_update_ = Clock::time_point::max();
}

void StatusLine::erase() {
  if (is_showing_) std::fputs("\r\033[K", stderr);
  is_showing_ = false;
}

}  // namespace exalin::cli
