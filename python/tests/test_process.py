"""Signals, threads, forks, memory and processors. What could hang or crash runs in a Python of its own."""
from __future__ import annotations

import os
import platform
import shutil
import signal
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest

import bigreedy

PRELUDE = """
import os, signal, sys, threading, time
import numpy as np
import bigreedy
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts with it ignored.
FEATURES = np.random.default_rng(0).normal(size=(60, 8))
EDGES = np.random.default_rng(0).integers(0, 400, (3000, 2))
def solve(seed=0):
    return bigreedy.dpp(features=FEATURES, size=4, seed=seed).value
"""

# Far beyond what any script here needs, so that only a hang reaches it.
PATIENCE_SECONDS = 300

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="This system has no fork.")


def words(script: str) -> list[str]:
    return [sys.executable, "-W", "ignore::DeprecationWarning", "-c", PRELUDE + textwrap.dedent(script)]


def output_of(script: str, before: tuple[str, ...] = (), **environment: str) -> list[str]:
    run = subprocess.run(
        [*before, *words(script)],
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        env={**os.environ, **environment},
    )
    assert run.returncode == 0 and (before or run.stderr == ""), run.stderr
    return run.stdout.split()


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process alone.")
@pytest.mark.parametrize(
    "endless",
    [
        "bigreedy.cut(EDGES, time_limit=1e6)",
        "bigreedy.dpp(features=np.random.rand(2000, 2500).astype('f4'), algorithm='exact', size=900)",
        "bigreedy.maximize(np.sum, [(0, 1)] * 50, time_limit=1e6)",
    ],
)
def test_ctrl_c_ends_a_solve_and_the_next_one_works(endless: str) -> None:
    script = f"""
        expected = solve()
        try:
            print(flush=True)
            {endless}
        except KeyboardInterrupt:
            print(solve() == expected)
    """
    with subprocess.Popen(words(script), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout and child.stdout.readline()
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert (*child.communicate(timeout=PATIENCE_SECONDS), child.returncode) == ("True\n", "", 0)
        finally:
            child.kill()


def test_an_interrupted_solve_stops_working_and_lets_go_of_its_arrays() -> None:
    script = """
        import _thread, weakref
        edges = EDGES.astype(float)
        lent = weakref.ref(edges)
        threading.Timer(0.3, _thread.interrupt_main).start()
        try:
            bigreedy.cut(edges, time_limit=1e6)
        except KeyboardInterrupt:
            del edges
        while lent() is not None:
            time.sleep(0.01)
        print("freed")
    """
    assert output_of(script) == ["freed"]


def test_python_runs_while_another_thread_solves_and_may_exit_meanwhile() -> None:
    script = """
        threading.Thread(target=lambda: bigreedy.cut(EDGES, time_limit=1e6), daemon=True).start()
        time.sleep(0.3)
        print(solve() > 0)
    """
    assert output_of(script) == ["True"]


def test_threads_that_call_at_once_get_their_own_answers() -> None:
    def answer(seed: int) -> Any:
        features = np.random.default_rng(seed).normal(size=(30, 6))
        if seed % 3 == 0:
            return bigreedy.maximize(lambda x: -np.sum((x - features[0]) ** 2), [(-1, 1)] * 6, algorithm="binary").value
        return bigreedy.dpp(features=features, size=3, threads=seed % 3).gains.tolist()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(answer, range(60))) == list(map(answer, range(60)))


@needs_fork
def test_children_and_grandchildren_of_a_fork_solve_while_their_parent_does() -> None:
    script = """
        import multiprocessing
        expected = solve()
        threading.Thread(target=lambda: bigreedy.cut(EDGES, time_limit=1e6), daemon=True).start()
        with multiprocessing.get_context("fork").Pool(3) as pool:
            print(set(pool.map(solve, [0] * 30)) == {expected}, flush=True)
        for generation in range(2):
            if child := os.fork():
                break
            print(solve() == expected, flush=True)
        sys.exit(os.waitpid(child, 0)[1] and 1 if child else 0)
    """
    assert output_of(script) == ["True"] * 3


@needs_fork
def test_a_child_that_cannot_load_a_copy_is_told_what_to_do() -> None:
    script = """
        import tempfile
        solve()
        tempfile.tempdir = os.devnull
        if os.fork():
            sys.exit(os.wait()[1] and 1)
        try:
            solve()
        except RuntimeError as error:
            print("get_context('spawn')" in str(error))
    """
    assert output_of(script) == ["True"]


@pytest.mark.skipif(sys.platform != "linux", reason="It reads Linux's count of pages.")
def test_memory_stays_flat_over_100000_calls() -> None:
    script = """
        def megabytes_after(rounds):
            for _ in range(rounds):
                bigreedy.dpp(features=FEATURES, size=2, algorithm="greedy", relevance=FEATURES[:, 0])
                bigreedy.qp([[-1]], [1])
                bigreedy.maximize(np.sum, [(0, 1)], algorithm="game", grid=2)
                try:
                    bigreedy.dpp(FEATURES)
                except ValueError:
                    pass
            with open("/proc/self/statm") as pages:
                return int(pages.read().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6
        print(-megabytes_after(3000) + megabytes_after(25000))
    """
    # The collector may still add one region of 4 MB. A job that was kept would cost hundreds.
    assert float(output_of(script)[0]) < 8


def test_importing_loads_no_solver_and_no_other_package() -> None:
    script = "print(bigreedy._library._loaded, sys.modules.keys() & {'scipy', 'pandas', 'networkx'})"
    assert output_of(script) == ["{}", "set()"]


def test_both_builds_agree_and_neither_needs_dotnet() -> None:
    script = "print(solve(), os.path.basename(bigreedy._library.path()).split('.')[0])"
    bare = {"PATH": os.defpath if sys.platform == "win32" else "", "DOTNET_ROOT": os.devnull}
    best, portable = output_of(script, **bare), output_of(script, BIGREEDY_PORTABLE="1", **bare)
    assert float(best[0]) == pytest.approx(float(portable[0]), rel=1e-12) and portable[1] == "solver"


@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"), reason="It needs QEMU on x64.")
@pytest.mark.parametrize("processor, build", [
    ("Nehalem", "solver.so"),
    ("Haswell", "solver-avx2.so"),
    *((f"Haswell,-{missing}", "solver.so") for missing in ("bmi2", "movbe", "abm")),
])
def test_each_processor_gets_a_build_that_it_can_run(processor: str, build: str) -> None:
    script = "print(bigreedy.qp([[-2]], [1]).value, os.path.basename(bigreedy._library.path()))"

    # The emulator keeps an account of every page that is reserved, so the collector must ask for fewer.
    emulator = ("qemu-x86_64", "-cpu", processor)
    printed = output_of(script, emulator, DOTNET_GCHeapHardLimit="10000000", OPENBLAS_CORETYPE="Nehalem")
    assert printed == ["0.25", build]
