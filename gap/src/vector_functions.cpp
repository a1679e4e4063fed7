#include <exalin/vector.hpp>

#include <fmt/format.h>

#include "objects.hpp"

// Packed vectors. As everywhere in GAP, the result of an operator is mutable if an operand is.

namespace exalin::gap {
namespace {

struct VectorPair {
  PackedVector& v;
  PackedVector& w;
};

VectorPair read_pair(Call& call) {
  PackedVector& v = read_vector(call[0]);
  return {v, read_vector(call[1], v.domain, v.view().size())};
}

Obj vector_from_list(Call& call) {
  const Rows rows(call[0].part(make_list({call[0].value})));
  if (!is_vector(call[0].value) && compressed_field_size(call[0].value) == 0) (void)call[0].list();
  const Domain& domain = call.has(1) ? Domain::at(call[1]) : Domain::of_entries(rows);
  if (domain.vector_type(true) == nullptr) call[0].refuse("be a vector over a finite field");
  Vector entries(domain.ring(), rows.width());
  if (call.has(2) && call[2].count() != entries.size()) {
    call[0].refuse(fmt::format("have length {}, not {}", call[2].count(), entries.size()));
  }
  domain.read_row(rows, 0, entries, Integers::numbers);
  return new_vector(domain, std::move(entries));
}

// The bounds only promise where a vector is zero, so they are checked and not used.
void check_bounds(Call& call, std::size_t first, std::size_t length) {
  for (std::size_t i = first; i < call.size(); ++i) {
    if (call[i].count() > length + (i == first ? 1 : 0)) {
      call[i].refuse(fmt::format("lie in [ 0 .. {} ]", length));
    }
  }
}

Obj add_row_vector(Call& call) {
  const auto [v, w] = read_pair(call);
  require_mutable(call[0]);
  check_bounds(call, 3, v.view().size());
  const Integer scalar = call.has(2) ? v.domain.scalar(call[2]) : 1;
  v.change().add_multiple(scalar, w.view());
  return nullptr;
}

Obj multiply_vector(Call& call) {
  PackedVector& v = read_vector(call[0]);
  require_mutable(call[0]);
  check_bounds(call, 2, v.view().size());
  const Integer scalar = v.domain.scalar(call[1]);
  v.change().multiply_by(scalar);
  return nullptr;
}

Obj scaled_vector(const Argument& vector, const Argument& scalar) {
  const PackedVector& v = read_vector(vector);
  const Integer number = v.domain.scalar(scalar);
  return new_vector(v.domain, scale(v.view(), number), v.is_mutable);
}

Obj slice_into(Call& call) {
  const PackedVector& source = read_vector(call[0]);
  PackedVector& target = read_vector(call[1], source.domain);
  require_mutable(call[1]);
  const std::size_t length = call[3].count();
  if (length > std::min(source.view().size(), target.view().size())) {
    call[3].refuse("not exceed the lengths of <src> and <dst>");
  }
  const std::size_t from = call[2].position(source.view().size() - length + 1);
  const std::size_t to = call[4].position(target.view().size() - length + 1);
  copy_slice(target.change(), to, source.view(), from, length);
  return nullptr;
}

bool is_run(const Argument& positions) {
  return IS_RANGE(positions.value) && GET_INC_RANGE(positions.value) == 1 &&
         GET_LEN_RANGE(positions.value) > 0;
}

std::size_t start_of_run(const Argument& positions, std::size_t limit) {
  (void)positions.part(GET_ELM_RANGE(positions.value, GET_LEN_RANGE(positions.value)))
      .position(limit);
  return positions.part(GET_ELM_RANGE(positions.value, 1)).position(limit);
}

Obj copy_entries(Call& call) {
  const PackedVector& source = read_vector(call[0]);
  PackedVector& target = read_vector(call[1], source.domain);
  require_mutable(call[1]);
  if (is_run(call[2]) && is_run(call[3]) &&
      GET_LEN_RANGE(call[2].value) == GET_LEN_RANGE(call[3].value)) {
    const std::size_t from = start_of_run(call[2], source.view().size());
    const std::size_t to = start_of_run(call[3], target.view().size());
    copy_slice(target.change(), to, source.view(), from, GET_LEN_RANGE(call[2].value));
    return nullptr;
  }
  const auto from = call[2].positions(source.view().size());
  const auto to = call[3].positions(target.view().size());
  if (from.size() != to.size()) call[3].refuse("be as long as <srcposs>");
  copy_subvector(target.change(), to, source.view(), from);
  return nullptr;
}

Obj selected_entries(Call& call) {
  const PackedVector& v = read_vector(call[0]);
  const std::size_t size = v.view().size();
  return new_vector(v.domain, is_run(call[1]) ? slice(v.view(), start_of_run(call[1], size),
                                                      GET_LEN_RANGE(call[1].value))
                                              : subvector(v.view(), call[1].positions(size)));
}

Obj first_nonzero_position(Call& call) {
  const ConstVectorView v = read_vector(call[0]).view();
  const std::size_t skipped = std::min(call.has(1) ? call[1].count() : 0, v.size());
  const auto found =
      skipped == 0 ? v.first_nonzero() : slice(v, skipped, v.size() - skipped).first_nonzero();
  return make_count(found ? skipped + *found + 1 : v.size() + 1);
}

Obj numbers_of_entries(Call& call) {
  const ConstVectorView v = read_vector(call[0]).view();
  const Ring ring = v.ring();
  if (ring.degree() == 1 || ring.size() <= 65536) return to_gap(v.to_entries());
  return make_list(v.size(), [&](std::size_t j) {
    Integer rest = v.at(j);
    return make_list(ring.degree(), [&](std::size_t /*power*/) {
      return to_gap(std::exchange(rest, rest / ring.characteristic()) % ring.characteristic());
    });
  });
}

Obj vector_with_number(Call& call) {
  const Domain& domain = Domain::at(call[1]);
  const Integer number = call[0].integer();
  const std::size_t length = call[2].count();
  return new_vector(domain, call[0].blame("lie in [ 0 .. q^l - 1 ]", [&] {
    return vector_from_number(domain.ring(), length, number);
  }));
}

void add_vector_lists(FunctionTable& table) {
  table.add({"VectorFromList", "CVec"}, "list | field l", vector_from_list);
  table.add({"ZeroVector", "CVec"}, "field l", [](Call& call) {
    const Domain& domain = Domain::at(call[0]);
    return new_vector(domain, Vector(domain.ring(), call[1].count()));
  });
  table.add({"VectorWithNumber", "CVecNumber"}, "nr field l", vector_with_number);
  table.add({"VectorCopy", "ShallowCopy"}, "v", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    return new_vector(v.domain, Vector(v.view()));
  });
  table.add({"VectorLength", "Length"}, "v",
            [](Call& call) { return make_count(read_vector(call[0]).view().size()); });
  table.add({"VectorEntry", "v[i]"}, "v i", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    return v.domain.element(v.view().at(call[1].position(v.view().size())));
  });
  table.add({"SetVectorEntry", "v[i] := s"}, "v i s", [](Call& call) -> Obj {
    PackedVector& v = read_vector(call[0]);
    require_mutable(call[0]);
    const Integer number = v.domain.number(call[2], call[2].value, Integers::numbers);
    v.change().set(call[1].position(v.view().size()), number);
    return nullptr;
  });
  table.add({"VectorEntries", "v{list}"}, "v list", selected_entries);
  table.add("CVEC_Slice", "src dst srcpos len dstpos", slice_into);
  table.add("CVEC_SLICE", "src dst srcpos len dstpos", slice_into);
  table.add({"CopyEntries", "CopySubVector"}, "src dst srcposs dstposs", copy_entries);
  table.add("CVEC_Concatenation", "v ...", [](Call& call) {
    const Domain& domain = read_vector(call[0]).domain;
    std::vector<ConstVectorView> parts;
    for (std::size_t i = 0; i < call.size(); ++i)
      parts.push_back(read_vector(call[i], domain).view());
    return new_vector(domain, concatenate(parts));
  });
  table.add({"UnpackVector", "Unpack"}, "v", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    return v.domain.plain_row(v.view());
  });
  table.add("IntegerRep", "v", numbers_of_entries);
  table.add({"VectorNumber", "NumberFFVector"}, "v q", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    if (call[1].integer() != v.domain.ring().size()) call[1].refuse("be the size of the field");
    return to_gap(vector_number(v.view()));
  });
  table.add({"RandomizeVector", "Randomize"}, "v seed", [](Call& call) {
    PackedVector& v = read_vector(call[0]);
    require_mutable(call[0]);
    v.change().assign(random_vector(v.domain.ring(), v.view().size(), {.seed = call[1].count()}));
    return call[0].value;
  });
}

