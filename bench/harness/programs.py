"""How each worker is started: ours, and those of the peers."""

import functools
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from harness.inputs import input_arguments
from harness.machine import version_and_isa
from harness.model import FINGERPRINT_PRIME, QQ, BenchError, Command, Peer, Task
from harness.places import BENCH, SCRATCH, output_of, own_program, peer_program, say

CVEC = Peer("cvec", ("cvec",))
EDIM = Peer("EDIM", ("edim",))
FFLAS = Peer("FFLAS-FFPACK", ("fflas",))
FLATTER = Peer("flatter", ("flatter",))
FLINT = Peer("FLINT", ("python-flint", "flint"))
FLINT_3 = Peer("FLINT", ("python-flint",))  # For what FLINT 2.9, or its worker, lacks.
FPLLL = Peer("fplll", ("fplll",))
GAP = Peer("GAP", ("gap",))
GAUSS = Peer("Gauss", ("gauss",))
IML = Peer("IML", ("iml",))
M4RI = Peer("M4RI", ("m4ri",))
M4RIE = Peer("M4RIE", ("m4rie",))
MEATAXE64 = Peer("meataxe64", ("meataxe64",))
NTL = Peer("NTL", ("ntl",))
PARI = Peer("PARI", ("pari",))
SPASM = Peer("SpaSM", ("spasm", "spasm-transposed"))

# OpenBLAS's kernels that suit each of our instruction sets. The first is the one to ask for.
BLAS_KERNELS = {"avx2": ("Haswell", "Zen"), "avx512": ("SkylakeX", "Cooperlake", "SapphireRapids")}
ASK_BLAS_KERNEL = """
import ctypes
name = ctypes.CDLL("libopenblas.so.0").openblas_get_corename
name.restype = ctypes.c_char_p
print(name().decode())
"""


def plain_environment() -> dict[str, str]:
    kept = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")}
    return kept | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


@functools.cache
def blas_environment() -> dict[str, str]:
    """OpenBLAS falls back on a very slow kernel if the processor is newer than it is."""
    environment = plain_environment()
    chosen = output_of(sys.executable, "-c", ASK_BLAS_KERNEL, environment=environment).strip()
    suitable = BLAS_KERNELS.get(version_and_isa()[1], (chosen,))
    return environment | {"OPENBLAS_CORETYPE": chosen if chosen in suitable else suitable[0]}


def settings(task: Task) -> dict[str, int]:
    ring = {"modulus": task.ring.modulus, "degree": task.ring.degree}
    return ring | ({"rational": 1} if task.ring == QQ else {}) | dict(task.options)


def request(task: Task, form: str | None = None, **more: int) -> list[str]:
    numbers = [f"{key}={value}" for key, value in (settings(task) | more).items()]
    return [f"job={task.job}", *numbers, *(f"input={x}" for x in input_arguments(task, form))]


def own_request(task: Task) -> list[str]:
    if task.topic == "whole":
        return [*request(task, "any", threads=task.threads), f"ring={task.ring}"]
    return request(task, threads=task.threads)


def own_command(task: Task, verify: bool) -> Command:
    arguments = own_request(task) + ["verify=1"] * verify
    return Command([str(own_program(task.topic)), *arguments], environment=plain_environment())


def release_command(program: Path, task: Task, limit: float) -> Command:
    """For the command of any release of exalin."""
    script = [sys.executable, str(BENCH / "peers" / "exalin_command.py"), f"command={program}"]
    return Command([*script, f"limit={limit}", *own_request(task)], environment=plain_environment())


def compiled_command(name: str, task: Task, uses_blas: bool = False, **more: int) -> Command | None:
    program = peer_program(name)
    if program is None:
        return None
    environment = blas_environment() if uses_blas else plain_environment()
    return Command([str(program), *request(task, None, **more)], environment=environment)


def referee_command(task: Task) -> Command | None:
    """The fingerprint of a result over Q is that of the same job modulo the fingerprint's prime."""
    return compiled_command("flint", task, modulus=FINGERPRINT_PRIME)


