#pragma once
#include <exalin/context.hpp>
#include <exalin/error.hpp>
#include <exalin/rational.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gap_api.hpp"

// A call from GAP: its arguments, and the table of the functions that can be called.

namespace exalin::gap {

/// An argument of a kind that the module does not handle, although the package's GAP code might.
class UnsupportedArgument : public InvalidArgument {
 public:
  using InvalidArgument::InvalidArgument;
};

/// For a message, like "the integer 5" or "a permutation (small)".
std::string describe(Obj value);

/// A value, and the name by which errors call it. Requirements read like "be square".
struct Argument {
  Obj value;
  std::string_view name;

  [[noreturn]] void refuse(std::string_view requirement) const;
  /// Throws UnsupportedArgument, and says what was found: by default, the value itself.
  [[noreturn]] void refuse_kind(std::string_view requirement) const;
  [[noreturn]] void refuse_kind(std::string_view requirement, Obj found) const;

  /// Runs a library call that can only refuse this argument, and rewords the refusal.
  template <class Action>
  auto blame(std::string_view requirement, const Action& action) const {
    try {
      return action();
    } catch (const InvalidArgument&) {
      refuse(requirement);
    }
  }

  /// A part of this argument, under the same name.
  [[nodiscard]] Argument part(Obj inner) const { return {inner, name}; }

  [[nodiscard]] bool boolean() const;
  [[nodiscard]] Integer integer() const;
  [[nodiscard]] Integer integer_from(int least) const;
  [[nodiscard]] Integer prime() const;
  [[nodiscard]] Rational rational() const;
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool is_text(std::string_view text) const;
  /// As a plain list without holes.
  [[nodiscard]] Obj list() const;
  /// From GAP's 1, ..., limit to 0, ..., limit - 1.
  [[nodiscard]] std::size_t position(std::size_t limit) const;
  [[nodiscard]] std::vector<std::size_t> positions(std::size_t limit) const;
};

class Call;

struct Function {
  std::string key;    ///< In the record of kernel functions.
  std::string shown;  ///< In messages.
  std::vector<std::string> arguments;
  std::size_t least = 0;
  std::size_t most = 0;
  bool reports_to_edim = false;
  Obj (*body)(Call&) = nullptr;
};

class Call {
 public:
  /// The arguments are in `values`, or if that is null, in the plain list `list`.
  Call(const Function& function, const Obj* values, Obj list, std::size_t size, bool stands_in)
      : function_(function), values_(values), list_(list), size_(size), stands_in_(stands_in) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool has(std::size_t index) const { return index < size_; }
  [[nodiscard]] Argument operator[](std::size_t index) const {
    return {values_ != nullptr ? values_[index] : item(list_, index),
            function_.arguments[std::min(index, function_.arguments.size() - 1)]};
  }
  /// Whether the caller asked for GAP's function of this name, and so expects GAP's result.
  [[nodiscard]] bool stands_in() const { return stands_in_; }
  /// With the session's thread count, Ctrl-C as its cancellation, and progress if that is asked
  /// for.
  [[nodiscard]] const Context& context();
  /// Before the first use of `context`: shows progress whatever the info levels are.
  void show_progress() { shows_progress_ = true; }

 private:
  const Function& function_;
  const Obj* values_;
  Obj list_;
  std::size_t size_;
  bool stands_in_;
  bool shows_progress_ = false;
  std::optional<Context> context_;
};

/// Throws Interrupted after Ctrl-C. For loops that have changed no argument yet.
void poll_interrupt();

class FunctionTable {
 public:
  struct Name {
    // NOLINTNEXTLINE(google-explicit-constructor): most functions show their own name
    Name(const char* both) : key(both), shown(both) {}
    Name(const char* in_record, const char* in_messages) : key(in_record), shown(in_messages) {}
    const char* key;
    const char* shown;
  };

  /// In a signature like "A p | rk", the arguments after the bar are optional. A last "..."
  /// repeats the one before it. The body returns null for no value.
  void add(Name name, std::string_view signature, Obj (*body)(Call&));

  bool reports_to_edim = false;  ///< For the functions that are added next.
  std::vector<Function> functions;
};

void add_session_functions(FunctionTable& table);
void add_domain_functions(FunctionTable& table);
void add_normal_form_functions(FunctionTable& table);
void add_lattice_functions(FunctionTable& table);
void add_decomposition_functions(FunctionTable& table);
void add_edim_functions(FunctionTable& table);
void add_vector_functions(FunctionTable& table);
void add_row_list_functions(FunctionTable& table);
void add_matrix_functions(FunctionTable& table);
void add_row_space_functions(FunctionTable& table);
void add_file_functions(FunctionTable& table);
void add_sparse_functions(FunctionTable& table);
void add_elimination_functions(FunctionTable& table);

/// Makes the handlers known to GAP, and listens for Ctrl-C.
void install_calls(FunctionTable table);
/// Runs a function that is not in the table. It raises GAP's errors, so the caller must own nothing
/// that needs a destructor.
Obj call_from_gap(const Function& function, std::initializer_list<Obj> arguments);
/// A record with a GAP function for each of the table, and `Attempt(function, arguments)`. That one
/// stands in for GAP's function, and returns TRY_NEXT_METHOD in place of refusing an argument.
Obj make_function_record();

}  // namespace exalin::gap
