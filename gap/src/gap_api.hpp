#pragma once
#include <cstddef>
#include <initializer_list>
#include <string_view>
#include <utility>

extern "C" {
#include <gap_all.h>
#include <vec8bit.h>
#include <vecgf2.h>
}

// GAP's kernel, as C++ can use it safely. GAP's collector sees the stack but not the C++ heap, and
// moves the contents of bags at any allocation. Its errors jump past destructors.

namespace exalin::gap {

/// GAP has reported an error, and is to jump on once the C++ stack is unwound.
struct GapError {};

/// Runs GAP code that may raise an error. `action` must own nothing that needs a destructor.
template <class Action>
Obj protect(const Action& action) {
  Obj volatile result = nullptr;
  volatile bool has_failed = false;
  GAP_TRY { result = action(); }
  GAP_CATCH { has_failed = true; }
  if (has_failed) throw GapError{};
  return result;
}

template <class Pointer>
ObjFunc as_handler(Pointer function) {
  return reinterpret_cast<ObjFunc>(reinterpret_cast<void*>(function));
}

/// The record `_Exalin`, in which the package's GAP code keeps what this module calls back.
inline Obj package_record = nullptr;

inline Obj component(Obj record, const char* name) { return ElmPRec(record, RNamName(name)); }

inline Obj call_package(const char* name, Obj first) {
  return protect([&] { return CALL_1ARGS(component(package_record, name), first); });
}

inline Obj call_package(const char* name, Obj first, Obj second) {
  return protect([&] { return CALL_2ARGS(component(package_record, name), first, second); });
}

inline std::size_t length_of(Obj plain_list) { return LEN_PLIST(plain_list); }
/// Counts from 0. Null for a hole.
inline Obj item(Obj plain_list, std::size_t index) { return CONST_ADDR_OBJ(plain_list)[index + 1]; }

inline void set_item(Obj plain_list, std::size_t index, Obj value) {
  ADDR_OBJ(plain_list)[index + 1] = value;
  if (IS_BAG_REF(value)) CHANGED_BAG(plain_list);
}

inline Obj new_list(std::size_t length, UInt type = T_PLIST) {
  Obj list = NEW_PLIST(length == 0 ? UInt{T_PLIST} : type, static_cast<Int>(length));
  SET_LEN_PLIST(list, static_cast<Int>(length));
  return list;
}

template <class MakeItem>
Obj make_list(std::size_t length, const MakeItem& make_item, UInt type = T_PLIST) {
  Obj list = new_list(length, type);
  for (std::size_t i = 0; i < length; ++i) set_item(list, i, make_item(i));
  return list;
}

inline Obj make_list(std::initializer_list<Obj> items) {
  return make_list(items.size(), [&](std::size_t i) { return items.begin()[i]; });
}

inline void set_component(Obj record, const char* name, Obj value) {
  AssPRec(record, RNamName(name), value);
}

inline Obj make_record(std::initializer_list<std::pair<const char*, Obj>> components) {
  Obj record = NEW_PREC(components.size());
  for (const auto& [name, value] : components) set_component(record, name, value);
  return record;
}

inline Obj make_string(std::string_view text) {
  return MakeStringWithLen(text.data(), text.size());
}
inline Obj make_count(std::size_t count) { return INTOBJ_INT(static_cast<Int>(count)); }
inline Obj make_bool(bool value) { return value ? True : False; }

/// Freezes a new object.
inline Obj immutable(Obj object) {
  MakeImmutable(object);
  return object;
}

inline bool is_mutable_in_gap(Obj object) {
  return protect([&] { return make_bool(IS_MUTABLE_OBJ(object)); }) == True;
}

/// Puts the items of a plain list into a mutable list of any kind.
inline void assign_items(Obj list, Obj items) {
  protect([&] {
    for (std::size_t i = 0; i < length_of(items); ++i) ASS_LIST(list, i + 1, item(items, i));
    return list;
  });
}

/// A list of any kind as a plain one, which may be the same object. Null if it is no list.
inline Obj plain_list(Obj list) {
  if (list == nullptr || IS_PLIST(list)) return list;
  if (TNUM_OBJ(list) < FIRST_LIST_TNUM) return nullptr;
  return protect([&] { return IS_SMALL_LIST(list) ? PLAIN_LIST_COPY(list) : nullptr; });
}

}  // namespace exalin::gap
