#include "job.hpp"

#include <fmt/format.h>

#include <bit>

#include "row_writer.hpp"

namespace exalin::python {
namespace {

// Up to here, the brief jobs take some milliseconds at most.
constexpr std::size_t small_dimension = 16;
constexpr std::size_t small_entry_bits = 256;

bool is_small(const AnyMatrix& a) {
  const auto fits = [](const auto& b) { return std::max(b.rows(), b.cols()) <= small_dimension; };
  if (const auto* b = std::get_if<Matrix>(&a)) {
    return fits(*b) && b->ring().size().bit_length() <= small_entry_bits;
  }
  const auto* b = std::get_if<IntegerMatrix>(&a);
  return b != nullptr && fits(*b) && b->bit_length() <= small_entry_bits;
}

// Integers and fractions follow a finite ring, and integers follow fractions.
Ring common_ring(std::span<const AnyMatrix* const> matrices) {
  Ring ring = Ring::integers();
  for (const AnyMatrix* a : matrices) {
    const Ring own = *AnyMatrixView(*a).ring();
    if (!ring.is_finite() && dense_type_of(own) != integer) ring = own;
  }
  return ring;
}

Runner choose_runner(const Job& job, Call& call, std::span<PyObject* const> arguments) {
  std::array<const AnyMatrix*, 8> storage{};
  std::size_t count = 0;
  unsigned given = 0;
  call.is_brief = job.pace == Pace::brief || job.pace == Pace::brief_if_small;
  for (PyObject* argument : arguments) {
    const Box* box = find_box(argument, Kind::matrix);
    if (box == nullptr) continue;
    const AnyMatrix& a = *(storage.at(count++) = static_cast<const AnyMatrix*>(box->value.get()));
    given |= type_of(a);
    if (job.pace == Pace::brief_if_small && !is_small(a)) call.is_brief = false;
  }
  if (!job.has_types) return job.runners[0];
  const auto runner_for = [&](unsigned type) { return job.runners[std::countr_zero(type)]; };
  if (std::has_single_bit(given) && given != sparse && runner_for(given) != nullptr) {
    call.matrix_type = given;
    return runner_for(given);
  }

  const Ring ring = common_ring({storage.data(), count});
  call.common_ring = ring;
  const Types own = dense_type_of(ring);
  const Types other = own == finite ? finite : own == integer ? rational : integer;
  for (const Types type : {(given & sparse) != 0 ? sparse : own, own, other, sparse}) {
    if (runner_for(type) == nullptr) continue;
    call.matrix_type = type;
    return runner_for(type);
  }
  throw InvalidArgument(fmt::format("{} needs a matrix over {}, not {}", job.name,
                                    own == finite ? "ZZ or QQ" : "a finite ring", ring.name()));
}

}  // namespace

nb::object run_job(const Job& job, PyObject* const* items) {
  Call call(job.name, items[0]);
  while (true) {
    try {
      nb::object result = choose_runner(job, call, {items + 1, job.arity})(call, items + 1);
      call.finish();
      return result;
    } catch (const Interrupted&) {
      // A handler that raises nothing wants the program to go on.
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (job.pace == Pace::unrepeatable) throw;
    }
  }
}

Types type_of(const AnyMatrix& a) {
  if (std::holds_alternative<Matrix>(a)) return finite;
  if (std::holds_alternative<IntegerMatrix>(a)) return integer;
  return std::holds_alternative<RationalMatrix>(a) ? rational : sparse;
}

Types dense_type_of(const Ring& ring) {
  return ring.is_finite() ? finite : ring.is_field() ? rational : integer;
}

Job add_job(nb::module_& module, const Job& job) {
  module.def(job.name, [job](const nb::args& items) {
    if (items.size() != job.arity + 1) {
      throw nb::type_error(fmt::format("{} takes {} arguments", job.name, job.arity + 1).c_str());
    }
    return run_job(job, PySequence_Fast_ITEMS(items.ptr()));
  });
  return job;
}

std::vector<SparseMatrix> sparse_copies(const std::vector<SharedMatrix>& matrices,
                                        const Context& context) {
  std::vector<SparseMatrix> copies;
  copies.reserve(matrices.size());
  for (const SharedMatrix& a : matrices) {
    copies.push_back(std::get<SparseMatrix>(change_storage(*a, Storage::sparse, context)));
  }
  return copies;
}

SharedMatrix converted(SharedMatrix a, Types type, const Call& call) {
  if (type_of(*a) == type && !(type == sparse && call.common_ring)) return a;
  const Ring own = *AnyMatrixView(*a).ring();
  Ring ring = own.is_finite() ? own : call.common_ring.value_or(own);
  if (type != sparse && (type == finite) != ring.is_finite()) {
    throw InvalidArgument(fmt::format("{} needs a matrix over {}, not {}", call.name(),
                                      type == finite ? "a finite ring" : "ZZ or QQ", ring.name()));
  }
  if (type == integer) ring = Ring::integers();
  if (type == rational) ring = Ring::rationals();
  if (type_of(*a) == type && ring == own) return a;
  const Storage storage = type == sparse ? Storage::sparse : Storage::dense;
  return std::make_shared<AnyMatrix>(
      change_storage(read_in_ring(*a, ring, call.context()), storage, call.context()));
}

}  // namespace exalin::python
