#pragma once
#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace exalin::detail {

struct Colour {
  std::uint8_t red;
  std::uint8_t green;
  std::uint8_t blue;
};

/// Pixels, white at first, counted from the top left. What falls outside is left out.
class Canvas {
 public:
  static constexpr int glyph_height = 14;
  [[nodiscard]] static int text_width(std::string text);

  Canvas(int width, int height);

  void fill(int x, int y, int width, int height, Colour colour);
  /// Two pixels thick.
  void draw_line(int from_x, int from_y, int to_x, int to_y, Colour colour);
  /// Printable ASCII, from its top left corner.
  void draw_text(int x, int y, std::string text, Colour colour);
  void write_png(std::ostream& out) const;

 private:
  int width_;
  int height_;
  std::vector<Colour> pixels_;
};

}  // namespace exalin::detail
