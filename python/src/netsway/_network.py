"""The questions."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import pandas as pd

from ._errors import InputError, warn
from ._ids import Ids
from ._options import check_names, encode, takes_keywords
from ._planner import runner
from ._process import Handle, Process, Reply, current
from ._results import Description, Plan, Simulation, ranking, with_nodes
from ._sources import Source, shapes, source_of
from ._types import Json, Method, Nodes

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords as kw

Methods: TypeAlias = "Mapping[str, Method | Nodes] | Iterable[Method] | None"

_COMMANDS = ("target", "evaluate", "compare", "simulate", "info")


class Network:
    """A network that is read once, and then asked many questions.

    `data` is a networkx or igraph graph, a SciPy or NumPy matrix, a pandas or polars DataFrame, or a path.
    After changing it, make a new Network. Each keyword holds for every question that takes it, and does
    not give its own. A Network may be shared by threads, inherited by a fork and pickled.
    """

    @takes_keywords(*_COMMANDS)
    def __init__(
        self, data: Any, *, methods: Methods = None, progress: bool = True, **keywords: Unpack[kw.NetworkKeywords]
    ) -> None:
        process = current()
        check_names("Network", keywords, set().union(*process.kinds.values()))
        self._take(data, dict(keywords), once=False)
        self._methods, self._progress = named_methods(methods), progress
        told: set[str] = set()

        def tell(note: Json) -> None:
            told.add(note["text"])
            warn(note)

        order = {"op": "read", "options": self._options("info", self._keywords), "folder": os.getcwd()}
        reply = self._request(process, order, tell, progress)
        self._size: Json = reply.result | {"questions": len(reply.questions)}
        self._told = told

    def _take(self, data: Any, keywords: Json, once: bool) -> None:
        keywords = {key: list(value) if isinstance(value, Iterator) else value for key, value in keywords.items()}
        keywords["nodes"] = _fixed(keywords.get("nodes"))
        self._data, self._keywords, self._once, self._told = _fixed(data), keywords, once, set()
        self._source: Source = source_of(self._data, keywords, current().hello["headings"])
        self._handle: Handle | None = None

    def _kept(self, command: str, stated: Json) -> Json:
        """Returns the keywords that hold for a question. A `budget` of its own sets aside a `k`, and so on."""
        process = current()
        settled = {process.rivals.get(key) for key, value in stated.items() if value is not None and value is not False} - {None}
        kinds = process.kinds[command]
        return {key: value for key, value in self._keywords.items() if key in kinds and process.rivals.get(key) not in settled}

    def _is_reshaped_by(self, command: str, keywords: Json) -> bool:
        return any(
            keywords.get(key) is not self._keywords.get(key)
            and (shapes(key, keywords.get(key)) or shapes(key, self._keywords.get(key)))
            for key in current().kinds[command]
        )

    def _options(self, command: str, keywords: Json) -> Json:
        kinds = current().kinds[command]
        return encode(
            {key: value for key, value in (keywords | self._source.changes).items() if key in kinds}, kinds, self._source.ids
        )

    def _request(
        self, process: Process, order: Json, tell: Callable[[Json], None] | None, progress: bool, own: Json | None = None
    ) -> Reply:
        handle, ids = self._handle, self._source.ids
        if handle is None or handle.process is not process:
            handle = Handle(process)
            opening = {"op": "open", "once": self._once, "options": order["options"], "folder": order["folder"]}
            handle.send(opening | self._source.order)
            self._handle = handle
        on_call = runner(own, self._data, ids) if own else None
        reply = process.request({**order, "of": handle.id, "methods": list(own or ())}, tell, on_call, progress)
        ids.numbers = ids.numbers or reply.numbered
        return reply

    def __repr__(self) -> str:
        size = self._size
        unclear = ", if its questions get their first answers" * bool(size["questions"])
        kind = "directed" if size["directed"] else "undirected"
        return f"<Network of {size['nodes']:,} nodes and {size['ties']:,} ties, {kind}{', weighted' * size['weighted']}{unclear}>"

    @takes_keywords("target")
    def target(self, *, progress: bool | None = None, **keywords: Unpack[kw.TargetKeywords]) -> Plan:
        """Chooses whom to target. See `netsway.target`."""
        return target(self, progress=progress, **keywords)

    @takes_keywords("evaluate")
    def evaluate(self, *, progress: bool | None = None, **keywords: Unpack[kw.EvaluateKeywords]) -> Plan:
        """Gives the outcome of a plan that you have. See `netsway.evaluate`."""
        return evaluate(self, progress=progress, **keywords)

    @takes_keywords("compare")
    def compare(
        self,
        *,
        methods: Methods = None,
        progress: bool | None = None,
        **keywords: Unpack[kw.CompareKeywords],
    ) -> pd.DataFrame:
        """Ranks methods and plans. See `netsway.compare`."""
        return compare(self, methods=methods, progress=progress, **keywords)

    @takes_keywords("simulate")
    def simulate(self, *, progress: bool | None = None, **keywords: Unpack[kw.SimulateKeywords]) -> Simulation:
        """Runs the dynamics step by step. See `netsway.simulate`."""
        return simulate(self, progress=progress, **keywords)

    @takes_keywords("info")
    def info(self, *, progress: bool | None = None, **keywords: Unpack[kw.InfoKeywords]) -> Description:
        """Describes the network. See `netsway.info`."""
        return info(self, progress=progress, **keywords)


def _fixed(value: Any) -> Any:
    """Makes a path outlast a change of directory."""
    return os.path.abspath(os.path.expanduser(value)) if isinstance(value, str | os.PathLike) else value


@dataclass
class Answer:
    """The program's JSON, and the means to fetch what else it has on the answer."""

    network: Network
    order: Json
    caption: str
    repeatable: bool
    handle: Handle | None
    document: Json
    questions: list[Json]
    contrast: Json

    @property
    def ids(self) -> Ids:
        return self.network._source.ids

    def fetch(self, order: Json) -> Any:
        process, handle = current(), self.handle
        if handle is None or handle.process is not process:
            handle = self.handle = self._ask_again(process)
        return process.request({**order, "of": handle.id, "caption": self.caption}).result

    def _ask_again(self, process: Process) -> Handle:
        """Restores an answer after a crash, a fork or pickling."""
        order = self.order | {"again": True}
        if not self.repeatable and order["command"] == "target":
            options = {
                key: value for key, value in order["options"].items() if key in process.kinds["evaluate"] and key != "time_limit"
            }
            options["targets"] = [[t["id"], t["to"]] if "to" in t else t["id"] for t in self.document["targets"]]
            order = order | {"command": "evaluate", "options": options}
        handle, document, *_ = self.network._request(process, order, None, True)
        if document["request"].get("inputs") != self.document["request"].get("inputs"):
            raise InputError("a file has changed since this result was made", "input-changed", "ask the question again")
        return handle


