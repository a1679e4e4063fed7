"""exalin --checkpoint, with real signals."""

import select
import signal
import time
import unittest

from jobs import PATIENCE, PLAIN, SAVING, Job, JobTest


class CheckpointCommand(JobTest):
    def make_stopped_job(self) -> str:
        self.output(PLAIN, "random 1500 1600 --ring GF(251) --rank 1400 -o a.cmat")
        self.stop_after_a_save(PLAIN, f"rank a.cmat {SAVING}")
        return "rank a.cmat --checkpoint state"

    def test_sigterm_saves_and_the_same_command_resumes(self) -> None:
        result = self.finish(self.start(PLAIN, self.make_stopped_job()))
        self.assertEqual((result.returncode, result.stdout), (0, b"1400\n"))
        self.assertIn(b"resuming from the checkpoint in state", result.stderr)
        self.assertEqual(list(self.state.parent.iterdir()), [])

    def test_every_way_to_stop_saves_the_work_over_a_residue_ring(self) -> None:
        self.output(PLAIN, "random 1500 1500 --ring Z/2^40 -o a.json")
        expected = self.output(PLAIN, "det a.json")
        for stop in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            self.stop_after_a_save(PLAIN, f"det a.json {SAVING}", stop=stop)
            self.assertGreater(self.state.stat().st_size, 100_000)
            self.expect_to_resume(PLAIN, "det a.json", expected)

    def test_the_time_limit_saves(self) -> None:
        self.output(PLAIN, "random 2600 2700 --ring GF(251) --rank 2500 -o a.cmat")
        self.expect_the_time_limit_to_save(PLAIN, "rank a.cmat", b"2500\n")

    def test_nohup_ignores_sighup(self) -> None:
        self.output(PLAIN, "random 1500 1600 --ring GF(251) --rank 1400 -o a.cmat")
        job = self.start_until_saved(PLAIN, f"rank a.cmat {SAVING}", ["nohup"])
        job.send_signal(signal.SIGHUP)
        self.assertEqual(self.finish(job).stdout, b"1400\n")

    def test_only_a_second_ctrl_c_ends_the_writing_of_a_result(self) -> None:
        self.output(PLAIN, "random 600 600 --ring GF(251) -o a.cmat")
        expected = self.output(PLAIN, "mul a.cmat a.cmat")

        def interrupt_once() -> Job:
            job = self.start(PLAIN, "mul a.cmat a.cmat --checkpoint state")
            assert job.stdout
            select.select([job.stdout], [], [], PATIENCE)  # The pipe is too small for the result.
            job.send_signal(signal.SIGINT)
            time.sleep(0.6)
            return job

        self.assertTrue(self.finish(interrupt_once()).stdout == expected)
        job = interrupt_once()
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(PATIENCE), 130)
        self.finish(job)

    def test_bad_states_are_named_and_kept(self) -> None:
        line = self.make_stopped_job()
        saved = self.state.read_bytes()
        self.output(PLAIN, "random 1500 1600 --ring GF(251) -o b.cmat")
        for other in ("rank b.cmat", "kernel a.cmat", "rank a.cmat --bound 5"):
            job = self.start(PLAIN, f"{other} --checkpoint state")
            self.expect_failure(job, 2, "is of another job (exalin")
        job = self.start(PLAIN, f"{line} --checkpoint-every 0", ["prlimit", "--fsize=100000"])
        self.expect_failure(job, 3, "cannot write the checkpoint in state: File too large")
        self.expect_failure(self.start(PLAIN, f"{line} -o /dev/full"), 3, "No space left")
        self.assertEqual(self.state.read_bytes(), saved)
        self.state.write_bytes(saved[:-1])
        self.expect_failure(self.start(PLAIN, line), 2, "the checkpoint in state is damaged")

    def test_options_are_checked(self) -> None:
        (self.folder / "a").write_text("3 5\n6 10\n")
        (self.folder / "b").write_text("7 1\n")
        for line, status, cause in (
            ("rank a --checkpoint-every 5", 2, "needs --checkpoint"),
            ("rank a --checkpoint state --checkpoint-every soon", 2, "needs a number"),
            ("transpose a --checkpoint state", 2, "--checkpoint"),
            ("rank a --checkpoint a", 3, "cannot write the checkpoint in a: Not a directory"),
            (f"solve a b {SAVING}", 1, "no solution"),
        ):
            self.expect_failure(self.start(PLAIN, line), status, cause)
        self.assertFalse(self.state.exists())
        self.assertEqual(self.output(PLAIN, "rank - --checkpoint x/y/z", b"5 2\n3 4\n"), b"2\n")

    def test_kills_lose_nothing(self) -> None:
        self.output(PLAIN, "random 700 800 --ring GF(251) --rank 650 -o a.cmat")
        self.output(PLAIN, "random 200 200 -o z")
        self.output(PLAIN, "random 50 30 --bits 300 -o lattice")
        self.output(PLAIN, "random 5000 5000 --ring GF(251) --density 0.002 -o s.mtx")
        lines = ("kernel a.cmat --right", "det z", "lll lattice", "rank s.mtx")
        states = [
            self.expect_kills_to_lose_nothing(line, [PLAIN], 5, seed)
            for seed, line in enumerate(lines)
        ]
        self.assertGreater(sum(states), 4)


if __name__ == "__main__":
    unittest.main()
