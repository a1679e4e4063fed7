"""exalin-mpi on processes of this machine."""

import json
import os
import re
import signal
import subprocess
import unittest

from jobs import BUILD, LAUNCH, PATIENCE, PLAIN, SAVING, JobTest, descendants


class MpiCommand(JobTest):
    def expect_same_output(self, line: str, counts: tuple[int, ...] = (1, 2, 3, 4)) -> None:
        def result(processes: int) -> tuple[bytes, list[bytes]]:
            out = re.sub(rb'"seconds": [0-9.]+', b"", self.output(processes, line))
            files = sorted(self.folder.glob("out.*"))
            written = [path.read_bytes() for path in files]
            for path in files:
                path.unlink()
            return out, written

        expected = result(PLAIN)
        self.assertNotEqual(expected, (b"", []))
        for processes in counts:
            self.assertTrue(result(processes) == expected, f"{line} on {processes}")

    def test_finite_fields(self) -> None:
        self.output(PLAIN, "random 300 410 --ring GF(2) --rank 250 -o a.cmat")
        self.output(PLAIN, "random 410 130 --ring GF(2) -o b.cmat")
        self.output(PLAIN, "random 260 200 --ring GF(9) --rank 170 -o c.json")
        for line in (
            "mul a.cmat b.cmat -o out.cmat",
            "rank a.cmat --json",
            "echelon c.json --json",
            "kernel a.cmat --to cmat",
        ):
            self.expect_same_output(line)

    def test_options_and_other_paths(self) -> None:
        self.output(PLAIN, "random 200 150 --ring GF(5) --rank 120 -o a.cmat")
        self.output(PLAIN, "random 150 150 --ring Z/12 -o r.json")
        self.output(PLAIN, "random 4200 4200 --ring GF(2) --density 0.0002 -o thin.cmat")
        self.output(PLAIN, "random 0 7 --ring GF(5) -o empty.cmat")
        for line in (
            "kernel a.cmat --right --ring GF(25)",
            "echelon a.cmat --transform -o out.cmat --json",
            "rank a.cmat --bound 7 --sparse",
            "mul r.json r.json",
            "echelon r.json",
            "mul thin.cmat thin.cmat",
            "kernel empty.cmat --right",
            "transpose a.cmat",
        ):
            self.expect_same_output(line, (4,))
        self.assertEqual(self.output(2, "rank -", (self.folder / "a.cmat").read_bytes()), b"120\n")

    def test_integers(self) -> None:
        self.output(PLAIN, "random 170 170 -o a")
        self.output(PLAIN, "random 200 230 --rank 160 --bits 3 -o singular")
        self.output(PLAIN, "random 2 200 -o x")
        self.output(PLAIN, "mul x singular -o b")
        for line in (
            "det a",
            "solve singular b",
            "divisors singular",
            "divisors singular --prime 2",
        ):
            self.expect_same_output(line)

    def test_bad_input_is_reported_once(self) -> None:
        self.output(PLAIN, "random 3000 3001 --ring GF(5) -o a.cmat")
        good = (self.folder / "a.cmat").read_bytes()
        (self.folder / "short.cmat").write_bytes(good[:-5])
        (self.folder / "wrong.cmat").write_bytes(good[:-50] + b"\xff" * 50)
        (self.folder / "row").write_text("2 4\n")
        (self.folder / "odd").write_text("1 2\n")
        for line in (
            "rank missing",
            "rank short.cmat",
            "rank wrong.cmat",
            "mul a.cmat a.cmat",
            "rank a.cmat --nonsense",
            "solve row odd",
            "echelon a.cmat -o missing/out.cmat",
        ):
            plain = self.finish(self.start(PLAIN, line))
            self.expect_failure(
                self.start(3, line), plain.returncode, plain.stderr.decode().strip()
            )
        self.expect_failure(self.start(2, "rank a.cmat --memory 1M"), 3, "but the limit is")
        self.expect_failure(self.start(2, "kernel a.cmat --time-limit 0.05"), 3, "time limit")

    def test_a_failure_of_another_process_is_reported_once(self) -> None:
        # The file is all holes. Only process 1 has too little memory for its share.
        size = 160_000
        header = b"GAPCMat1" + b"".join(n.to_bytes(8, "little") for n in (2, 1, size, size))
        with (self.folder / "a.cmat").open("wb") as file:
            file.write(header)
            file.truncate(len(header) + size * size // 8)
        limit = self.folder / "limit"
        limit.write_text('[ "$OMPI_COMM_WORLD_RANK" = 0 ] || ulimit -v 1400000\nexec "$@"\n')
        self.expect_failure(self.start(2, "rank a.cmat", ["sh", str(limit)]), 3, "process 1: ")

    def test_a_message_of_more_than_two_gigabytes(self) -> None:
        command = [LAUNCH, "2", str(BUILD / "tests" / "cluster" / "large_message")]
        self.assertEqual(subprocess.check_output(command, timeout=PATIENCE), b"225\n")

    def test_sigterm_saves_for_any_other_number_of_processes(self) -> None:
        self.output(PLAIN, "random 2600 2700 --ring GF(251) --rank 2500 -o a.cmat")
        # The signal goes to the launcher, to the last process, and to exalin.
        for first, victim, second in ((3, 0, 2), (2, -1, PLAIN), (PLAIN, 0, 2)):
            self.stop_after_a_save(first, f"rank a.cmat {SAVING}", victim)
            self.expect_to_resume(second, "rank a.cmat", b"2500\n")

    def test_ctrl_c_sighup_and_the_time_limit_save(self) -> None:
        self.output(PLAIN, "random 2600 2700 --ring GF(251) --rank 2500 -o a.cmat")
        for stop in (signal.SIGINT, signal.SIGHUP):
            for victim in (0, -1):
                self.stop_after_a_save(2, f"rank a.cmat {SAVING}", victim, stop)
        self.expect_to_resume(2, "rank a.cmat", b"2500\n")
        self.expect_the_time_limit_to_save(2, "rank a.cmat", b"2500\n")

    def test_a_plain_mpirun_uses_the_cores_of_the_job(self) -> None:
        def threads(options: str, launcher: str = "", arguments: str = "") -> int:
            line = f"{launcher} mpirun --allow-run-as-root --mca plm isolated --mca btl self"
            line += f" --mca pml ob1 --mca oob_tcp_if_include lo -n 1 {options}"
            command = [
                *line.split(),
                str(BUILD / "exalin-mpi"),
                "info",
                "--json",
                *arguments.split(),
            ]
            return int(json.loads(subprocess.check_output(command, timeout=PATIENCE))["threads"])

        cores = os.sched_getaffinity(0)
        self.assertEqual(threads(""), len(cores))
        self.assertEqual(threads(f"timeout {PATIENCE}"), len(cores))
        self.assertEqual(threads("", launcher=f"taskset -c {max(cores)}"), 1)
        self.assertEqual(threads("--bind-to hwthread"), 1)
        self.assertEqual(threads("--bind-to hwthread", arguments="--threads 2"), 1)

    def test_sigterm_without_a_checkpoint_ends_the_job(self) -> None:
        job = self.start(2, "rank -")
        self.wait_until(lambda: len(descendants(job.pid)) == 2)
        os.kill(descendants(job.pid)[0], signal.SIGTERM)
        self.assertNotEqual(job.wait(PATIENCE), 0)
        self.assertEqual(self.finish(job).stdout, b"")

    def test_bad_states_are_named_once_and_kept(self) -> None:
        self.output(PLAIN, "random 2600 2700 --ring GF(251) -o a.cmat")
        self.stop_after_a_save(2, f"rank a.cmat {SAVING}")
        saved = self.state.read_bytes()
        job = self.start(3, f"rank a.cmat {SAVING}", ["prlimit", "--fsize=6000000"])
        self.expect_failure(job, 3, "cannot write the checkpoint in state: File too large")
        self.expect_failure(self.start(3, f"kernel a.cmat {SAVING}"), 2, "is of another job")
        self.assertEqual(self.state.read_bytes(), saved)
        self.state.write_bytes(saved[:1000] + bytes(1000) + saved[2000:])
        self.expect_failure(self.start(3, f"rank a.cmat {SAVING}"), 2, "is damaged")

    def test_twenty_kills_lose_nothing(self) -> None:
        self.output(PLAIN, "random 1300 1300 --ring GF(251) --rank 1290 -o a.cmat")
        self.output(PLAIN, "random 300 300 -o z")
        self.output(PLAIN, "random 900 900 --bits 1 -o signs")
        lines = (
            "kernel a.cmat",
            "mul a.cmat a.cmat --to cmat",
            "det z",
            "divisors signs --prime 5",
        )
        states = [
            self.expect_kills_to_lose_nothing(line, [1, 2, 3, 4], 5, seed)
            for seed, line in enumerate(lines)
        ]
        self.assertGreater(sum(states), 4)


if __name__ == "__main__":
    unittest.main()
