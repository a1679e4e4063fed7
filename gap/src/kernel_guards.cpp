#include "kernel_guards.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "matrix_rows.hpp"

namespace exalin::gap {
namespace {

void detach_if_vector(Obj object) {
  if (is_vector(object)) vector_in(object).detach();
}

// The old content goes to `content`, and the collector frees it there.
void become(Obj object, Obj content) {
  detach_if_vector(object);
  SwapMasterPoint(object, content);
}

// The functions for GF(2) have no argument q.
const Domain& compressed_field(Call& call) {
  if (!call.has(1)) return Domain::of(2);
  const std::size_t size = call[1].count();
  const FF field = size >= 2 && size <= 256 ? FiniteFieldBySize(size) : 0;
  if (field == 0) call[1].refuse("be a prime power up to 256");
  return Domain::of(CHAR_FF(field), DEGR_FF(field));
}

Obj compressed_copy(const Argument& vector, const Domain& field) {
  const PackedVector& v = read_vector(vector);
  Vector entries(field.ring(), v.view().size());
  field.read_row(Rows(vector.part(make_list({vector.value}))), 0, entries, Integers::refused);
  Obj copy = field.compressed_row(entries);
  return v.is_mutable ? copy : protect([&] { return immutable(copy); });
}

// Each of these prepares the arguments, and returns the first one for GAP's handler. Null says
// that nothing is left to do.

Obj copy_compressed(Call& call) { return compressed_copy(call[0], compressed_field(call)); }

Obj compress_vector(Call& call) {
  become(call[0].value, copy_compressed(call));
  return call[0].value;
}

Obj compress_rows(Call& call) {
  const Domain& field = compressed_field(call);
  Obj matrix = call[0].value;
  if (!IS_PLIST(matrix)) read_matrix(call[0]);
  Obj rows = IS_PLIST(matrix) ? matrix : row_objects(matrix);
  for (std::size_t i = 0; i < length_of(rows); ++i) {
    Obj row = item(rows, i);
    if (is_vector(row)) become(row, compressed_copy(call[0].part(row), field));
  }
  if (rows != matrix) become(matrix, matrix_in(matrix).is_mutable ? rows : immutable(rows));
  return matrix;
}

Obj prepare_switch(Call& call) {
  detach_if_vector(call[0].value);
  detach_if_vector(call[1].value);
  return call[0].value;
}

Obj duplicate(Obj object) {
  const Payload& original = payload_of(object);
  if (is_sparse(object)) return new_sparse(original.domain, sparse_in(object).matrix);
  if (is_matrix(object)) {
    return new_matrix(original.domain, lay_out(object)->matrix, original.is_mutable);
  }
  return new_vector(original.domain, Vector(vector_in(object).view()), original.is_mutable);
}

// InstallValue does this.
Obj clone_into(Call& call) {
  if (!IS_BAG_REF(call[0].value)) call[0].refuse_kind("be an object that can be overwritten");
  const bool is_ours = is_packed_object(call[1].value);
  become(call[0].value, is_ours ? duplicate(call[1].value) : new_list(0));
  return is_ours ? nullptr : call[0].value;
}

bool has_packed_item(Obj list) {
  if (!IS_PLIST(list)) return false;
  const Obj* items = CONST_ADDR_OBJ(list) + 1;
  return std::any_of(items, items + length_of(list), is_vector);
}

// One for each function of GAP, with an `Obj` in `Rest` for each argument after the first.
template <Obj (*Prepare)(Call&), class... Rest>
class Guarded {
 public:
  static void set(const char* name, std::vector<std::string> arguments, bool is_on) {
    function = {name, name, std::move(arguments), arity, arity, false, Prepare};
    Obj target = ValGVar(GVarName(name));
    const ObjFunc current = HDLR_FUNC(target, arity);
    if (original == nullptr) original = current;
    if (current == (is_on ? original : as_handler(&handle))) {
      SET_HDLR_FUNC(target, arity, is_on ? as_handler(&handle) : original);
    }
  }

 private:
  static bool needs_preparing(Obj first, Rest... rest) {
    if (Prepare == compress_rows && has_packed_item(first)) return true;
    // ImmutableMatrix(1, M) unpacks M, and GAP then aborts for want of a field.
    const bool takes_field = Prepare == compress_vector || Prepare == copy_compressed;
    if (takes_field && ((rest == INTOBJ_INT(1)) || ...)) return true;
    return is_packed_object(first) || (is_packed_object(rest) || ...);
  }

  static Obj handle(Obj self, Obj first, Rest... rest) {
    if (needs_preparing(first, rest...)) {
      first = call_from_gap(function, {first, rest...});
      if (first == nullptr) return nullptr;
    }
    using Handler = Obj (*)(Obj, Obj, Rest...);
    return reinterpret_cast<Handler>(reinterpret_cast<void*>(original))(self, first, rest...);
  }

  static constexpr std::size_t arity = 1 + sizeof...(Rest);
  static inline Function function;
  static inline ObjFunc original = nullptr;
};

void set_guards(bool is_on) {
  Guarded<compress_vector>::set("CONV_GF2VEC", {"v"}, is_on);
  Guarded<compress_vector, Obj>::set("CONV_VEC8BIT", {"v", "q"}, is_on);
  Guarded<copy_compressed>::set("COPY_GF2VEC", {"v"}, is_on);
  Guarded<copy_compressed, Obj>::set("COPY_VEC8BIT", {"v", "q"}, is_on);
  Guarded<compress_rows>::set("CONV_GF2MAT", {"M"}, is_on);
  Guarded<compress_rows, Obj>::set("CONV_MAT8BIT", {"M", "q"}, is_on);
  Guarded<prepare_switch, Obj>::set("SWITCH_OBJ", {"a", "b"}, is_on);
  Guarded<clone_into, Obj>::set("CLONE_OBJ", {"dst", "src"}, is_on);
}

}  // namespace

void install_kernel_guards() { set_guards(true); }
void remove_kernel_guards() { set_guards(false); }

}  // namespace exalin::gap
