"""Studies of many runs."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import json
import os
import re
from collections.abc import Iterable, Mapping
from types import CodeType
from typing import Any

import numpy as np
import pandas as pd

from ._errors import warn
from ._ids import Ids
from ._network import named_methods
from ._planner import runner
from ._process import current
from ._types import Method, Path


def sweep(
    spec: Path | Mapping[str, Any],
    out: Path,
    *,
    methods: Mapping[str, Method] | Iterable[Method] | None = None,
    workers: int | None = None,
    allow_commands: bool = False,
    mix_programs: bool = False,
    summary: bool = False,
    progress: bool = True,
) -> pd.DataFrame:
    """Runs every combination that a spec lists, and returns a row for each run.

        netsway.sweep({
            "methods": ["greedy", "mine"], "k": [2, 5], "repeats": 20,
            "network": {"kind": "barabasi-albert", "nodes": 100, "attach": 2},
            "opponent": {"random": 3},
        }, "results", methods={"mine": mine})

    Results are saved in the folder `out` as they come, so after any interruption the same call
    finishes what is left. `spec` is a TOML file, or a dict with the same keys.

    methods : your own functions, as for `compare`, under the names that the spec lists. Each gets a
        networkx graph whose nodes are text. An exception fails only that run.
    workers : how many runs go at once; by default one for each core, or just one with your own methods
    allow_commands : let the spec run the programs that its `command` entries name
    mix_programs : keep the folder's results though netsway, or the code of your functions, has changed
    summary : return a row for each setting and method, with its mean, gap, seconds and how many runs were proved
    """
    named = named_methods(methods)
    own = {name: method for name, method in named.items() if callable(method)}
    text, folder = "", os.path.abspath(os.path.expanduser(out))
    if isinstance(spec, Mapping):
        keys = {
            "version": _version(folder),
            "methods": [name if name in own else method for name, method in named.items()] or None,
            **spec,
        }
        text, spec = "".join(f"{_toml(key)} = {_toml(value)}\n" for key, value in keys.items() if value is not None), "spec"
    study = {
        "text": text,
        "out": folder,
        "workers": int(workers or bool(own)),
        "allow_commands": bool(allow_commands),
        "mix_programs": bool(mix_programs),
        "edition": "".join(hashlib.sha256(_code(own[name]).encode()).hexdigest() for name in sorted(own)),
    }
    order = {"op": "sweep", "path": os.path.abspath(os.path.expanduser(spec)), "methods": list(own), "study": study}
    current().request(order, warn, runner(own, None, Ids(), forgiving=True), progress)
    texts = dict.fromkeys(["network", "method", "opponent", "targets", "warnings", "error"], str)
    return pd.read_csv(
        os.path.join(folder, "summary.csv" if summary else "results.csv"), dtype=texts, keep_default_na=False, na_values=[""]
    )


def _version(folder: str) -> int:
    """Returns the version to give a dict: that of the spec which began the folder, or else the newest."""
    with contextlib.suppress(OSError, ValueError, KeyError), open(os.path.join(folder, "sweep.json"), encoding="utf-8") as file:
        if begun := re.search(r'(?m)^"?version"? *= *(\d+)', json.load(file)["spec"]):
            return int(begun[1])
    return 2


def _toml(value: Any) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items() if item is not None) + "}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def _code(thing: Any) -> str:
    """Spells what a function does, whatever line or cell it stands in. What it calls is left out."""
    if isinstance(thing, functools.partial):
        return _code((thing.func, thing.args, tuple(sorted(thing.keywords.items()))))
    if isinstance(thing, CodeType):
        return _code((thing.co_code, thing.co_names, thing.co_consts))
    if isinstance(thing, tuple):
        return repr([_code(item) for item in thing])
    if isinstance(thing, frozenset):
        return repr(sorted(map(_code, thing)))
    if hasattr(thing, "__code__"):
        return _code((thing.__code__, thing.__defaults__, tuple(sorted((thing.__kwdefaults__ or {}).items()))))
    if callable(thing) and hasattr(type(thing).__call__, "__code__"):
        return _code(type(thing).__call__)
    return repr(thing) if isinstance(thing, str | bytes | int | float | None) else type(thing).__name__