def _asked(command: str, data: Any, stated: Mapping[str, Any]) -> Json:
    """Returns a call's keywords, with those that a Network keeps for it."""
    check_names(command, stated, current().kinds[command])
    return (data._kept(command, dict(stated)) if isinstance(data, Network) else {}) | dict(stated)


def _ask(command: str, data: Any, keywords: Json, progress: bool | None, own: Json | None = None) -> Answer:
    network, kept = data, isinstance(data, Network)
    if progress is None:
        progress = not kept or data._progress
    if not kept or data._is_reshaped_by(command, keywords):
        network = Network.__new__(Network)
        network._take(data._data if kept else data, keywords, once=True)
        keywords = network._keywords
    order = {"op": "ask", "command": command, "folder": os.getcwd(), "options": network._options(command, keywords)}
    reply = network._request(current(), order, lambda note: None if note["text"] in network._told else warn(note), progress, own)
    shown = (
        f"{key}={'...' if hasattr(value, 'columns') or isinstance(value, pd.Series | Plan) else _short(value)}"
        for key, value in keywords.items()
        if value is not None
    )
    name = repr(network._data) if isinstance(network._data, str) else "G"
    caption = f"netsway.{command}({', '.join([name, *shown])})"
    return Answer(
        network,
        order,
        caption,
        not own and keywords.get("time_limit") is None,
        reply.handle,
        reply.result,
        reply.questions,
        reply.contrast,
    )


_shortener = reprlib.Repr()
_shortener.maxlist = _shortener.maxtuple = _shortener.maxdict = _shortener.maxstring = _shortener.maxother = 200
_short = _shortener.repr


def method_name(method: Method) -> str:
    name = method if isinstance(method, str) else getattr(getattr(method, "func", method), "__name__", "mine")
    return "mine" if name == "<lambda>" else name


def named_methods(methods: Any) -> Json:
    """Returns each method under its name, whether they come as one, a list or a mapping."""
    if methods is None or isinstance(methods, Mapping):
        return dict(methods or {})
    listed = [methods] if isinstance(methods, str) or callable(methods) else list(methods)
    named = {method_name(method): method for method in listed}
    if len(named) < len(listed):
        raise InputError("two methods have the same name", "repeated-method", 'name each, as in `methods={"a": f, "b": g}`')
    return named


