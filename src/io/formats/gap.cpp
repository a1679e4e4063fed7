#include "io/printout/printout.hpp"
#include "io/stream/text_writer.hpp"
#include "ring/integer_access.hpp"

// Writes a statement that GAP's ReadAsFunction loads.

namespace exalin::detail {
namespace {

// As a polynomial in Z(p,d).
std::string element_text(const Ring& field, Integer number) {
  const Integer& prime = field.characteristic();
  if (number < prime) return number.to_string();
  const std::string generator = fmt::format("Z({},{})", prime.to_string(), field.degree());
  std::string text;
  for (std::size_t k = 0; !number.is_zero(); ++k, number /= prime) {
    const Integer coefficient = number % prime;
    if (coefficient.is_zero()) continue;
    if (!text.empty()) text += '+';
    if (k == 0 || coefficient != 1) text += coefficient.to_string() + (k > 0 ? "*" : "");
    if (k > 0) text += k == 1 ? generator : fmt::format("{}^{}", generator, k);
  }
  return text;
}

std::string gap_ring_name(const Ring& ring) {
  if (!ring.is_finite()) return ring.is_field() ? "Rationals" : "Integers";
  const std::string characteristic = ring.characteristic().to_string();
  if (!ring.is_field()) return "Integers mod " + characteristic;
  return ring.degree() == 1 ? fmt::format("GF({})", characteristic)
                            : fmt::format("GF({},{})", characteristic, ring.degree());
}

// As Gauss prints it, with the indices alone over GF(2).
void write_gauss(TextWriter& out, const SparseMatrix& a) {
  const Ring& ring = a.ring();
  const auto put_lists = [&](const auto& text_of) {
    out.put(",\n[");
    for (std::size_t i = 0; i < a.rows(); ++i) {
      const SparseRow row = a.row(i);
      out.put(i == 0 ? " [" : ",\n  [");
      for (std::size_t k = 0; k < row.size(); ++k) out.put((k == 0 ? " " : ", ") + text_of(row, k));
      out.put(" ]");
      out.finish_row(i, a.rows());
    }
    out.put(" ]");
  };
  out.put(fmt::format("return SparseMatrix( {}, {}", a.rows(), a.cols()));
  put_lists(
      [](const SparseRow& row, std::size_t k) { return std::to_string(row.columns()[k] + 1UL); });
  if (ring.size() != 2) {
    const std::string one = fmt::format("*One({})", gap_ring_name(ring));
    put_lists([&](const SparseRow& row, std::size_t k) {
      if (!ring.is_finite()) return row.value(k).to_string();
      const std::string text = element_text(ring, row.numerator(k));
      return row.numerator(k) < ring.characteristic() ? text + one : text;
    });
  }
  out.put(fmt::format(", {} );\n", gap_ring_name(ring)));
}

void write_gap(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  const std::optional<Ring> ring = a.ring();
  const bool is_finite = ring && ring->is_finite();
  if (is_finite && !ring->is_conway()) refuse_to_write(a, format, "GAP uses Conway polynomials");
  if (a.sparse() != nullptr) {
    out.put_comment(title);
    return write_gauss(out, *a.sparse());
  }
  if (a.rows() == 0 && (a.cols() > 0 || is_finite)) {
    refuse_to_write(a, format, "a list without rows has no width and no ring");
  }
  out.put_comment(title);
  out.put("return [");
  RowText text(a);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    out.put(i == 0 ? "\n  [ " : ",\n  [ ");
    if (is_finite && ring->degree() > 1) {
      for (std::size_t j = 0; j < a.cols(); ++j) {
        out.put(j == 0 ? "" : ", ");
        out.put(element_text(*ring, a.finite()->at(i, j)));
      }
    } else {
      text.write(out, i, ", ");
    }
    out.put(" ]");
    out.finish_row(i, a.rows());
  }
  out.put(is_finite ? fmt::format(" ] * One({});\n", gap_ring_name(*ring)) : " ];\n");
}

}  // namespace

const Codec gap_codec{.description = "GAP's lists",
                      .read_text = read_printout,
                      .write = write_gap,
                      .writes_sparse = true};

}  // namespace exalin::detail
