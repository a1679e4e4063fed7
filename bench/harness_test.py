"""Tests of the driver, on scripted workers: it must notice wrong answers and slow peers."""

import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from harness import contest, machine
from harness.command import is_picked
from harness.model import (
    BenchError,
    Command,
    Earlier,
    Memory,
    Peer,
    Presentations,
    Row,
    Task,
    Versus,
    fingerprint,
    gf,
)
from harness.presentations import summary
from harness.report import MET, MISSED, Line, Page
from harness.timing import Timer
from tables import TABLES

TASK = Task("dense", "rank", gf(2), ("random:8:8:1",))
RIVAL = Peer("Rival", ("rival",))


def worker(*lines: str, hangs: bool = False) -> Command:
    script = f"import time\nprint(*{lines!r}, sep='\\n', flush=True)\ntime.sleep({60 * hangs})"
    return Command([sys.executable, "-c", script])


def run(seconds: float, answer: int, *notes: str) -> list[str]:
    return ["start", f"seconds {seconds} {seconds}", *notes, f"answer {answer}"]


def judged(
    row: Row, ours: Command, theirs: Command | None, with_peers: bool = True, time_limit: float = 60
) -> Line:
    judge = contest.Contest(
        Timer(runs=1),
        with_peers=with_peers,
        required_only=False,
        patience=0.1,
        time_limit=time_limit,
    )
    with (
        mock.patch.object(contest, "own_command", return_value=ours),
        mock.patch.dict("harness.programs.PEER_COMMANDS", rival=lambda _: theirs),
    ):
        return judge.lines(row)[-1]


class TimerTest(unittest.TestCase):
    def test_takes_the_best_of_three(self) -> None:
        result = Timer().measure(worker(*run(2, 7), *run(1, 7), *run(1.5, 7)), limit=60)
        self.assertEqual((result.seconds, result.answer, result.stopped), (1, 7, False))

    def test_does_not_repeat_a_long_run(self) -> None:
        self.assertEqual(Timer().measure(worker(*run(5, 7), *run(4, 7)), limit=60).seconds, 5)

    def test_rejects_runs_that_disagree(self) -> None:
        with self.assertRaisesRegex(BenchError, "different answers"):
            Timer().measure(worker(*run(1, 7), *run(1, 8)), limit=60)

    def test_passes_on_the_last_words_of_a_worker(self) -> None:
        with self.assertRaisesRegex(BenchError, "out of memory"):
            Timer().measure(worker("start", "out of memory"), limit=60)


