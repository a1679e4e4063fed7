#include <new>

#include "objects.hpp"

// The C++ parts of the objects, and how they share storage.

namespace exalin::gap {
namespace {

// What the allocator and the bookkeeping add to each object.
constexpr std::size_t object_overhead = 320;

std::vector<std::weak_ptr<Store>>& deserted_stores() {
  static auto* stores = new std::vector<std::weak_ptr<Store>>;  // Outlives GAP's objects.
  return *stores;
}

}  // namespace

Store::Store(const Domain& domain, Matrix entries) : matrix(std::move(entries)), domain_(domain) {
  grease(std::nullopt);
}

void Store::grease(std::optional<PreparedMatrix> table) {
  greased_ = std::move(table);
  std::size_t rows = matrix.rows();
  if (greased_) rows *= 2;
  if (greased_ && greased_->level() > 0) {
    const std::size_t level = greased_->level();
    rows += (matrix.rows() / level + 1) * *power(matrix.ring().size(), level).to_uint64();
  }
  charge_.set(object_overhead + domain_.packed_bytes(rows, matrix.cols()));
}

void Store::remove_owner() noexcept {
  --owners_;
  note_departure();
}

void Store::add_tenant(std::size_t row, PackedVector* vector) {
  tenants_.resize(matrix.rows());
  tenants_[row] = vector;
  ++tenant_count_;
}

void Store::remove_tenant(std::size_t row) noexcept {
  tenants_[row] = nullptr;
  --tenant_count_;
  note_departure();
}

// This runs inside the collector, where the other tenants may be about to go as well.
void Store::note_departure() noexcept {
  if (is_deserted_ || owners_ > 0 || tenant_count_ == 0 || 2 * tenant_count_ > matrix.rows())
    return;
  try {
    deserted_stores().push_back(weak_from_this());
    is_deserted_ = true;
  } catch (const std::bad_alloc&) {
    // The store then lives as long as its last tenant.
  }
}

void Store::evacuate_deserted() {
  auto& stores = deserted_stores();
  while (!stores.empty()) {
    const std::shared_ptr<Store> store = stores.back().lock();
    stores.pop_back();
    if (!store) continue;
    for (PackedVector* tenant : store->tenants_) {
      if (tenant != nullptr) tenant->move_out();
    }
  }
}

PackedVector::PackedVector(const Domain& over, Vector entries, bool may_change)
    : Payload(over, may_change), own_(std::move(entries)), view_(*own_) {
  charge.set(object_overhead + domain.packed_bytes(1, view_.size()));
}

PackedVector::PackedVector(const Domain& over, std::shared_ptr<Store> store, std::size_t row,
                           bool may_change)
    : Payload(over, may_change), view_(store->matrix.row(row)) {
  move_to(std::move(store), row);
}

PackedVector::~PackedVector() {
  if (store_) store_->remove_tenant(row_);
}

VectorView PackedVector::change() {
  if (store_ && store_->greased()) store_->grease(std::nullopt);
  for (const auto& is_unchanged : watchers_) *is_unchanged = false;
  watchers_.clear();
  return view_;
}

void PackedVector::watch(const std::shared_ptr<bool>& is_unchanged) {
  std::erase_if(watchers_, [](const auto& flag) { return !*flag; });
  watchers_.push_back(is_unchanged);
}

void PackedVector::leave_store() noexcept {
  if (!store_) return;
  store_->is_current = false;
  store_->remove_tenant(row_);
  store_.reset();
}

void PackedVector::move_to(std::shared_ptr<Store> store, std::size_t row) {
  store->add_tenant(row, this);
  leave_store();
  own_.reset();
  store_ = std::move(store);
  row_ = row;
  view_ = store_->matrix.row(row);
  charge.set(object_overhead);
}

void PackedVector::move_out() {
  view_ = own_.emplace(ConstVectorView(view_));
  leave_store();
  charge.set(object_overhead + domain.packed_bytes(1, view_.size()));
}

void PackedVector::detach() {
  (void)change();
  if (store_) move_out();
}

PackedMatrix::PackedMatrix(const Domain& over, std::size_t width, bool may_change)
    : Payload(over, may_change), cols(width) {
  charge.set(object_overhead);
}

PackedMatrix::~PackedMatrix() {
  note_new_rows();
  set_home(nullptr);
}

void PackedMatrix::set_home(std::shared_ptr<Store> store) {
  if (store) store->add_owner();
  if (home) home->remove_owner();
  home = std::move(store);
  matches_home = home != nullptr;
}

void PackedMatrix::note_new_rows() {
  matches_home = false;
  foreign_rows.clear();
  if (!basis) return;
  *basis_is_current = false;
  basis.reset();
  charge.set(object_overhead);
}

PackedSparse::PackedSparse(const Domain& over, SparseMatrix entries)
    : Payload(over, false), matrix(std::move(entries)) {
  update_charge();
}

void PackedSparse::update_charge() {
  const std::size_t entry_bytes = matrix.ring().size() == 2 ? 4 : 12;
  charge.set(object_overhead + 16 * matrix.count_nonzero_rows() +
             entry_bytes * matrix.count_nonzeros());
}

}  // namespace exalin::gap
