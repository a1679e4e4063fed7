#include <exalin/packed_rows.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "matrix_rows.hpp"

// The objects in a saved workspace. While it is written or read, no bag can be made, and other bags
// cannot be looked into.

#ifdef GAP_ENABLE_SAVELOAD

namespace exalin::gap {
namespace {

constexpr UInt1 workspace_format = 1;

void save_integer(const Integer& value) {
  const std::vector<std::uint64_t> words = value.to_words();
  SaveUInt4(static_cast<UInt4>(2 * words.size() + (value.sign() < 0 ? 1 : 0)));
  for (const std::uint64_t word : words) SaveUInt8(word);
}

Integer load_integer() {
  const UInt4 header = LoadUInt4();
  std::vector<std::uint64_t> words(header / 2);
  std::ranges::generate(words, LoadUInt8);
  return header % 2 == 0 ? Integer::from_words(words) : -Integer::from_words(words);
}

void save_entries(ConstVectorView v, const Ring& ring) {
  if (ring.size() == 2) {
    std::vector<std::uint64_t> words((v.size() + 63) / 64);
    get_bits(v, words);
    std::ranges::for_each(words, SaveUInt8);
  } else if (ring.size() <= 256) {
    std::vector<std::uint8_t> numbers(v.size());
    get_bytes(v, numbers);
    std::ranges::for_each(numbers, SaveUInt1);
  } else {
    for (std::size_t j = 0; j < v.size(); ++j) save_integer(v.at(j));
  }
}

void load_entries(VectorView v, const Ring& ring) {
  if (ring.size() == 2) {
    std::vector<std::uint64_t> words((v.size() + 63) / 64);
    std::ranges::generate(words, LoadUInt8);
    set_bits(v, words);
  } else if (ring.size() <= 256) {
    std::vector<std::uint8_t> numbers(v.size());
    std::ranges::generate(numbers, LoadUInt1);
    set_bytes(v, numbers);
  } else {
    for (std::size_t j = 0; j < v.size(); ++j) v.set(j, load_integer());
  }
}

void save_domain(const Domain& domain) {
  const std::string name = domain.ring().name();
  SaveUInt8(domain.index());
  SaveUInt8(name.size());
  std::ranges::for_each(name, SaveUInt1);
}

const Domain& load_domain() {
  static std::map<std::size_t, const Domain*> known;
  const std::size_t index = LoadUInt8();
  std::string name(LoadUInt8(), ' ');
  std::ranges::generate(name, LoadUInt1);
  const Domain*& domain = known[index];
  if (domain == nullptr) domain = &Domain::restore(index, Ring::parse(name));
  return *domain;
}

void save_vector(Obj object) {
  const PackedVector& v = vector_in(object);
  SaveUInt8(v.view().size());
  save_entries(v.view(), v.domain.ring());
}

Payload* load_vector(const Domain& domain, bool is_mutable) {
  Vector entries(domain.ring(), LoadUInt8());
  load_entries(entries, domain.ring());
  return new PackedVector(domain, std::move(entries), is_mutable);
}

// Rows that exist as objects save themselves.
void save_matrix(Obj object) {
  const PackedMatrix& m = matrix_in(object);
  const Obj* rows = CONST_ADDR_OBJ(parts_of(object)) + 1;
  const std::size_t count = row_count(object);
  const std::size_t holes = std::count(rows, rows + count, nullptr);
  SaveUInt8(count);
  SaveUInt8(m.cols);
  SaveUInt8(holes);
  for (std::size_t i = 0; i < count; ++i) {
    if (rows[i] != nullptr) continue;
    SaveUInt8(i);
    save_entries(row_view(object, i), m.domain.ring());
  }
}

Payload* load_matrix(const Domain& domain, bool is_mutable) {
  const std::size_t count = LoadUInt8();
  auto m = std::make_unique<PackedMatrix>(domain, LoadUInt8(), is_mutable);
  const std::size_t holes = LoadUInt8();
  if (holes == 0) return m.release();
  Matrix entries(domain.ring(), count, m->cols);
  for (std::size_t k = 0; k < holes; ++k) load_entries(entries.row(LoadUInt8()), domain.ring());
  m->set_home(std::make_shared<Store>(domain, std::move(entries)));
  m->matches_home = holes == count;
  return m.release();
}

void save_sparse(Obj object) {
  const SparseMatrix& a = sparse_in(object).matrix;
  SaveUInt8(a.rows());
  SaveUInt8(a.cols());
  SaveUInt8(a.count_nonzeros());
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow row = a.nonzero_row(i);
    for (std::size_t k = 0; k < row.size(); ++k) {
      SaveUInt4(static_cast<UInt4>(row.index()));
      SaveUInt4(row.columns()[k]);
      save_integer(row.numerator(k));
      if (a.ring() == Ring::rationals()) save_integer(row.denominator(k));
    }
  }
}

Payload* load_sparse(const Domain& domain, bool /*is_mutable*/) {
  const std::size_t rows = LoadUInt8();
  SparseBuilder builder(domain.ring(), rows, LoadUInt8());
  for (std::size_t left = LoadUInt8(); left > 0; --left) {
    const std::size_t row = LoadUInt4();
    const std::size_t col = LoadUInt4();
    Integer numerator = load_integer();
    builder.add(row, col,
                {std::move(numerator), domain.ring() == Ring::rationals() ? load_integer() : 1});
  }
  return new PackedSparse(domain, builder.finish());
}

template <void (*SaveContent)(Obj)>
void save(Obj object) {
  SaveUInt1(workspace_format);
  SaveSubObj(CONST_ADDR_OBJ(object)[type_slot]);
  SaveSubObj(parts_of(object));
  SaveUInt1(payload_of(object).is_mutable ? 1 : 0);
  try {
    save_domain(payload_of(object).domain);
    SaveContent(object);
  } catch (const std::exception& error) {
    Panic("exalin cannot save an object: %s", error.what());
  }
}

template <Payload* (*LoadContent)(const Domain&, bool)>
void load(Obj object) {
  if (LoadUInt1() != workspace_format) Panic("this workspace is from another version of exalin");
  ADDR_OBJ(object)[type_slot] = LoadSubObj();
  ADDR_OBJ(object)[parts_slot] = LoadSubObj();
  const bool is_mutable = LoadUInt1() != 0;
  try {
    ADDR_OBJ(object)[payload_slot] = reinterpret_cast<Obj>(LoadContent(load_domain(), is_mutable));
  } catch (const std::exception& error) {
    Panic("exalin cannot restore an object: %s", error.what());
  }
}

}  // namespace

void install_workspace_functions() {
  SaveObjFuncs[bag_kinds.vector] = save<save_vector>;
  SaveObjFuncs[bag_kinds.matrix] = save<save_matrix>;
  SaveObjFuncs[bag_kinds.sparse] = save<save_sparse>;
  LoadObjFuncs[bag_kinds.vector] = load<load_vector>;
  LoadObjFuncs[bag_kinds.matrix] = load<load_matrix>;
  LoadObjFuncs[bag_kinds.sparse] = load<load_sparse>;
}

}  // namespace exalin::gap

#else

void exalin::gap::install_workspace_functions() {}

#endif
