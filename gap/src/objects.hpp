#pragma once
#include <exalin/prepared_matrix.hpp>
#include <exalin/semi_echelon.hpp>
#include <exalin/sparse_matrix.hpp>

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "domain.hpp"
#include "memory.hpp"

// Vectors, matrices and sparse matrices as GAP objects. Each is a bag of three words: its GAP type,
// one more GAP object, and a pointer to the C++ part that it owns.
//
// In GAP a matrix is a list of vectors, which other matrices may share. The library needs the rows
// side by side. So a vector can live in a row of a Store, and before a matrix is computed with, its
// rows move into one. They stay there until another matrix calls them away. The vector for a row is
// only made when it is asked for.
//
// GAP's library puts its own vectors into a matrix, and turns ours into such in place. If mutable,
// they stay as foreign rows, which are read anew at each use.

namespace exalin::gap {

enum Slot : std::size_t { type_slot, parts_slot, payload_slot, slot_count };

struct Payload {
  Payload(const Domain& over, bool may_change) : domain(over), is_mutable(may_change) {}
  Payload(const Payload&) = delete;
  Payload& operator=(const Payload&) = delete;
  virtual ~Payload() = default;

  const Domain& domain;
  bool is_mutable;
  Charge charge;
};

class PackedVector;

/// The entries of a matrix, and of those vectors that live in its rows.
class Store : public std::enable_shared_from_this<Store> {
 public:
  Store(const Domain& domain, Matrix entries);

  /// Gives the last vectors in stores without a matrix their own storage, so that one row does not
  /// keep a large matrix alive.
  static void evacuate_deserted();

  void add_owner() { ++owners_; }
  void remove_owner() noexcept;
  void add_tenant(std::size_t row, PackedVector* vector);
  void remove_tenant(std::size_t row) noexcept;

  void grease(std::optional<PreparedMatrix> table);
  [[nodiscard]] const std::optional<PreparedMatrix>& greased() const { return greased_; }

  Matrix matrix;
  /// False once a vector has moved out, since its row is then out of date.
  bool is_current = true;

 private:
  void note_departure() noexcept;

  const Domain& domain_;
  std::optional<PreparedMatrix> greased_;
  std::vector<PackedVector*> tenants_;
  std::size_t tenant_count_ = 0;
  std::size_t owners_ = 0;
  bool is_deserted_ = false;
  Charge charge_;
};

class PackedVector : public Payload {
 public:
  PackedVector(const Domain& over, Vector entries, bool may_change);
  PackedVector(const Domain& over, std::shared_ptr<Store> store, std::size_t row, bool may_change);
  ~PackedVector() override;

  /// Valid until a matrix is next laid out.
  [[nodiscard]] ConstVectorView view() const { return view_; }
  /// The same for a change. Whatever was derived from the entries is dropped.
  [[nodiscard]] VectorView change();
  /// The next change clears that flag.
  void watch(const std::shared_ptr<bool>& is_unchanged);

  [[nodiscard]] bool lives_in(const Store& store) const { return store_.get() == &store; }
  /// Into a row that holds its entries already.
  void move_to(std::shared_ptr<Store> store, std::size_t row);
  void move_out();
  /// Makes matrices and bases look at this row again, before it becomes another object.
  void detach();

 private:
  void leave_store() noexcept;

  std::optional<Vector> own_;
  std::shared_ptr<Store> store_;
  std::size_t row_ = 0;
  VectorView view_;
  std::vector<std::shared_ptr<bool>> watchers_;
};

/// Its GAP part is the plain list of its rows. A hole stands for that row of `home`.
struct PackedMatrix : Payload {
  PackedMatrix(const Domain& over, std::size_t width, bool may_change);
  ~PackedMatrix() override;

  void set_home(std::shared_ptr<Store> store);
  /// After rows have been added, removed or replaced.
  void note_new_rows();

  std::size_t cols;
  std::shared_ptr<Store> home;
  /// Whether the rows were those of `home`, in their order, and still are if that is current.
  bool matches_home = false;
  /// What the foreign rows held when they were last read, by their position.
  std::map<std::size_t, Vector> foreign_rows;

  /// The rows as a semi-echelon basis, if they have served as one.
  std::optional<SemiEchelonBasis> basis;
  std::shared_ptr<bool> basis_is_current;
};

/// Its GAP part holds the lists of its indices and entries, once they have been asked for.
struct PackedSparse : Payload {
  PackedSparse(const Domain& over, SparseMatrix entries);
  void update_charge();

  SparseMatrix matrix;
};

struct BagKinds {
  UInt vector = 0;
  UInt matrix = 0;
  UInt sparse = 0;
};
inline BagKinds bag_kinds;

void install_objects();
void install_workspace_functions();

inline bool has_kind(Obj object, UInt kind) {
  return IS_BAG_REF(object) && TNUM_BAG(object) == kind;
}
inline bool is_vector(Obj object) { return has_kind(object, bag_kinds.vector); }
inline bool is_matrix(Obj object) { return has_kind(object, bag_kinds.matrix); }
inline bool is_sparse(Obj object) { return has_kind(object, bag_kinds.sparse); }
inline bool is_packed_object(Obj x) { return is_vector(x) || is_matrix(x) || is_sparse(x); }

inline Payload& payload_of(Obj object) {
  return *reinterpret_cast<Payload*>(CONST_ADDR_OBJ(object)[payload_slot]);
}
inline PackedVector& vector_in(Obj object) {
  return static_cast<PackedVector&>(payload_of(object));
}
inline PackedMatrix& matrix_in(Obj object) {
  return static_cast<PackedMatrix&>(payload_of(object));
}
inline PackedSparse& sparse_in(Obj object) {
  return static_cast<PackedSparse&>(payload_of(object));
}
inline Obj parts_of(Obj object) { return CONST_ADDR_OBJ(object)[parts_slot]; }
void set_parts(Obj object, Obj parts);

// These refuse an argument of another kind.

PackedVector& read_vector(const Argument& vector);
PackedMatrix& read_matrix(const Argument& matrix);
PackedSparse& read_sparse(const Argument& matrix);
/// Also unless it is over that field, and has that length.
PackedVector& read_vector(const Argument& vector, const Domain& domain,
                          std::optional<std::size_t> length = std::nullopt);
void require_domain(const Argument& object, const Domain& domain);
void require_mutable(const Argument& object);

Obj new_vector(const Domain& domain, Vector entries, bool is_mutable = true);
/// A vector that lives in this row of the matrix's home.
Obj new_tenant(const PackedMatrix& m, std::size_t row);
Obj new_matrix(const Domain& domain, Matrix entries, bool is_mutable = true);
/// A mutable matrix that adopts a plain list of vectors of that field and length.
Obj new_matrix_of_rows(const Domain& domain, std::size_t cols, Obj rows);
Obj new_sparse(const Domain& domain, SparseMatrix entries);

inline std::size_t row_count(Obj matrix) { return length_of(parts_of(matrix)); }

}  // namespace exalin::gap