void add_vector_arithmetic(FunctionTable& table) {
  table.add({"VectorSum", "v + w"}, "v w", [](Call& call) {
    const auto [v, w] = read_pair(call);
    return new_vector(v.domain, v.view() + w.view(), v.is_mutable || w.is_mutable);
  });
  table.add({"VectorDifference", "v - w"}, "v w", [](Call& call) {
    const auto [v, w] = read_pair(call);
    return new_vector(v.domain, v.view() - w.view(), v.is_mutable || w.is_mutable);
  });
  table.add({"VectorNegative", "-v"}, "v", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    return new_vector(v.domain, -v.view());
  });
  table.add({"VectorZero", "ZeroMutable"}, "v", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    return new_vector(v.domain, Vector(v.domain.ring(), v.view().size()));
  });
  table.add({"VectorTimesScalar", "v * s"}, "v s",
            [](Call& call) { return scaled_vector(call[0], call[1]); });
  table.add({"ScalarTimesVector", "s * v"}, "s v",
            [](Call& call) { return scaled_vector(call[1], call[0]); });
  table.add({"AddVector", "AddRowVector"}, "v w | s from to", add_row_vector);
  table.add({"ScaleVector", "MultVector"}, "v s | from to", multiply_vector);
  table.add({"VectorProduct", "ScalarProduct"}, "v w", [](Call& call) {
    const auto [v, w] = read_pair(call);
    return v.domain.element(scalar_product(v.view(), w.view()));
  });
}

}  // namespace

void add_vector_functions(FunctionTable& table) {
  add_vector_lists(table);
  add_vector_arithmetic(table);
  // Over different fields, GAP's comparison of lists decides.
  table.add({"VectorsAreEqual", "v = w"}, "v w", [](Call& call) {
    const PackedVector& v = read_vector(call[0]);
    const PackedVector& w = read_vector(call[1]);
    return &v.domain == &w.domain ? make_bool(v.view() == w.view()) : TRY_NEXT_METHOD;
  });
  table.add({"VectorIsLess", "v < w"}, "v w", [](Call& call) {
    const auto [v, w] = read_pair(call);
    return make_bool(v.domain.is_less(v.view(), w.view()));
  });
  table.add({"VectorIsZero", "IsZero"}, "v",
            [](Call& call) { return make_bool(read_vector(call[0]).view().is_zero()); });
  table.add({"FirstNonzero", "PositionNonZero"}, "v | from", first_nonzero_position);
  table.add({"LastNonzero", "PositionLastNonZero"}, "v", [](Call& call) {
    const auto found = read_vector(call[0]).view().last_nonzero();
    return make_count(found ? *found + 1 : 0);
  });
}

}  // namespace exalin::gap
