#include "io/stream/byte_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <istream>

#include "core/limits.hpp"

namespace exalin::detail {
namespace {

std::string escaped(std::string_view text, unsigned char last_plain) {
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || byte == 0x7f || byte > last_plain) {
      result += fmt::format("\\x{:02x}", byte);
    } else {
      result += c;
    }
  }
  return result;
}

}  // namespace

bool ByteSource::read(std::string& out, std::size_t count) {
  if (offset_ < kept_.size()) {
    const std::string_view part = std::string_view(kept_).substr(offset_, count);
    out += part;
    offset_ += part.size();
    count -= part.size();
  }
  // In chunks, so that a false size in a header claims no memory.
  while (count > 0 && in_ != nullptr && in_->good()) {
    const std::size_t start = out.size();
    out.resize(start + std::min(count, chunk_size));
    in_->read(&out[start], static_cast<std::streamsize>(out.size() - start));
    if (in_->bad()) throw ReadError(fmt::format("reading failed at byte {}", offset_));
    const auto length = static_cast<std::size_t>(in_->gcount());
    out.resize(start + length);
    if (is_keeping_) kept_.append(out, start);
    count -= length;
    offset_ += length;
    if (offset_ % chunk_size >= length) continue;
    require_memory(context_, static_cast<double>(kept_.size() + out.size()), "reading the file");
    const double total = static_cast<double>(std::max(size_.value_or(0), offset_));
    report_progress(context_, "reading", size_ ? static_cast<double>(offset_) / total : 0);
  }
  return count == 0;
}

void ByteSource::rewind(bool keep) {
  offset_ = 0;
  if (in_ == nullptr || !size_) {
    is_keeping_ = keep;
    return;
  }
  in_->clear();
  if (!in_->seekg(0)) throw ReadError("going back to the start failed");
}

std::string quoted_text(std::string_view text) {
  constexpr std::size_t longest = 40;
  return '"' + escaped(text.substr(0, longest), '~') + (text.size() > longest ? "...\"" : "\"");
}

std::string printable(std::string_view name) { return escaped(name, 0xff); }

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

}  // namespace exalin::detail
