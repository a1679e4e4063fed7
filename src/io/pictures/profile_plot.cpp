#include <exalin/picture.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/pictures/canvas.hpp"

namespace exalin {
namespace detail {
namespace {

// The least of 1, 2 and 5 times a power of ten that cuts a span into at most eight steps.
double tick_step(double span) {
  const double unit = std::pow(10, std::floor(std::log10(span / 8)));
  for (const double factor : {1, 2, 5}) {
    if (8 * factor * unit >= span) return factor * unit;
  }
  return 10 * unit;
}

class ProfilePlot {
 public:
  ProfilePlot(std::span<const double> before, std::span<const double> after)
      : count_(std::max<std::size_t>({before.size(), after.size(), 2})) {
    for (const std::span<const double> profile : {before, after}) {
      for (const double value : profile) {
        if (!is_drawn(value)) continue;
        lowest_ = std::min(lowest_, value);
        highest_ = std::max(highest_, value);
      }
    }
    if (lowest_ > highest_) lowest_ = highest_ = 0;
    step_ = tick_step(std::max(highest_ - lowest_, 0.5));
    lowest_ = std::floor(lowest_ / step_) * step_;
    highest_ = std::max(std::ceil(highest_ / step_) * step_, lowest_ + step_);
    draw_axes();
    draw_profile(before, "before", right - 260, {230, 130, 20});
    draw_profile(after, "after", right - 110, {20, 80, 180});
  }

  Canvas canvas{right + 40, bottom + 45};

 private:
  static constexpr int left = 100;
  static constexpr int right = 860;
  static constexpr int top = 50;
  static constexpr int bottom = 520;
  static constexpr Colour ink{60, 60, 60};

  static bool is_drawn(double value) { return std::abs(value) < 1e12; }

  [[nodiscard]] int x_of(std::size_t index) const {
    return left + static_cast<int>((right - left) * index / (count_ - 1));
  }
  [[nodiscard]] int y_of(double value) const {
    return bottom -
           static_cast<int>(std::lround((bottom - top) * (value - lowest_) / (highest_ - lowest_)));
  }

  void draw_axes() {
    constexpr Colour grid{225, 225, 225};
    canvas.draw_text(left, 16, "log2 |b*|", ink);
    for (int k = 0; lowest_ + (k - 0.5) * step_ < highest_; ++k) {
      const double value = lowest_ + k * step_;
      const std::string label = fmt::format("{:.{}f}", value + 0.0, step_ < 1 ? 1 : 0);
      canvas.fill(left, y_of(value), right - left, 1, grid);
      canvas.draw_text(left - 8 - Canvas::text_width(label), y_of(value) - Canvas::glyph_height / 2,
                       label, ink);
    }
    const auto step = static_cast<std::size_t>(tick_step(std::max(8.0, 1.0 * count_)));
    for (std::size_t position = 1; position <= count_; position = (position / step + 1) * step) {
      const std::string label = std::to_string(position);
      canvas.fill(x_of(position - 1), top, 1, bottom - top, grid);
      canvas.draw_text(x_of(position - 1) - Canvas::text_width(label) / 2, bottom + 12, label, ink);
    }
  }

  void draw_profile(std::span<const double> profile, const std::string& name, int legend_x,
                    Colour colour) {
    canvas.fill(legend_x, 21, 30, 4, colour);
    canvas.draw_text(legend_x + 40, 16, name, ink);
    for (std::size_t i = 0; i < profile.size(); ++i) {
      if (!is_drawn(profile[i])) continue;
      canvas.fill(x_of(i) - 2, y_of(profile[i]) - 2, 4, 4, colour);
      if (i == 0 || !is_drawn(profile[i - 1])) continue;
      canvas.draw_line(x_of(i - 1), y_of(profile[i - 1]), x_of(i), y_of(profile[i]), colour);
    }
  }

  std::size_t count_;
  double lowest_ = std::numeric_limits<double>::infinity();
  double highest_ = -std::numeric_limits<double>::infinity();
  double step_ = 1;
};

}  // namespace
}  // namespace detail

void write_profile_png(std::ostream& out, std::span<const double> before,
                       std::span<const double> after) {
  detail::ProfilePlot(before, after).canvas.write_png(out);
}

}  // namespace exalin
