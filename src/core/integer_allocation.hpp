#pragma once

namespace exalin::detail {

/// Sends the allocations of GMP and FLINT through the threads' accounts, from the first call on.
///
/// The host may use both too, so blocks are not changed, and those from before stay valid. If it
/// has given GMP functions of its own, they are still called for every block, and decide what
/// happens when memory runs out. If it has given FLINT some, FLINT is left alone.
void count_long_integers();

/// Frees the integers that FLINT keeps for this thread. Not from inside FLINT.
void free_spare_integers() noexcept;
/// The same, if they have become many under a limit.
void trim_spare_integers() noexcept;

}  // namespace exalin::detail
