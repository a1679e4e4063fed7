#include <array>

#include "core/pinned.hpp"

namespace exalin::detail {

PinnedValues values_of_version_one() {
  PinnedValues values{{"gathered rows", 4096},
                      {"least remainder prime", 1024},
                      {"largest unsplit modulus", 5792},
                      {"largest whole modulus", 1 << 24},
                      {"direct right sides", 4},
                      {"lane bytes", 128},
                      {"general lanes", 256},
                      {"spare vectors", 20},
                      {"Wiedemann block", 64},
                      {"Wiedemann sliced block", 128}};
  struct LayoutValues {
    std::string layout;
    double nanoseconds;
    double packed_rows;
    double strassen;
    double panel;
  };
  const std::array<LayoutValues, 7> layouts{{{"bits", 0.0002, 32, 4096, 64},
                                             {"trits", 0.0006, 24, 4096, 64},
                                             {"u8", 0.01, 4, 768, 16},
                                             {"u16", 0.02, 4, 768, 16},
                                             {"u32", 0.06, 8, 1024, 16},
                                             {"u64", 0.12, 4, 768, 16},
                                             {"words", 0.25, 12, 0x1p53, 8}}};
  for (const auto& [layout, nanoseconds, packed_rows, strassen, panel] : layouts) {
    values[layout + " nanoseconds"] = nanoseconds;
    values[layout + " packed rows"] = packed_rows;
    values[layout + " Strassen size"] = strassen;
    values[layout + " panel"] = panel;
  }
  return values;
}

}  // namespace exalin::detail
