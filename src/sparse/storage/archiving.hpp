#pragma once
#include "dense/storage/archiving.hpp"
#include "sparse/elimination/peeling.hpp"

// The working forms of sparse matrices in an Archive.

namespace exalin::detail::sparse {

template <class Value>
void transfer(Archive& archive, Rows<Value>& a) {
  archive(a.ring, a.cols, a.starts, a.columns, a.values);
}

inline void transfer(Archive& archive, Peeled<Integer>& a) {
  archive(a.pivot_rows, a.pivot_cols, a.other_rows, a.free_cols, a.matrix);
}

}  // namespace exalin::detail::sparse
