#include <exalin/embeddings.hpp>
#include <exalin/lll.hpp>
#include <exalin/short_vectors.hpp>

#include "job.hpp"

// LLL reduction and enumeration.

namespace exalin::python {

EXALIN_RECORD(GramSchmidt, "GramSchmidt", r.mu, r.norms);
EXALIN_RECORD(ShortVectors, "ShortVectors", r.vectors, r.norms);
EXALIN_RECORD(NormCount, "pack", r.norm, r.count);
EXALIN_RECORD(ShortestVector, "ShortestVector", r.vector, r.norm);
EXALIN_RECORD(ClosestVector, "ClosestVector", r.vector, r.squared_distance);
EXALIN_RECORD(OrthogonalEmbeddings, "OrthogonalEmbeddings", r.vectors, r.norms, r.solutions);

template <class T>
struct Record<LllResult<T>> {
  static nb::object to_python(LllResult<T>& r) {
    return record("LllResult", r.matrix, r.left, r.relations, r.gram_schmidt);
  }
};

LllOptions convert(nb::handle object, As<LllOptions>) {
  return {Rational(from_python<Integer>(object[0]), from_python<Integer>(object[1])),
          from_python<bool>(object[2]), from_python<bool>(object[3])};
}

ShortVectorOptions convert(nb::handle object, As<ShortVectorOptions>) {
  return {from_python<bool>(object)};
}

/// The search goes on unless the Python function returns False.
template <>
struct Argument<ShortVectorVisitor> {
  explicit Argument(nb::handle object) : visit(object) {}
  ShortVectorVisitor get(Call& call) const {
    return [this, &call](std::span<const Integer> vector, const Rational& norm) {
      bool goes_on = true;
      call.with_gil([&] {
        const nb::object answer =
            visit(to_python(std::vector(vector.begin(), vector.end())), to_python(norm));
        goes_on = answer.is_none() || from_python<bool>(answer);
      });
      return goes_on;
    };
  }
  nb::handle visit;
};

namespace {

std::optional<IntegerMatrix> integers_from(const std::optional<SharedMatrix>& a) {
  if (!a) return std::nullopt;
  if (const auto* integers = std::get_if<IntegerMatrix>(a->get())) return *integers;
  throw InvalidArgument("a transform must be a dense matrix over ZZ");
}

void define_reduction(nb::module_& m) {
  using Transform = std::optional<SharedMatrix>;
  define<numeric, Any, LllOptions>(m, EXALIN_FUNCTION(lll), Pace::brief_if_small);
  define<numeric, Any, LllOptions>(m, EXALIN_FUNCTION(lll_gram));
  define<numeric, Own, Own, LllOptions>(m, EXALIN_FUNCTION(lll_with_form));
  define<numeric, Own, std::vector<Transform>, Own, LllOptions>(
      m, "lll_resume",
      []<class T>(const T& basis, const std::vector<Transform>& transforms, const T& more,
                  const LllOptions& options, const Context& context) {
        const LllResult<T> earlier{basis, integers_from(transforms.at(0)),
                                   integers_from(transforms.at(1)), std::nullopt};
        return lll_resume(earlier, more, options, context);
      });
  define<numeric, Own, Rational>(m, EXALIN_FUNCTION(is_lll_reduced));
  define<numeric, Own, Rational>(m, EXALIN_FUNCTION(is_lll_reduced_gram));
  define<numeric, Any>(m, EXALIN_FUNCTION(gram_schmidt_profile));
  define<numeric, Any>(m, EXALIN_FUNCTION(gram_schmidt_profile_gram));
}

void define_enumeration(nb::module_& m) {
  using Options = ShortVectorOptions;
  define<numeric, Own, Rational, Options>(m, EXALIN_FUNCTION(short_vectors));
  define<numeric, Own, Rational, Options>(m, EXALIN_FUNCTION(count_short_vectors));
  define<numeric, Own, Rational, Options>(m, EXALIN_FUNCTION(count_short_vectors_by_norm));
  define<numeric, Own, Rational, ShortVectorVisitor, Options>(
      m, "for_each_short_vector",
      [](const auto& gram, const Rational& bound, const ShortVectorVisitor& visit, Options options,
         const Context& context) {
        for_each_short_vector(gram, bound, visit, options, context);
        return nullptr;
      },
      Pace::unrepeatable);
  define<numeric, Own>(m, EXALIN_FUNCTION(shortest_vector));
  define<numeric, Own, std::vector<Rational>>(m, EXALIN_FUNCTION(closest_vector));
  define<integer, Own, bool, OptionalSize>(
      m, "orthogonal_embeddings",
      [](const IntegerMatrix& gram, bool nonnegative, OptionalSize limit, const Context& context) {
        return orthogonal_embeddings(gram, {nonnegative, limit}, context);
      });
}

}  // namespace

void define_lattice_jobs(nb::module_& m) {
  define_reduction(m);
  define_enumeration(m);
}

}  // namespace exalin::python
