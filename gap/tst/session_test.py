"""What needs a GAP of its own: Ctrl-C, workspaces, and loading. Usage: session_test.py GAP ROOT"""

import os
import pty
import resource
import select
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

GAP, ROOT = sys.argv[1:3]
LOAD = 'LoadPackage("exalin", false);;\n'
PATIENCE = 120


def gap_command(*options: str) -> list[str]:
    return [GAP, "-l", f"{ROOT}/;", "-q", "-A", "-r", *options]


def output_of(script: str, *options: str) -> str:
    command = gap_command("--quitonbreak", "-x", "200", *options)
    done = subprocess.run(
        command, input=script, text=True, capture_output=True, timeout=PATIENCE, check=False
    )
    return (done.stdout + done.stderr).strip()


class Terminal:
    """A GAP that enters its break loop."""

    def __init__(self) -> None:
        self.screen, inner = pty.openpty()
        self.process = subprocess.Popen(gap_command("-n"), stdin=inner, stdout=inner, stderr=inner)
        os.close(inner)
        self.text = ""

    def send(self, line: str) -> None:
        os.write(self.screen, f"{line}\n".encode())

    def wait_for(self, text: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while text not in self.text:
            left = deadline - time.monotonic()
            if left < 0 or not select.select([self.screen], [], [], left)[0]:
                raise AssertionError(f"no {text!r} in {self.text!r}")
            self.text += os.read(self.screen, 4096).decode()
        self.text = self.text.partition(text)[2]

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.screen)


class SessionTest(unittest.TestCase):
    def test_ctrl_c_enters_the_break_loop_and_leaves_the_input(self) -> None:
        gap = Terminal()
        self.addCleanup(gap.close)
        gap.send(LOAD + "a := RandomMat(400, 400, [1 .. 99]) * 2^3000 + RandomMat(400, 400);;")
        gap.send("copy := StructuralCopy(a);; SetInfoLevel(InfoExalin, 1);")
        gap.send("Exalin.DiagonalizeIntMat(a);")
        for answer in ("return;", "quit;"):
            gap.wait_for("DiagonalizeIntMat: started")
            time.sleep(1.1)  # GAP ends at a second Ctrl-C within a second.
            gap.process.send_signal(signal.SIGINT)
            gap.wait_for("user interrupt")
            gap.send(answer)
        gap.send('Print("same ", a = copy, " ", Exalin.DeterminantIntMat([[6 * 7]]), "\\n");')
        gap.wait_for("same true 42")

    def test_a_limit_of_the_system_is_an_error(self) -> None:
        gap = Terminal()
        self.addCleanup(gap.close)
        gap.send(LOAD + "a := RandomMat(250, 250, [-99 .. 99]);; Exalin.DeterminantIntMat(a);;")
        gap.send('Print("ready ", 6 * 7, "\\n");')
        gap.wait_for("ready 42")
        pages = int(Path(f"/proc/{gap.process.pid}/statm").read_text().split()[0])
        cap = pages * resource.getpagesize() + (8 << 20)
        resource.prlimit(gap.process.pid, resource.RLIMIT_AS, (cap, cap))
        for _ in range(2):
            gap.send("Exalin.HermiteNormalFormIntegerMatTransform(a);;")
            gap.wait_for("the system refused")
            gap.send("quit;")
        gap.send('Print("alive ", Exalin.DeterminantIntMat([[3^50000]]) / 3^49999, "\\n");')
        gap.wait_for("alive 3")

    def test_objects_survive_a_workspace(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            workspace = str(Path(folder) / "workspace")
            saving = f"""{LOAD} ExalinActivate();
                dense := List([2, 9, 65537, 3^11], q -> CVEC_RandomMat(3, CVecClass(GF(q), 70)));;
                plain := List(dense, Unpack);; shared := List(dense, m -> m{{[2]}});;
                frozen := Immutable(CVEC_RandomMat(2, 2, 7, 1));; lists := Unpack(frozen);;
                basis := SemiEchelonBasisMutable(dense[2]);;
                sparse := List([Rationals, GF(5), Integers mod 9],
                  ring -> SparseMatrix([[0, -2^70], [1/2, 0]], ring));;
                texts := List(sparse, String);; ConvertToVectorRep(dense[2][3]);;
                SaveWorkspace("{workspace}");
                ConvertToVectorRep(CVec([1], 3, 1));"""
            self.assertEqual(output_of(saving), "true\n3")
            restoring = """
                same := List(dense, Unpack) = plain and Unpack(frozen^2) = lists^2;;
                for m in shared do MultVector(m[1], 0); od; CollectGarbage(true);
                [same, ForAll(dense, m -> RankMat(m) = 2), IsMutable(frozen[1]),
                 CleanRow(basis, dense[2][1], false, fail), List(sparse, CopyMat) = sparse,
                 List(sparse, a -> String(a * 1)) = texts, ConvertToVectorRep(CVec([1], 11, 1))];"""
            self.assertEqual(
                output_of(restoring, "-L", workspace), "[ true, true, false, true, true, true, 11 ]"
            )

    def test_a_workspace_of_the_first_release_keeps_its_functions_and_sets(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            workspace = str(Path(folder) / "workspace")
            # It knows the kernel functions by their places, and has vectors sorted by numbers.
            saving = f"""{LOAD} Unbind(_Exalin.sortsAsGap); CrcString(_Exalin.functionNames);
                all := List([0 .. 4], n -> Exalin.CVec([n], 5, 1));; sorted := Set(all);;
                SaveWorkspace("{workspace}");"""
            self.assertEqual(output_of(saving), "-126566261\ntrue")
            restoring = "sorted = all and ForAll(all, v -> v in sorted);"
            self.assertEqual(output_of(restoring, "-L", workspace), "true")

    def test_loading_binds_four_names_and_replaces_nothing(self) -> None:
        script = f"""before := 0;;
            names := Filtered(NamesGVars(), x -> IsBoundGlobal(x) and not IsAutoGlobal(x));;
            functions := Filtered(names, x -> IsFunction(ValueGlobal(x)));;
            before := List(functions, ValueGlobal);; {LOAD}
            Difference(Filtered(NamesGVars(), x -> IsBoundGlobal(x) and not IsAutoGlobal(x)),
              Concatenation(names, ["names", "functions", "last", "last2", "last3"]));
            ForAll(ListN(before, List(functions, ValueGlobal), IsIdenticalObj), IdFunc);
            """
        self.assertEqual(
            output_of(script), '[ "Exalin", "ExalinActivate", "InfoExalin", "_Exalin" ]\ntrue'
        )

    def test_a_loaded_package_keeps_its_functions(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            package = Path(folder) / "pkg" / "edim"
            package.mkdir(parents=True)
            info = (Path(ROOT) / "pkg" / "exalin" / "PackageInfo.g").read_text()
            (package / "PackageInfo.g").write_text(info.replace(':= "exalin"', ':= "EDIM"'))
            (package / "init.g").write_text('BindGlobal("RankMod", {a, p} -> "theirs");')
            script = f"""LoadPackage("edim", false);; {LOAD} ExalinActivate();
                [RankMod([[1]], 2), IsBoundGlobal("InverseRatMat"), IsBoundGlobal("CVec")];"""
            lines = output_of(script, "-l", f"{folder}/;").splitlines()
        self.assertIn("EDIM is loaded, so its functions stay", lines[-2])
        self.assertEqual(lines[-1], '[ "theirs", false, true ]')


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
