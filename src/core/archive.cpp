#include "core/archive.hpp"

#include <exalin/error.hpp>

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

namespace exalin::detail {

void BytesWriter::bytes(void* data, std::size_t count) {
  written.append(static_cast<const char*>(data), count);
}

void BytesReader::bytes(void* data, std::size_t count) {
  if (count > rest_.size()) throw Error("a stored value ends early");
  rest_.remove_prefix(rest_.copy(static_cast<char*>(data), count));
}

std::string Digest::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

struct Hasher::State {
  XXH3_state_t hash{};
};

Hasher::Hasher() : Archive(false), state_(std::make_unique<State>()) {
  XXH3_128bits_reset(&state_->hash);
}

Hasher::~Hasher() = default;

void Hasher::bytes(void* data, std::size_t count) {
  XXH3_128bits_update(&state_->hash, data, count);
}

Digest Hasher::digest() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(&state_->hash);
  return {hash.low64, hash.high64};
}

}  // namespace exalin::detail
