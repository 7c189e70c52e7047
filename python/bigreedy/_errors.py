"""The package's exceptions, and the solver's messages in Python's words."""
from __future__ import annotations

import re

from ._options import ARGUMENTS


class InvalidProblemError(ValueError):
    """A problem or an option that cannot be used. The message gives the place, the cause and the remedy."""

    __module__ = "bigreedy"


class NoFeasiblePointError(InvalidProblemError):
    """The search found no point that meets the constraints, and no proof that there is none."""

    __module__ = "bigreedy"


_ERRORS: dict[str, type[Exception]] = {
    "invalid": InvalidProblemError,
    "no-feasible-point": NoFeasiblePointError,
    "memory": MemoryError,
    "file": OSError,
    "internal": RuntimeError,
}

_FLAG = r"(?<![\w'-])--([a-z]+(?:-[a-z]+)*)(?: (\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|[a-z]+\b))?"

# Values that messages give for options whose choices the help does not list.
_NAMED_VALUES = {"format": ["adjacency", "edges", "biqmac"], "weight": ["none"]}


def error_of(kind: str, message: str) -> Exception:
    return _ERRORS[kind](with_keywords(message))


def with_keywords(message: str) -> str:
    """Writes the command's flags as keywords, such as model='trial' for --model trial."""
    return re.sub(_FLAG, _keyword, message) if "--" in message else message


def _keyword(flag: re.Match[str]) -> str:
    key, following = flag[1].replace("-", "_"), flag[2] or ""
    if key not in ARGUMENTS:
        return flag[0]
    argument, rest = ARGUMENTS[key], f" {following}".rstrip()
    key = "lambda_" if key == "lambda" else key
    if argument is None:
        return f"{key}=True{rest}"
    if argument == "yes|no" and following in ("yes", "no"):
        return f"{key}={following == 'yes'}"
    if following[:1].isdigit() and not argument.startswith("COLUMN"):
        return f"{key}={following}"
    if following[:1].isdigit() or following in argument.split("|") + _NAMED_VALUES.get(key, []):
        return f"{key}={following!r}"
    return key + rest
