"""Keywords: how help() shows them, and how they become the options of a request."""

from __future__ import annotations

import difflib
import inspect
import math
import numbers
import os
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ._errors import InputError
from ._ids import Ids, is_a, spell
from ._keywords import KEYWORDS
from ._results import Plan
from ._tables import as_pandas
from ._types import Json

F = TypeVar("F", bound=Callable[..., Any])


class _Shown(str):
    """An annotation that a signature shows without quotes."""

    __repr__ = str.__str__


def takes_keywords(*commands: str) -> Callable[[F], F]:
    """Spells out, in a signature and a docstring, the keywords that any of the commands takes."""

    def document(function: F) -> F:
        signature = inspect.signature(function)
        *parameters, rest = (
            p if p.annotation is p.empty else p.replace(annotation=_Shown(p.annotation)) for p in signature.parameters.values()
        )
        lines, heading = [inspect.cleandoc(function.__doc__ or "")], ""
        for takers, section, name, annotation, text in KEYWORDS:
            if set(commands) & set(takers.split()) and all(p.name != name for p in parameters):
                shown = _Shown(re.sub(r"\bt\.", "", annotation) + " | None")
                parameters.append(inspect.Parameter(name, rest.KEYWORD_ONLY, default=None, annotation=shown))
                if section != heading:
                    lines += ["", heading := section, "-" * len(section)]
                lines.append(textwrap.fill(f"{name} : {text}", 96, subsequent_indent="    "))
        function.__dict__["__signature__"] = signature.replace(
            parameters=parameters, return_annotation=_Shown(signature.return_annotation)
        )
        function.__doc__ = "\n".join(lines)
        return function

    return document


def check_names(caller: str, keywords: Iterable[str], known: Iterable[str]) -> None:
    for name in keywords:
        if name not in known:
            hint = "".join(f". Did you mean {near!r}?" for near in difflib.get_close_matches(name, known, 1))
            if name in ("report", "out", "plot"):
                hint = ". To write that file, pass its path to the result's save()"
            raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}{hint}")


def encode(keywords: Json, kinds: Mapping[str, str], ids: Ids) -> Json:
    """Returns the options of a request. The program checks their values."""
    return {key: _option(key, kinds[key], value, ids) for key, value in keywords.items() if value is not None}


def _option(key: str, kind: str, value: Any, ids: Ids) -> Any:
    if kind == "nodes":
        return names_of(value, ids)
    if kind == "pairs":
        return names_of(value, ids, pairs=True)
    if kind == "plans":
        if not isinstance(value, Mapping):
            raise TypeError(f'{key} takes a name for each plan, as in {{"mine": ["Ann", "Bo"]}}')
        return [{"name": str(name), "targets": names_of(plan, ids)} for name, plan in value.items()]
    if key in ("field_list", "draw"):
        return os.path.expanduser(value)
    if isinstance(value, os.PathLike):
        return "@" * (key == "start") + os.fspath(value)
    if isinstance(value, Mapping) and kind == "mapping":
        return {role: str(heading) for role, heading in value.items()}
    if isinstance(value, Mapping) and kind == "texts":
        return _keyed(key, value)
    if key in ("at_least", "at_most") and not isinstance(value, str):
        quotas = [value] if isinstance(value, tuple) and isinstance(value[-1], int | np.integer) else value
        return [quota if isinstance(quota, str) else "{}={}:{}".format(*map(spell, quota)) for quota in quotas]
    if kind == "number" and isinstance(_scalar(value), Mapping | pd.Series | list):
        raise TypeError(f"{key} takes one number; to give each person their own, use a node attribute or a column of `nodes`")
    if isinstance(value, Iterable) and not isinstance(value, str) and kind in ("text", "texts"):
        items = list(value)
        words = [spell(item) for item in items]
        ends = key == "scale" and len(items) == 2 and all(isinstance(item, numbers.Real) for item in items)
        joint = ":" if ends else "+" if key.endswith("_column") else ";" if any("," in word for word in words) else ","
        return words if kind == "texts" else joint.join(words)
    return _scalar(value)


def _keyed(option: str, mapping: Mapping[Any, Any]) -> list[str]:
    """Returns KEY=VALUES for each key, as a command line has it."""
    texts = []
    for key, given in mapping.items():
        values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        if option == "vary":
            values = ["settled" if key == "horizon" and value in (None, math.inf) else value for value in values]
        words = [spell(value) for value in values]
        texts += [f"{spell(key)}={word}" for word in (words if option == "where" else [",".join(words)])]
    return texts


def _scalar(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, timedelta):
        return value.total_seconds()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def names_of(value: Any, ids: Ids, pairs: bool = False) -> list[Any]:
    """Returns a list of nodes as a request has it: ids, pairs of ids, or a file that lists them."""
    if isinstance(value, Plan):
        value = value.targets
    if isinstance(value := as_pandas(value), pd.DataFrame):
        if "id" not in value:
            raise InputError("a table of nodes has no column id", "no-id-column", "give just the column that names them")
        value = list(zip(value["id"], value["to"], strict=True) if "to" in value else value["id"])
    if value in ids and not pairs:
        return [ids.text(value)]
    if isinstance(value, os.PathLike):
        return [{"file": os.fspath(value)}]
    if isinstance(value, str) or not (isinstance(value, Iterable) or is_a(value, "igraph", "VertexSeq")):
        return [ids.text(value)]
    items = list(value)
    if _are_flags(value, items, ids):
        raise TypeError("give the nodes themselves, not True or False for each")

    def name(item: Any) -> Any:
        if (
            isinstance(item, tuple | list | np.ndarray)
            and len(item) == 2
            and (pairs or item not in ids and all(end in ids or not ids.nodes for end in item))
        ):
            return [ids.text(end) for end in item]
        return ids.text(item)

    names = [name(item) for item in items]
    return sorted(names) if isinstance(value, set | frozenset) else names


def _are_flags(given: Any, items: list[Any], ids: Ids) -> bool:
    if isinstance(given, Mapping):
        flags = list(given.values())
        return all(isinstance(flag, numbers.Real | np.bool_) and flag in (0, 1) for flag in flags) and not all(flags)
    truths = bool(items) and all(isinstance(item, bool | np.bool_) for item in items)
    return truths and not any(isinstance(node, bool) for node in ids.nodes)
