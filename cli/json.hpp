#pragma once
#include <exalin/divisors.hpp>
#include <exalin/rational.hpp>

#include <nlohmann/json.hpp>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace exalin::cli {

using Json = nlohmann::ordered_json;

/// A number, or a string for a fraction and from 2^53 in size on.
[[nodiscard]] Json json_number(const Rational& value);
/// Counted from 1.
[[nodiscard]] Json json_positions(const std::vector<std::size_t>& positions);
/// Pairs of value and count.
[[nodiscard]] Json json_runs(const std::vector<DivisorRun>& runs);

template <class List, class ToJson>
[[nodiscard]] Json json_list(const List& items, const ToJson& item_to_json) {
  Json::array_t list;
  list.reserve(items.size());
  for (const auto& item : items) list.emplace_back(item_to_json(item));
  return Json(std::move(list));
}

/// On one line, with a space after each colon and comma, as matrices are written.
[[nodiscard]] std::string json_text(const Json& value);

}  // namespace exalin::cli
