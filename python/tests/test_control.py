"""Threads, signals, limits and forks. A call that must be stopped would run for years."""

import inspect
import io
import itertools
import threading
from fractions import Fraction

import pytest
from tqdm import tqdm

import exalin as ex

ENDLESS = "exalin.count_short_vectors(exalin.identity(60), 12"


def endless(**options):
    return ex.count_short_vectors(ex.identity(60), 12, **options)


def test_ctrl_c_stops_a_call_and_the_next_one_works(run_python):
    code = f"""
        import os, signal, threading
        a = exalin.random_matrix(300, 300, seed=1)
        for _ in range(2):
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                {ENDLESS})
            except KeyboardInterrupt:
                print("stopped", exalin.rank(a))
    """
    assert run_python(code) == "stopped 300\nstopped 300"


def test_factoring_can_be_abandoned(run_python):
    code = """
        import os, signal, threading
        f = exalin.Polynomial(exalin.random_matrix(1, 50_000, "GF(65521)", seed=1)[0])
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        for options in ({}, {"time_limit": 0.05}):
            try:
                exalin.factor(f, **options)
            except (KeyboardInterrupt, exalin.TimeLimitExceeded) as error:
                print(type(error).__name__)
        x = exalin.Polynomial([0, 1], "GF(2)")
        print(len(exalin.factor(x**1024 + x)), exalin.is_probable_prime(2**1279 - 1))
        try:
            exalin.factored_polynomials(exalin.zeros(600, 1, "GF(2)"))
        except ValueError as error:
            print("square" in str(error))
    """
    irreducibles = 2 + 1 + 6 + 99  # Of the degrees 1, 2, 5 and 10.
    assert run_python(code) == f"KeyboardInterrupt\nTimeLimitExceeded\n{irreducibles} True\nTrue"


def test_a_handler_that_raises_nothing_lets_the_call_go_on(run_python):
    code = f"""
        import os, signal, threading
        def handle(*_):
            print("handled")
            handled.set()
        def report(*_):
            if handled.is_set():
                raise LookupError
        handled = threading.Event()
        signal.signal(signal.SIGINT, handle)
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {ENDLESS}, progress=report)
        except LookupError:
            print("went on")
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {ENDLESS}, time_limit=0.2)
        except exalin.TimeLimitExceeded:
            print("ignored")
    """
    assert run_python(code) == "handled\nwent on\nignored"


def test_the_gil_is_released(run_python):
    code = f"""
        import threading, time
        started = threading.Event()
        def work():
            started.set()
            {ENDLESS}, threads=1)
        threading.Thread(target=work, daemon=True).start()
        started.wait()
        time.sleep(0.1)
        print(exalin.rank([[1]]))
    """
    assert run_python(code) == "1"


def test_daemon_threads_may_be_in_calls_at_exit(run_python):
    code = """
        import threading, time
        def work(**options):
            a = exalin.random_matrix(40, 40)
            while True:
                exalin.determinant(a, **options)
        def visit():
            exalin.for_each_short_vector(exalin.identity(60), 12, lambda *_: time.sleep(0))
        for target in (work, visit, lambda: work(progress=lambda *_: None)):
            threading.Thread(target=target, daemon=True).start()
        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.1)
        slow = Slow()
        time.sleep(0.1)
        print("done")
    """
    assert run_python(code) == "done"


