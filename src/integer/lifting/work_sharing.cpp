#include "integer/lifting/work_sharing.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "integer/lifting/tuning.hpp"

namespace exalin::detail {
namespace {

ResidueLists residues_for_all(std::span<const std::uint64_t> primes,
                              const ResidueFunction& residues, const Context& context) {
  ResidueLists found(primes.size());
  request_ranges(context, primes.size(), 1, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) found[i] = residues(primes[i]);
  });
  return found;
}

class ResidueService final : public Service {
 public:
  explicit ResidueService(ResidueFunction residues) : residues_(std::move(residues)) {}

  Bytes answer(Archive& request, const Context& context) override {
    std::vector<std::uint64_t> primes;
    request(primes);
    return to_bytes(residues_for_all(primes, residues_, context));
  }

 private:
  ResidueFunction residues_;
};

ResidueLists shared_residues(const RemoteService& others, std::span<const std::uint64_t> primes,
                             const ResidueFunction& residues, const Context& context) {
  const std::size_t processes = others.processes();
  const auto share = [&](std::size_t process) {
    return std::vector(primes.data() + primes.size() * process / processes,
                       primes.data() + primes.size() * (process + 1) / processes);
  };
  std::vector<Bytes> requests(processes);
  for (std::size_t process = 1; process < processes; ++process) {
    requests[process] = to_bytes(share(process));
  }
  ResidueLists all;
  const std::vector<Bytes> answers =
      others.ask(std::move(requests), [&] { all = residues_for_all(share(0), residues, context); });
  for (const Bytes& answer : std::span(answers).subspan(1)) {
    ResidueLists more;
    from_bytes(answer, more);
    std::ranges::move(more, std::back_inserter(all));
  }
  return all;
}

struct RemainderInputs {
  void transfer(Archive& archive) const {
    archive(job.service.number, job.bits);
    job.inputs(archive);
  }

  const RemainderJob& job;
};

}  // namespace

bool is_worth_distributing(const Context& context, double nanoseconds) {
  return work_sharing(context) != nullptr && nanoseconds >= tuning::shared_nanoseconds &&
         !inside_parallel_work();
}

bool is_worth_sharing(const Context& context, double nanoseconds) {
  return is_worth_distributing(context, nanoseconds) && work_sharing(context)->processes() > 1;
}

std::unique_ptr<Service> residue_service(ResidueFunction residues) {
  return std::make_unique<ResidueService>(std::move(residues));
}

std::vector<Integer> run_remainder_job(const RemainderJob& job, const ResidueFunction& residues,
                                       const Context& context) {
  const double nanoseconds = job.prime_nanoseconds * job.bits / 12;
  Step step(context, nanoseconds, "remainders", RemainderInputs{job});
  std::vector<Integer> values;
  if (step.recall(values)) return values;
  if (is_worth_sharing(context, nanoseconds)) {
    BytesWriter setup;
    job.inputs(setup);
    const RemoteService others(*work_sharing(context), job.service, setup.written);
    const auto rounds = static_cast<std::size_t>(
        std::clamp(tuning::request_nanoseconds / job.prime_nanoseconds, 1.0, 16.0));
    Context one_thread = context;
    one_thread.threads = 1;
    values = remainder_in_batches(
        job.bits, rounds * thread_count(context) * others.processes(),
        [&](auto primes) { return shared_residues(others, primes, residues, context); }, job.phase,
        one_thread, &step);
  } else {
    values = remainder_in_batches(
        job.bits, 1, [&](auto primes) { return ResidueLists{residues(primes[0])}; }, job.phase,
        context, &step);
  }
  step.finish(values);
  return values;
}

}  // namespace exalin::detail
