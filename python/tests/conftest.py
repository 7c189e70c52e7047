"""The tests compare the installed package with the command that BIGREEDY_COMMAND names."""
from __future__ import annotations

import json
import os
import subprocess
from pathlib import Path
from typing import Any, Callable

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
EXAMPLES = REPOSITORY / "experiments" / "examples"

Command = Callable[..., "subprocess.CompletedProcess[str]"]


@pytest.fixture(scope="session")
def command() -> Command:
    program = os.environ.get("BIGREEDY_COMMAND") or pytest.skip("BIGREEDY_COMMAND does not name the command.")
    return lambda *words: subprocess.run([program, *map(str, words)], capture_output=True, encoding="utf-8")


@pytest.fixture(scope="session")
def solved(command: Command) -> Callable[..., dict[str, Any]]:
    """The command's --json for a file, with keywords for its flags."""

    def solve(kind: str, path: Path, **options: Any) -> dict[str, Any]:
        run = command("solve", kind, path, "--json", *flags(options))
        assert run.returncode == 0, run.stderr
        return dict(json.loads(run.stdout))

    return solve


def flags(options: dict[str, Any]) -> list[str]:
    words = []
    for key, value in options.items():
        words += ["--" + key.rstrip("_").replace("_", "-")] + ([] if value is True else [str(value)])
    return words


def assert_same(result: Any, expected: dict[str, Any], but: tuple[str, ...] = ()) -> None:
    """Every field is the command's. Labels are compared as text, and numbers to within a change of instruction set."""
    actual = result.to_dict()
    assert actual.keys() == expected.keys()
    for key in expected.keys() - {"seconds", *but}:
        value = actual[key]
        if key in ("names", "selected", "clients", "assignments"):
            assert [None if label is None else str(label) for label in value] == expected[key], key
        elif key == "constraints":
            assert value == [pytest.approx(row, rel=1e-6, abs=1e-7) for row in expected[key]]
        else:
            assert value == pytest.approx(expected[key], rel=1e-6, abs=1e-7), key
