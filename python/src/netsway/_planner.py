"""Methods of the user's own."""

from __future__ import annotations

import copy
import inspect
import threading
import traceback
import weakref
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ._errors import CrashError, NetswayError, error_of
from ._ids import Ids, column_of
from ._options import names_of
from ._process import Exchange
from ._sources import graph_like
from ._types import Json, Node


class _Line:
    """The way to the program, for one run of a method."""

    def __init__(self, exchange: Exchange) -> None:
        self.exchange: Exchange | None = exchange
        self.refusal: NetswayError | None = None
        self.freed: list[int] = []
        self._lock = threading.Lock()

    def ask(self, order: Json) -> Any:
        with self._lock:
            exchange, self.exchange = self.exchange, None  # an interrupt leaves it unusable
            if exchange is None:
                raise RuntimeError("a Planner works only until its method returns")
            exchange.handle.send(order | {"freed": [self.freed.pop() for _ in range(len(self.freed))]})
            message = exchange.receive()
            if "error" in message:
                raise error_of(message["error"])
            self.exchange = exchange
            if "refusal" in message:
                self.refusal = error_of(message["refusal"])
                raise self.refusal
            return message["reply"]


class Planner:
    """A plan in the making, for a method of yours to drive.

    It shows the problem from the planning side, so a gain is a change for the better. Each
    candidate that `gain`, `gains` or `best` looks at counts among the plan's evaluations.

        def greedy(planner):
            while not planner.done:
                planner.link(planner.best())

    k, budget, goal : the limit; the other two are None
    opponent, ours : the nodes that each side is linked to already
    rng : a NumPy generator that `seed` determines
    """

    def __init__(self, line: _Line, call: Json, data: Any, ids: Ids) -> None:
        ids = copy.copy(ids)  # which alone comes to know a graph that is rebuilt for this run
        ids.numbers = ids.numbers or call["numbered"]
        self._line, self._ids, self._data, self._given = line, ids, data, call["given"]
        self._number, self._state = 0, call["state"]
        self.k: int | None = call["limit"].get("k")
        self.budget: float | None = call["limit"].get("budget")
        self.goal: float | None = call["limit"].get("goal")
        self.opponent: list[Node] = [ids.node(text) for text in call["opponent"]]
        self.ours: list[Node] = [ids.node(text) for text in call["ours"]]
        self.rng = np.random.default_rng(call["seed"])

    def _ask(self, op: str, nodes: Any = None) -> Any:
        return self._line.ask({"op": op, "planner": self._number, "nodes": None if nodes is None else names_of(nodes, self._ids)})

    def _series(self, values: np.ndarray, nodes: Iterable[Node]) -> pd.Series:
        return pd.Series(values, pd.Index(column_of(nodes), tupleize_cols=False))

    @cached_property
    def graph(self) -> Any:
        """The network as you gave it, or rebuilt if nodes were removed or ties perturbed. A file's is a networkx graph."""
        return (
            self._data
            if self._given and not isinstance(self._data, str | None)
            else graph_like(self._data, self._ask("ties"), self._ids)
        )

    @property
    def done(self) -> bool:
        """Whether the limit is reached, or nobody is left to link."""
        return bool(self._state["done"])

    @property
    def value(self) -> float:
        """The objective under the plan so far, turned so that higher is better."""
        return float(self._state["value"])

    @property
    def targets(self) -> list[Node]:
        """The plan so far."""
        return [self._ids.node(text) for text in self._state["targets"]]

    def candidates(self) -> list[Node]:
        """Returns the nodes that can be linked now."""
        return [self._ids.node(text) for text in self._ask("candidates")]

    def gain(self, node: Node) -> float:
        """Returns exactly what a link to the node would add now."""
        return float(self._ask("gains", [node])[0])

    def gains(self, nodes: Iterable[Node] | None = None) -> pd.Series:
        """Returns the gain of each of the nodes, by default of every candidate."""
        listed = self.candidates() if nodes is None else list(nodes)
        return self._series(self._ask("gains", listed), listed)

    def best(self, among: Iterable[Node] | None = None) -> Node | None:
        """Returns the candidate with the largest gain, or under a budget or goal the largest per cost; None if there is none.

        Bounds rule most of them out unsolved, so this is far quicker than `gains`.
        """
        choice = self._ask("best", None if among is None else list(among))
        return None if choice is None else self._ids.node(choice["id"])

    def link(self, *nodes: Node) -> None:
        """Adds the nodes to the plan. One that cannot be linked is an `InputError`."""
        self._state = self._ask("link", list(nodes))

    def unlink(self, *nodes: Node) -> None:
        """Takes the nodes out of the plan."""
        self._state = self._ask("unlink", list(nodes))

    def copy(self) -> Planner:
        """Returns a planner with the same plan, for trying a change. Its evaluations count as this one's."""
        other = copy.copy(self)
        other._number = self._ask("copy")
        weakref.finalize(other, self._line.freed.append, other._number)
        return other

    def adopt(self, other: Planner) -> None:
        """Makes the plan of a copy this planner's own."""
        if other._line is not self._line:
            raise ValueError("a planner can adopt only a copy from the same call of its method")
        self._state = self._line.ask({"op": "take over", "planner": self._number, "of": other._number})

    def opinions(self) -> pd.Series:
        """Returns everyone's opinion under the plan so far, with the planning side at +1."""
        return self._series(self._ask("opinions"), self._nodes)

    @cached_property
    def _nodes(self) -> list[Node]:
        return [self._ids.node(text) for text in self._ask("ids")]

    def __repr__(self) -> str:
        return f"<Planner with the targets {self.targets}>"


def _apply(method: Callable[..., Any], planner: Planner) -> Any:
    """Calls f(G, k) or f(planner), with any of `opponent`, `rng` and `planner` that it names after those."""
    parameters = inspect.signature(method).parameters
    positional = [p for p in parameters.values() if p.kind < p.KEYWORD_ONLY]
    extras = {"opponent": planner.opponent, "rng": planner.rng, "planner": planner}
    takes_graph = any(p.kind == p.VAR_POSITIONAL for p in positional) or any(
        p.name == "k" or p.default is p.empty for p in positional[1:2]
    )
    takes_graph = takes_graph and positional[0].name != "planner"
    if not positional or not takes_graph and positional[0].name in ("G", "g", "graph"):
        raise TypeError("a method takes (G, k) or (planner); wrap this one, as in `lambda G, k: ...`")
    arguments = (planner.graph, planner.k) if takes_graph else (planner,)
    taken = [p.name for p in positional[: len(arguments)]]
    answer = method(*arguments, **{name: value for name, value in extras.items() if name in parameters and name not in taken})
    if answer is None and takes_graph and "planner" not in parameters:
        raise TypeError("a method of (G, k) must return its nodes, but this one returned None")
    return answer


def runner(
    methods: Mapping[str, Callable[..., Any]], data: Any, ids: Ids, forgiving: bool = False
) -> Callable[[Exchange, Json], None]:
    """Returns what answers the program's calls. If `forgiving`, an exception fails only that run."""

    def run(exchange: Exchange, call: Json) -> None:
        line, last = _Line(exchange), {"op": "return"}
        try:
            planner = Planner(line, call, data, ids)
            answer = _apply(methods[call["method"]], planner)
            if answer is not None:
                planner._ask("adopt", answer)
        except Exception as error:
            if error is line.refusal:
                last = {"op": "give up"}
            elif forgiving and not isinstance(error, CrashError | ImportError):
                last["failure"] = traceback.format_exception_only(error)[-1].strip()
            else:
                raise
        finally:
            line.exchange = None
        exchange.handle.send(last)

    return run
