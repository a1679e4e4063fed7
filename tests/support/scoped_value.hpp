#pragma once
#include <utility>

namespace exalin::test {

/// Changes a cutoff for as long as it lasts.
template <class Value>
class ScopedValue {
 public:
  ScopedValue(Value& target, Value value)
      : target_(target), former_(std::exchange(target, value)) {}
  ScopedValue(const ScopedValue&) = delete;
  ScopedValue& operator=(const ScopedValue&) = delete;
  ~ScopedValue() { target_ = former_; }

 private:
  Value& target_;
  Value former_;
};

}  // namespace exalin::test
