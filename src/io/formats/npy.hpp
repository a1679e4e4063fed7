#pragma once
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/matrix_builder.hpp"

// NumPy's .npy: a header with a Python dictionary, then the entries as they lie in memory. What is
// wrong with a header or an entry throws InvalidArgument.

namespace exalin::detail {

inline constexpr std::string_view npy_limit = "it is for integers and residues of 63 bits";

struct NpyHeader {
  std::string type;  ///< Like "<i8".
  bool is_by_columns = false;
  std::vector<std::size_t> shape;

  /// Nothing at the end of the source.
  [[nodiscard]] static std::optional<NpyHeader> read(ByteSource& in);
  /// As it starts a file.
  [[nodiscard]] std::string bytes() const;
};

/// The type of an array of machine numbers.
class NpyType {
 public:
  explicit NpyType(std::string_view name);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Integer value_at(const char* entry) const {
    const std::int64_t word = word_at(entry);
    return kind_ == 'u' ? Integer(static_cast<std::uint64_t>(word)) : word;
  }
  void push(const char* entry, MatrixBuilder& builder) const {
    const std::int64_t word = word_at(entry);
    kind_ == 'u' && word < 0 ? builder.push(Rational(value_at(entry))) : builder.push(word);
  }

 private:
  [[nodiscard]] std::int64_t word_at(const char* entry) const;

  std::size_t size_ = 0;
  bool is_big_endian_ = false;
  char kind_ = 'i';
};

/// Adds the matrices of the array below that header to the job.
void read_npy_array(ByteSource& in, ReadJob& job, NpyHeader header);

}  // namespace exalin::detail