@takes_keywords("target")
def target(network: Any, *, progress: bool | None = None, **keywords: Unpack[kw.TargetKeywords]) -> Plan:
    """Chooses whom to target, and says how much better any other plan could be.

        plan = netsway.target(G, k=4, opponent=["Ada", "Ben"])

    `network` is a networkx or igraph graph, a SciPy or NumPy matrix, a pandas or polars DataFrame,
    a path or a `Network`. Give one of `k`, `budget` and `goal`. `method` may be a function of your own,
    as for `compare`. Long work shows a bar if tqdm is installed, unless `progress` is False.
    """
    asked, own = _asked("target", network, keywords), None
    if callable(method := asked.get("method")):
        own = named_methods(method)
        asked["method"] = method_name(method)
    return Plan(_ask("target", network, asked, progress, own))


@takes_keywords("evaluate")
def evaluate(network: Any, *, progress: bool | None = None, **keywords: Unpack[kw.EvaluateKeywords]) -> Plan:
    """Gives the outcome of a plan that you have, and the gain of each target after those before it.

        netsway.evaluate(G, targets=["Zoe"], opponent=["Ada"], certify=True)

    `targets` may be an earlier `Plan`. With none, it gives the opinions as they stand.
    """
    return Plan(_ask("evaluate", network, _asked("evaluate", network, keywords), progress))


@takes_keywords("compare")
def compare(
    network: Any,
    *,
    methods: Methods = None,
    progress: bool | None = None,
    **keywords: Unpack[kw.CompareKeywords],
) -> pd.DataFrame:
    """Runs methods on one problem, and returns a row for each, the best first.

        netsway.compare(G, k=4, opponent=["Ada"], methods={"greedy": "greedy", "mine": mine})

    Each of `methods` is the name of one of netsway's, a list of nodes, or a function. The default
    is all of netsway's that apply. A function `f(G, k)` returns its nodes; it may also have the
    parameters `opponent` and `rng`. Under a budget or a goal, k is None and its nodes are a
    ranking. A function `f(planner)` drives a `Planner`.

    `value` is the objective, `gap` how far it is behind the best, and `curve` lists it as the targets are
    added. `netsway.plot` draws the table. Its `attrs` hold the verdict, the methods `skipped`, and what `by` and `robust` found.
    """
    asked = _asked("compare", network, keywords)
    if methods is None and isinstance(network, Network) and "method" not in keywords:
        methods = network._methods
    named = named_methods(asked.get("method")) | named_methods(methods)
    own = {name: method for name, method in named.items() if callable(method)}
    runs_as = {
        name: method if isinstance(method, str) else name
        for name, method in named.items()
        if isinstance(method, str) or name in own
    }
    if hidden := [method for name, method in runs_as.items() if name not in own and method in own]:
        raise InputError(f"your own method hides netsway's {hidden[0]!r}", "repeated-method", "give yours another name")
    if plans := {name: plan for name, plan in named.items() if name not in runs_as}:
        asked["plan"] = {**(asked.get("plan") or {}), **plans}
    if named:
        asked["method"] = [*runs_as.values(), *plans]
    answer = _ask("compare", network, asked, progress, own)
    document = with_nodes(answer.document, answer.ids)
    for row in document["skipped"] if named else ():
        if not any(row["reason"] in note["text"] for note in document["notes"]):
            warn({"code": "left-out", "text": f"{row['method']} is left out: {row['reason']}"})
    for plan, expected in zip(document["results"], answer.contrast["expected"], strict=True):
        plan["objective"]["value"] = float(expected)  # of many draws, for a method that draws lots
    table = ranking(
        [
            plan | {"method": name}
            for plan in document["results"]
            for name in [name for name, method in runs_as.items() if method == plan["method"]] or [plan["method"]]
        ]
    )
    table.attrs = {key: value for key, value in document.items() if key not in ("results", "notes", "format_version")}
    table.attrs["measure"] = answer.contrast["measure"]
    return table


@takes_keywords("simulate")
def simulate(network: Any, *, progress: bool | None = None, **keywords: Unpack[kw.SimulateKeywords]) -> Simulation:
    """Lets everyone average the opinions that they hear, step after step, until they settle.

        netsway.simulate(G, targets=plan, opponent=["Ada"]).plot()

    `start` may also be a dict or a Series of opinions by node, or an array in the graph's order.
    """
    return Simulation(_ask("simulate", network, _asked("simulate", network, keywords), progress))


@takes_keywords("info")
def info(network: Any, *, progress: bool | None = None, **keywords: Unpack[kw.InfoKeywords]) -> Description:
    """Says what was read and assumed, and describes the network's shape. It lists any `questions`, and raises none."""
    return Description(_ask("info", network, _asked("info", network, keywords), progress))