class ContestTest(unittest.TestCase):
    row = Row("row", TASK, [Versus(RIVAL, 3)])

    def test_judges_the_ratio(self) -> None:
        for seconds, result in ((3.1, MET), (2.9, MISSED)):
            line = judged(self.row, worker(*run(1, 7)), worker(*run(seconds, 7)))
            self.assertEqual((line.ratio, line.result), (f"{seconds:.2f}×", result))

    def test_rejects_an_answer_that_the_peer_does_not_share(self) -> None:
        with self.assertRaisesRegex(BenchError, "WRONG"):
            judged(self.row, worker(*run(1, 7)), worker(*run(9, 8)))

    def test_compares_with_the_known_answer(self) -> None:
        row = Row("row", TASK, [], known_answer=lambda: [8])
        self.assertEqual(judged(row, worker(*run(1, fingerprint([8]))), None).ours, "1.00 s")
        with self.assertRaisesRegex(BenchError, "WRONG"):
            judged(row, worker(*run(1, fingerprint([7]))), None)

    def test_a_stopped_peer_gives_a_bound_but_checks_nothing(self) -> None:
        slow = worker("start", hangs=True)
        line = judged(self.row, worker(*run(0.01, 7, "verified")), slow, time_limit=2)
        self.assertEqual((line.theirs, line.ratio, line.result), ("over 0.100 s", "> 10.0×", MET))
        with self.assertRaisesRegex(BenchError, "nothing here can check"):
            judged(self.row, worker(*run(0.01, 7)), slow, time_limit=2)

    def test_an_absent_peer_gives_no_verdict(self) -> None:
        line = judged(self.row, worker(*run(1, 7, "verified")), None)
        self.assertEqual((line.theirs, line.result), ("peer absent", ""))

    def test_a_peer_that_is_not_timed_still_checks(self) -> None:
        ours = worker(*run(1, 7))
        self.assertEqual(judged(self.row, ours, worker(*run(9, 7)), False).theirs, "")
        with self.assertRaisesRegex(BenchError, "WRONG"):
            judged(self.row, ours, worker(*run(9, 8)), False)

    def test_rounds_in_turn_keep_the_best_time_and_compare_answers(self) -> None:
        def last_line(answer: int) -> Line:
            judge = contest.Contest(Timer(runs=1), True, False, patience=0.1, time_limit=60)
            rounds = [run(2, 7, "verified"), run(1, 7), run(3, answer)]
            with mock.patch.object(
                contest, "own_command", side_effect=[worker(*x) for x in rounds]
            ):
                return judge.lines(Row("row", TASK, [], in_turn=True))[0]

        self.assertEqual(last_line(7).ours, "1.00 s")
        with self.assertRaisesRegex(BenchError, "different answers"):
            last_line(8)

    def test_an_earlier_release_counts_only_if_named_and_in_agreement(self) -> None:
        def line(earlier: Path | None, *theirs: str) -> Line:
            judge = contest.Contest(Timer(runs=1), True, False, 0.1, 60, earlier)
            with mock.patch.multiple(
                contest,
                own_command=mock.Mock(return_value=worker(*run(1, 7, "verified"))),
                own_command_line=mock.Mock(),
                release_command=mock.Mock(side_effect=[worker(*run(2, 7)), worker(*theirs)]),
            ):
                return judge.lines(Row("row", TASK, [Earlier(5)]))[0]

        self.assertEqual((line(None).theirs, line(None).result), ("not measured", ""))
        self.assertEqual(line(Path("old"), *run(9, 7)).result, MISSED)
        self.assertEqual(line(Path("old"), "stopped").ratio, "> 30.0×")
        with self.assertRaisesRegex(BenchError, "WRONG"):
            line(Path("old"), *run(11, 8))

    def test_bounds_memory_by_the_packed_size(self) -> None:
        for peak, result in ((84_000_000, MET), (84_000_001, MISSED)):
            ours = worker(*run(1, 7, f"memory {peak} 10000000", "verified"))
            self.assertEqual(judged(Row("row", TASK, [Memory()]), ours, None).result, result)


class PresentationsTest(unittest.TestCase):
    def test_reports_the_worst_loss_above_the_floor(self) -> None:
        output = [
            "plain 100 0.03",
            "presentation short 0.015 0.001 15",
            "presentation slow 0.12 0.03 4",
            "presentation fine 0.06 0.03 2",
            "storage sparse 0.04 0.03 1.3",
        ]
        lines = summary("row", output, Presentations(3, 1.5), details=False)
        self.assertEqual(
            [(line.against, line.result) for line in lines],
            [("slow, n=100", MISSED), ("sparse storage", MET)],
        )


class TablesTest(unittest.TestCase):
    def test_rows_have_distinct_names(self) -> None:
        for table in TABLES:
            names = [row.name for row in table.rows(1)]
            self.assertEqual(len(names), len(set(names)), table.key)

    def test_words_pick_rows(self) -> None:
        words = ["DENSE", "gf(2)|GF(3)", "^rank"]
        picked = [row.name for row in TABLES[0].rows(1) if is_picked(TABLES[0], row, words)]
        self.assertEqual(picked, ["GF(2) product, n=16384", "GF(3) product, n=8192"])

    def test_a_page_keeps_its_text_and_the_rows_of_the_same_machine(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            page = Page(Path(folder) / "page.md")
            page.path.write_text("before\n<!-- table t -->\n<!-- end -->\nafter\n")

            def put(processor: str, name: str, seconds: str) -> str:
                with mock.patch.object(machine, "description", return_value=processor):
                    page.put_row("t", "T", ["a", "b"], [Line(name, seconds), Line(ours=name * 2)])
                return page.text()

            put("one", "b", "1 s")
            put("one", "a", "2 s")
            expected = r"(?s)^before\n.*\| a \| 3 s .* aa .*\| b \| 1 s .* bb .*\nafter\n$"
            self.assertRegex(put("one", "a", "3 s"), expected)
            self.assertNotIn("2 s", page.text())
            self.assertNotIn("| b |", put("another", "a", "4 s"))


if __name__ == "__main__":
    unittest.main()