def test_a_forked_child_works_after_the_parent_used_threads(run_python):
    code = f"""
        import multiprocessing, os, signal, sys, threading, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        a = exalin.random_matrix(700, 700, "GF(251)", seed=1)
        square = exalin.multiply(a, a, threads=4)
        def check(b):
            return exalin.multiply(b, b, threads=4) == square
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(check, [a] * 4), check(a), flush=True)

        def fork_from_a_thread():
            check(a)
            if os.fork() == 0:
                threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
                try:
                    {ENDLESS})
                except KeyboardInterrupt:
                    os._exit(7)
            print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
        thread = threading.Thread(target=fork_from_a_thread)
        thread.start()
        thread.join()

        check(a)
        if os.fork() == 0:
            sys.exit(8 if check(a) else 1)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert run_python(code) == "[True, True, True, True] True\n7\n8"


def test_a_call_reads_the_matrix_as_it_was():
    a = ex.identity(12)

    def change(vector, norm):
        a[0, 0] = 2**200 + len(seen)
        seen.append(norm)

    seen = []
    ex.for_each_short_vector(a, 1, change)
    assert seen == [1] * 12


def test_threads_may_change_a_matrix_that_others_read():
    a, ranks = ex.identity(60), set()
    reader = threading.Thread(target=lambda: ranks.update(ex.rank(a) for _ in range(100)))
    reader.start()
    for bits in itertools.takewhile(lambda _: reader.is_alive(), itertools.count()):
        a[0, 1] = 2 ** (bits % 100)
    reader.join()
    assert ranks == {60}


def test_limits():
    with pytest.raises(ex.TimeLimitExceeded, match="time limit") as caught:
        endless(time_limit=0.05)
    assert isinstance(caught.value, ValueError)
    with pytest.raises(ex.TimeLimitExceeded):
        ex.power(ex.random_matrix(20, 20), 10**6, time_limit=0.05)
    with pytest.raises(MemoryError, match="the limit is"):
        ex.inverse(ex.random_matrix(500, 500, "GF(251)"), memory_limit=10_000)
    with pytest.raises(MemoryError, match="this machine has"):
        ex.zeros(10**9, 10**9, "GF(2)")
    with pytest.raises(ex.LimitExceeded):
        ex.zeros(2**40, 1, sparse=True)
    assert ex.rank([[1]], time_limit=float("inf"), threads=10**15, seed=None) == 1


def test_a_limit_of_the_system_is_no_abort(run_python):
    code = """
        import resource
        exalin.rank(exalin.random_matrix(100, 100), threads=1)
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))
        for job in (
            lambda: exalin.Matrix([[2**80_000] * 300] * 300),
            lambda: exalin.submatrix([[2**80_000]], [0] * 300, [0] * 300),
            lambda: exalin.random_matrix(3000, 3000, bits=300),
            lambda: exalin.zeros(30_000, 30_000, "GF(251)"),
        ):
            try:
                job()
            except MemoryError:
                print(exalin.determinant([[2**100]]) >> 100)
    """
    assert run_python(code).split() == ["1"] * 4


@pytest.mark.parametrize("threads", [1, 2])
def test_long_integers_that_outgrow_the_system_are_no_abort(run_python, threads):
    # The estimates admit the job, since they do not know what else the process holds.
    code = f"""
        import mmap, resource
        a = exalin.random_matrix(200, 200, seed=1)
        ballast = mmap.mmap(-1, 1 << 30)
        size = int(open("/proc/self/statm").read().split()[0]) * mmap.PAGESIZE
        resource.setrlimit(resource.RLIMIT_AS, (size + (10 << 20), resource.RLIM_INFINITY))
        for _ in range(2):
            try:
                exalin.inverse(a, threads={threads})
            except MemoryError:
                print(exalin.determinant([[2**100]]) >> 100)
        ballast.close()
        print(exalin.inverse(a)[0] @ a == exalin.identity(200, "QQ")[0])
    """
    assert run_python(code).split() == ["1", "1", "True"]


def test_the_seed_reaches_the_library():
    a = ex.random_matrix(20, 20, "GF(251)")
    first, again, other = (ex.companion_basis(a, seed=seed).basis for seed in (1, 1, 2))
    assert first == again != other


def test_progress_comes_during_the_call_and_can_end_it():
    reports = []

    def report(phase, fraction):
        reports.append((type(phase), 0 <= fraction < 1, ex.rank(ex.identity(20))))
        if len(reports) == 2:
            raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        endless(progress=report)
    assert reports == [(str, True, 20)] * 2


@pytest.mark.parametrize("total", [None, 1, 1000])
def test_progress_fits_tqdm(total):
    a = ex.random_matrix(200, 200)
    for choose in (lambda bar: bar, lambda bar: bar.update):
        with tqdm(total=total, file=io.StringIO()) as bar:
            ex.determinant(a, progress=choose(bar))
            assert bar.n == pytest.approx(bar.total) == (total or 100)


def test_a_visitor_can_stop_the_search():
    norms = []
    ex.for_each_short_vector(ex.identity(60), 12, lambda _, x: norms.append(x) or len(norms) < 3)
    assert len(norms) == 3


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"threads": -1}, ValueError),
        ({"threads": "2"}, TypeError),
        ({"seed": 2**64}, ValueError),
        ({"time_limit": -1}, ValueError),
        ({"time_limit": float("nan")}, ValueError),
        ({"time_limit": "soon"}, TypeError),
        ({"memory_limit": 0.5}, ValueError),
        ({"progress": 5}, TypeError),
        ({"thread": 1}, TypeError),
    ],
)
def test_bad_options(options, error):
    with pytest.raises(error, match=next(iter(options))):
        ex.rank([[1]], **options)


def odd_values():
    return [
        *(None, -1, 0, 2, 2**64, 0.5, "GF(4)", Fraction(1, 2)),
        *([], [[]], [3, 1], [[2, 1], [1, 2]], [[[1]]], [[Fraction(1, 2), 1]]),
        *(ex.zeros(0, 2), ex.identity(2, "GF(4)"), ex.SparseMatrix([[2, 1], [0, 3]], "Z/6")),
        *(ex.Vector([1, 1], "GF(4)"), ex.Polynomial([1, 1]), ex.Matrix.__new__(ex.Matrix)),
    ]


@pytest.mark.filterwarnings("ignore:nanobind")
@pytest.mark.parametrize("name", [name for name in ex.__all__ if name.islower()])
def test_odd_arguments_give_an_answer_or_a_promised_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = getattr(ex, name)
    parameters = inspect.signature(function).parameters.values()
    count = sum(p.default is p.empty and p.kind is p.POSITIONAL_OR_KEYWORD for p in parameters)
    options = {"time_limit": 0.02} if "options" in (p.name for p in parameters) else {}
    stride = {3: 7, 4: 151, 5: 3001}.get(count, 1)
    refused = 0
    for arguments in itertools.islice(
        itertools.product(odd_values(), repeat=count), 0, None, stride
    ):
        try:
            function(*arguments, **options)
        except (ValueError, TypeError, IndexError, MemoryError) as error:
            assert str(error)
            refused += 1
    assert refused > 0 or count == 0
