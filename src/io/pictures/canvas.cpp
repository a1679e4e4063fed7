#include "io/pictures/canvas.hpp"

#include <fmt/format.h>
#include <png.h>
#include <stb_easy_font.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "io/stream/text_writer.hpp"

namespace exalin::detail {
namespace {

constexpr int text_scale = 2;

// As stb_easy_font_print writes them, four to a rectangle, clockwise from the top left.
struct FontCorner {
  float x;
  float y;
  float z;
  std::array<std::uint8_t, 4> colour;
};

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

int Canvas::text_width(std::string text) { return text_scale * stb_easy_font_width(text.data()); }

void Canvas::draw_text(int x, int y, std::string text, Colour colour) {
  constexpr std::size_t most_strokes = 16;  // Of a character.
  std::vector<FontCorner> corners(4 * most_strokes * text.size());
  const int count = stb_easy_font_print(0, 0, text.data(), nullptr, corners.data(),
                                        static_cast<int>(corners.size() * sizeof(FontCorner)));
  const auto scaled = [](float length) { return text_scale * static_cast<int>(length); };
  for (int k = 0; k < 4 * count; k += 4) {
    const FontCorner& first = corners[k];
    const FontCorner& opposite = corners[k + 2];
    fill(x + scaled(first.x), y + scaled(first.y), scaled(opposite.x - first.x),
         scaled(opposite.y - first.y), colour);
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
