"""Running exalin and exalin-mpi in a scratch folder, and stopping them."""

import contextlib
import os
import random
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EXALIN_BINARY_DIR", ROOT / "build" / "release"))
LAUNCH = str(ROOT / "cli" / "mpi" / "launch")
PLAIN = 0  # As a number of processes: exalin itself.
PATIENCE = 120
SAVING = "--checkpoint state --checkpoint-every 0"

Job = subprocess.Popen[bytes]
Result = subprocess.CompletedProcess[bytes]


def descendants(pid: int) -> list[int]:
    children: list[int] = []
    with contextlib.suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            children += map(int, (task / "children").read_text().split())
    return [member for child in children for member in (child, *descendants(child))]


def is_running(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    except OSError:
        return False


class JobTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="exalin-test-")))
        self.state = self.folder / "state" / "checkpoint"

    def start(self, processes: int, line: str, wrapper: Sequence[str] = ()) -> Job:
        """The wrapper goes before the program, in each process."""
        program = [*wrapper, str(BUILD / ("exalin-mpi" if processes else "exalin"))]
        launcher = [LAUNCH, str(processes)] if processes else []
        job = subprocess.Popen(
            # The tests themselves may run under nohup, or in the background.
            ["env", "--default-signal=INT,HUP", *launcher, *program, *line.split()],
            cwd=self.folder,
            # A job that is killed should end at once, and leaves the files of MPI behind.
            env={
                **os.environ,
                "OMPI_MCA_odls_base_sigkill_timeout": "0",
                "TMPDIR": str(self.folder),
                "OMPI_MCA_btl_vader_backing_directory": str(self.folder),
            },
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.addCleanup(self.end, job)
        return job

    @staticmethod
    def end(job: Job) -> None:
        if job.poll() is None:
            for pid in (*descendants(job.pid), job.pid):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            job.communicate()

    @staticmethod
    def finish(job: Job, given: bytes = b"") -> Result:
        """Returns only once all processes have let go of the pipes."""
        out, err = job.communicate(given, PATIENCE)
        return subprocess.CompletedProcess(job.args, job.returncode, out, err)

    def output(self, processes: int, line: str, given: bytes = b"") -> bytes:
        result = self.finish(self.start(processes, line), given)
        self.assertEqual(result.returncode, 0, f"{line} on {processes}: {result.stderr!r}")
        return result.stdout

    def expect_failure(self, job: Job, status: int, cause: str) -> None:
        result = self.finish(job)
        lines = [line for line in result.stderr.decode().splitlines() if "resuming" not in line]
        # While it ends a job, Open MPI's event loop now and then warns of a closed descriptor.
        lines = [line for line in lines if "%" not in line and not line.startswith("[warn] Epoll")]
        self.assertEqual((result.returncode, result.stdout, len(lines)), (status, b"", 1), result)
        self.assertIn(cause, lines[0])

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)

    def wait_for_end_of(self, pids: Sequence[int]) -> None:
        self.wait_until(lambda: not any(map(is_running, pids)))

    def start_until_saved(self, processes: int, line: str, wrapper: Sequence[str] = ()) -> Job:
        self.state.unlink(missing_ok=True)
        job = self.start(processes, line, wrapper)
        self.wait_until(lambda: self.state.exists() or job.poll() is not None)
        return job

    def stop_after_a_save(
        self, processes: int, line: str, victim: int = 0, stop: int = signal.SIGTERM
    ) -> None:
        job = self.start_until_saved(processes, line)
        os.kill([job.pid, *descendants(job.pid)][victim], stop)
        self.expect_failure(job, 128 + stop, "; the state is saved in state")

    def expect_to_resume(self, processes: int, line: str, expected: bytes) -> None:
        result = self.finish(self.start(processes, f"{line} --checkpoint state"))
        self.assertTrue((result.returncode, result.stdout) == (0, expected), result.stderr)
        self.assertIn(b"resuming", result.stderr)

    def expect_the_time_limit_to_save(self, processes: int, line: str, expected: bytes) -> None:
        """The job sleeps through its limit, and through the half second that it has otherwise."""
        job = self.start_until_saved(processes, f"{line} {SAVING} --time-limit 2")
        members = [job.pid, *descendants(job.pid)]
        for pid in members:
            os.kill(pid, signal.SIGSTOP)
        time.sleep(2.6)
        for pid in members:
            os.kill(pid, signal.SIGCONT)
        self.expect_failure(job, 3, "the time limit was reached; the state is saved in state")
        self.expect_to_resume(processes, line, expected)

    def expect_kills_to_lose_nothing(
        self, line: str, counts: Sequence[int], kills: int, seed: int
    ) -> int:
        """Kills a process of each run, and starts another. Returns how many kills left a state."""
        chance = random.Random(seed)
        expected = self.output(PLAIN, f"{line} --quiet")
        line, result_file = f"{line} {SAVING} -o result", self.folder / "result"
        began = time.monotonic()
        self.output(max(counts), line)
        duration, states = time.monotonic() - began, 0
        while True:
            result_file.unlink(missing_ok=True)
            job = self.start(chance.choice(counts), line)
            members = []
            if kills > 0:
                time.sleep(chance.uniform(0.05, 0.6) * duration)
                # Every other kill waits for a save that is about to replace another.
                files = (self.state, self.state.with_suffix(".new"))
                while kills % 2 and not all(map(Path.exists, files)) and job.poll() is None:
                    time.sleep(0.0005)
                members = [job.pid, *descendants(job.pid)] if job.poll() is None else []
                with contextlib.suppress(ProcessLookupError, IndexError):
                    os.kill(members[int(chance.random() * len(members))], signal.SIGKILL)
            result = self.finish(job)
            self.wait_for_end_of(members)
            states += self.state.exists()
            self.assertNotIn(b"damaged", result.stderr)
            if result.returncode == 0 or result_file.exists():
                self.assertEqual(result_file.read_bytes(), expected)
            if kills == 0:
                self.assertEqual(result.returncode, 0, result)
                self.assertFalse(self.state.exists())
                return states
            if result.returncode == 0:
                duration /= 2  # The kill came too late.
            else:
                kills -= 1
