#include <fmt/format.h>
#include <gtest/gtest.h>

#include <ostream>
#include <string>
#include <vector>

#include "command_fixture.hpp"

// The real size of the process, against --memory and against the system's cap.

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace exalin {
namespace {

struct JobFamily {
  const char* name;
  const char* inputs;
  const char* job;
  /// In MiB: little more than the estimates ask for.
  int admitted;
  /// In MiB, for a job that needs much more than that: about its peak without a limit.
  int enough = 0;
};

void PrintTo(const JobFamily& family, std::ostream* out) { *out << family.name; }

class PeakMemory : public Command, public testing::WithParamInterface<JobFamily> {
 protected:
  // A child's peak starts at the size of its parent, so the parent is a small one.
  Result run_within_bound(int mebibytes) {
    save("peak.py",
         "import resource, subprocess, sys\n"
         "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)\n"
         "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024)\n"
         "sys.exit(status)\n");
    Result result = run(fmt::format("python3 peak.py exalin {} --threads 2 --quiet --memory {}M",
                                    GetParam().job, mebibytes));
    EXPECT_LE(std::stod(result.out), 1.1 * mebibytes * 0x1p20 + 64e6) << mebibytes << " MiB";
    return result;
  }
};

TEST_P(PeakMemory, StaysNearTheLimit) {
  ASSERT_EQ(run(GetParam().inputs).status, 0);
  Result result = run_within_bound(GetParam().admitted);
  if (GetParam().enough != 0) {
    EXPECT_EQ(result.status, 3);
    EXPECT_PRED_FORMAT2(IsSubstring, "has grown beyond the memory limit", result.err);
    result = run_within_bound(GetParam().enough);
  }
  EXPECT_EQ(result.status, 0) << result.err;
}

constexpr const char* wide_input = "exalin random 100 70000 -o a.npy";
// The edges and triangles of a simplex.
constexpr const char* skeleton_input = R"(python3 -c '
from itertools import combinations
faces = [{f: i for i, f in enumerate(combinations(range(150), k), 1)} for k in (1, 2, 3)]
for d in (1, 2):
    with open(f"d{d}.sms", "w") as out:
        out.write(f"{len(faces[d])} {len(faces[d - 1])} M\n")
        out.writelines(f"{i} {faces[d - 1][f[:k] + f[k + 1:]]} {(-1) ** k}\n"
                       for f, i in faces[d].items() for k in range(d, -1, -1))
        out.write("0 0 0\n")')";

const std::vector<JobFamily> job_families{
    {"Finite", wide_input, "echelon --transform a.npy --ring 'GF(2305843009213693951)' -o b.npy",
     165},
    {"Residues", wide_input, "echelon a.npy --ring Z/2^40 -o b.npy", 162, 240},
    {"Integers", "exalin random 1300 1 --bits 70 -o a && exalin transpose a -o b", "kronecker a b",
     108},
    {"Rationals", "exalin random 220 220 -o a", "inverse a", 85},
    {"Divisors", "exalin random 60 200000 -o a.npy", "divisors a.npy", 95},
    {"Hermite", "exalin random 400 400 -o a", "hermite --transform a", 132, 200},
    {"Smith", "exalin random 300 300 -o a", "smith --transform a", 80},
    {"Lattices", "exalin random 2600 20 -o a", "lll --transform a", 60, 175},
    {"Sparse", "exalin random 20000 20000 --density 0.0008 --ring 'GF(251)' -o a.mtx",
     "mul a.mtx a.mtx", 185},
    {"Homology", skeleton_input, "homology d1.sms d2.sms", 70},
    {"Reading", wide_input, "add a.npy a.npy --ring Z/2^40 -o b.npy", 56, 180}};

INSTANTIATE_TEST_SUITE_P(Families, PeakMemory, testing::ValuesIn(job_families),
                         testing::PrintToStringParamName());

TEST_F(Command, EndsWithStatus3UnderACapOnAddresses) {
  ASSERT_EQ(run("exalin random 400 400 -o z").status, 0);
  for (const int kibibytes : {130'000, 190'000}) {
    expect_failure(fmt::format("ulimit -v {}; exalin hermite --transform z --quiet", kibibytes), 3,
                   "memory");
  }
}

}  // namespace
}  // namespace exalin

#endif
