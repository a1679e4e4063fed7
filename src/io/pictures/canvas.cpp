#include "io/pictures/canvas.hpp"

#include <fmt/format.h>
#include <png.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "io/stream/text_writer.hpp"

namespace exalin::detail {
namespace {

// Seven rows of five dots.
struct Glyph {
  char character;
  std::array<std::uint8_t, 7> rows;
};

constexpr std::array<Glyph, 23> glyphs{{
    {'0', {14, 17, 17, 17, 17, 17, 14}}, {'1', {4, 12, 4, 4, 4, 4, 14}},
    {'2', {14, 17, 1, 2, 4, 8, 31}},     {'3', {14, 17, 1, 6, 1, 17, 14}},
    {'4', {2, 6, 10, 18, 31, 2, 2}},     {'5', {31, 16, 30, 1, 1, 17, 14}},
    {'6', {6, 8, 16, 30, 17, 17, 14}},   {'7', {31, 1, 2, 4, 8, 8, 8}},
    {'8', {14, 17, 17, 14, 17, 17, 14}}, {'9', {14, 17, 17, 15, 1, 2, 12}},
    {'.', {0, 0, 0, 0, 0, 12, 12}},      {'-', {0, 0, 0, 14, 0, 0, 0}},
    {'|', {4, 4, 4, 4, 4, 4, 4}},        {'*', {21, 14, 21, 0, 0, 0, 0}},
    {'a', {0, 0, 14, 1, 15, 17, 15}},    {'b', {16, 16, 30, 17, 17, 17, 30}},
    {'e', {0, 0, 14, 17, 31, 16, 14}},   {'f', {6, 9, 8, 28, 8, 8, 8}},
    {'g', {0, 0, 15, 17, 15, 1, 14}},    {'l', {12, 4, 4, 4, 4, 4, 14}},
    {'o', {0, 0, 14, 17, 17, 17, 14}},   {'r', {0, 0, 22, 25, 16, 16, 16}},
    {'t', {8, 8, 28, 8, 8, 9, 6}},
}};

}  // namespace

Canvas::Canvas(int width, int height)
    : width_(width),
      height_(height),
      pixels_(static_cast<std::size_t>(width) * height, {255, 255, 255}) {}

void Canvas::fill(int x, int y, int width, int height, Colour colour) {
  for (int row = std::max(y, 0); row < std::min(y + height, height_); ++row) {
    for (int col = std::max(x, 0); col < std::min(x + width, width_); ++col) {
      pixels_[static_cast<std::size_t>(row) * width_ + col] = colour;
    }
  }
}

void Canvas::draw_line(int from_x, int from_y, int to_x, int to_y, Colour colour) {
  const int steps = std::max({std::abs(to_x - from_x), std::abs(to_y - from_y), 1});
  for (int step = 0; step <= steps; ++step) {
    fill(from_x + (to_x - from_x) * step / steps - 1, from_y + (to_y - from_y) * step / steps - 1,
         2, 2, colour);
  }
}

void Canvas::draw_text(int x, int y, std::string_view text, Colour colour) {
  for (const char c : text) {
    const auto* glyph = std::find_if(glyphs.begin(), glyphs.end(),
                                     [&](const Glyph& each) { return each.character == c; });
    for (int dot = 0; dot < 35 && glyph != glyphs.end(); ++dot) {
      if ((glyph->rows[dot / 5] & 16 >> dot % 5) == 0) continue;
      fill(x + dot % 5 * 2, y + dot / 5 * 2, 2, 2, colour);
    }
    x += glyph_width;
  }
}

void Canvas::write_png(std::ostream& out) const {
  static_assert(sizeof(Colour) == 3);
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(width_);
  image.height = static_cast<png_uint_32>(height_);
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels_.data(), 0, nullptr) == 0) {
    throw WriteError(fmt::format("libpng failed: {}", image.message));
  }
  const Context unlimited;
  TextWriter writer(out, unlimited);
  writer.put({bytes.data(), size});
  writer.flush();
}

}  // namespace exalin::detail