@functools.cache
def python_with_flint() -> Path | None:
    folder = SCRATCH / "venv"
    installed = folder / "installed"
    if not installed.exists():
        say("installing python-flint")
        try:
            output_of(sys.executable, "-m", "venv", folder)
            output_of(folder / "bin" / "pip", "install", "-r", BENCH / "peers" / "requirements.txt")
        except BenchError as error:
            say(f"going on without FLINT 3, as {error}")
            return None
        installed.touch()
    return folder / "bin" / "python"


def python_flint_command(task: Task) -> Command | None:
    python = python_with_flint()
    if python is None:
        return None
    script = BENCH / "peers" / "python_flint.py"
    return Command(
        [str(python), str(script), *request(task, "text")], environment=plain_environment()
    )


def gap_arguments() -> list[str]:
    extra_root = os.environ.get("EXALIN_BENCH_GAP_ROOT")
    roots = ["-l", f"{Path(extra_root).resolve()}/;"] if extra_root else []
    return ["gap", *roots, "-q", "-A", "-r", "--quitonbreak", "-m", "1g", "-o", "64g"]


@functools.cache
def gap_can_load(package: str) -> bool:
    if shutil.which("gap") is None:
        return False
    if not package:
        return True
    script = f'QUIT_GAP(LoadPackage("{package}", false) = true);'
    done = subprocess.run(
        gap_arguments(), input=script, text=True, capture_output=True, check=False
    )
    return done.returncode == 0


def quoted(texts: list[str]) -> str:
    return "[" + ", ".join(f'"{text}"' for text in texts) + "]"


def gap_command(package: str, form: str, task: Task) -> Command | None:
    if not gap_can_load(package):
        return None
    numbers = "".join(f", {key} := {value}" for key, value in settings(task).items())
    script = (
        (f'LoadPackage("{package}", false);;\n' if package else "")
        + f'Read("{BENCH}/peers/common.g");\nRead("{BENCH}/peers/{package or "gap"}.g");\n'
        + f"BenchJobs.{task.job}(rec(inputs := {quoted(input_arguments(task, form))}{numbers}));\n"
    )
    return Command(gap_arguments(), script, plain_environment())


def pari_command(task: Task) -> Command | None:
    if shutil.which("gp") is None:
        return None
    script = "".join(f"option_{key} = {value};\n" for key, value in settings(task).items()) + (
        f'read("{BENCH}/peers/pari.gp");\njob_{task.job}({quoted(input_arguments(task, "gp"))})\n'
    )
    options = ["-q", "-f", "-s", "2G", "-D", "parisizemax=16G", "-D", "nbthreads=1"]
    return Command(["gp", *options, "-D", "recover=0"], script, plain_environment())


# Each gives the command for a task, or nothing if the peer is absent.
PEER_COMMANDS: dict[str, Callable[[Task], Command | None]] = {
    "cvec": functools.partial(gap_command, "cvec", "cmat"),
    "edim": functools.partial(gap_command, "edim", "gap"),
    "fflas": functools.partial(compiled_command, "fflas", uses_blas=True),
    "flatter": functools.partial(compiled_command, "flatter", uses_blas=True),
    "flint": functools.partial(compiled_command, "flint"),
    "fplll": functools.partial(compiled_command, "fplll"),
    "gap": functools.partial(gap_command, "", "gap"),
    "gauss": functools.partial(gap_command, "gauss", "sms"),
    "iml": functools.partial(compiled_command, "iml", uses_blas=True),
    "m4ri": functools.partial(compiled_command, "m4ri"),
    "m4rie": functools.partial(compiled_command, "m4rie"),
    "meataxe64": functools.partial(gap_command, "meataxe64", "mtx64"),
    "ntl": functools.partial(compiled_command, "ntl"),
    "pari": pari_command,
    "python-flint": python_flint_command,
    "spasm": functools.partial(compiled_command, "spasm", uses_blas=True, transposed=0),
    "spasm-transposed": functools.partial(compiled_command, "spasm", uses_blas=True, transposed=1),
}
