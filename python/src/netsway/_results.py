"""What the questions return."""

from __future__ import annotations

import copy
import html
import itertools
import math
import os
import re
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _drawing, _plots
from ._errors import InputError, Question, questions_of
from ._ids import Ids, column_of
from ._types import Json, Node, Path

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._network import Answer

_NODE_KEYS = ("id", "to")
_NODE_LIST_KEYS = ("targets", "opponent", "ours", "most_listened_to", "chosen_throughout")
_REAL_KEYS = re.compile(
    "after$|error$|mean|gain|bound|value|before|guaranteed|cost|loss|spread|slack|share|polarization|disagreement"
)


def with_nodes(value: Any, ids: Ids, key: str = "") -> Any:
    """Returns part of the program's JSON with the user's nodes in place of their ids."""
    if key in ("request", "notes", "questions"):
        return value
    if isinstance(value, dict):
        return {name: with_nodes(item, ids, name) for name, item in value.items()}
    if isinstance(value, list):
        items = [with_nodes(item, ids, key) for item in value]
        return [tuple(item) if isinstance(item, list) else item for item in items]  # a pair
    if type(value) is int and _REAL_KEYS.search(key):  # JSON writes 1.0 as 1
        return float(value)
    return ids.node(value) if isinstance(value, str) and key in _NODE_KEYS + _NODE_LIST_KEYS else value


def _flat(row: Json, prefix: str = "") -> Json:
    flat: Json = {}
    for key, value in row.items():
        flat |= _flat(value, f"{prefix}{key}_") if isinstance(value, dict) else {prefix + key: value}
    return flat


def _table(rows: list[Json]) -> pd.DataFrame:
    rows = [_flat(row) for row in rows]
    columns: Json = {}
    for key, example in {key: value for row in rows for key, value in row.items()}.items():
        cells = [row.get(key, False if example is True else None) for row in rows]  # JSON leaves out what is false
        if _REAL_KEYS.search(key) and all(cell is None for cell in cells):
            cells = [math.nan] * len(cells)
        columns[key] = column_of(cells) if key.endswith("id") or key.endswith("to") else cells
    return pd.DataFrame(columns)


def _curve(plan: Json) -> list[float]:
    """Returns the objective with none of a plan's targets, the first, the first two and so on."""
    return list(itertools.accumulate((t["objective_gain"] for t in plan["targets"]), initial=plan["objective"]["before"]))


def _absolute(path: Path) -> str:
    return os.path.abspath(os.path.expanduser(path))


class Figures:
    """Named figures, read as attributes or as items. A list of records is a DataFrame."""

    def __init__(self, values: Json) -> None:
        self._values = values

    def __getitem__(self, name: str) -> Any:
        value = self._values[name]
        if isinstance(value, dict):
            return Figures(value)
        if isinstance(value, list):
            return _table(value) if value and isinstance(value[0], dict) else list(value)
        return value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(f"{type(self).__name__} has no {name!r}", name=name, obj=self)
        return self[name]

    def keys(self) -> list[str]:
        return list(self._values)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._values})

    def __repr__(self) -> str:
        return f"Figures({', '.join(f'{name}={value!r}' for name, value in self._values.items())})"


class Result(Figures):
    """Every key of the command line's JSON is an attribute."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(with_nodes(answer.document, answer.ids))
        self._answer = answer

    @property
    def verdict(self) -> str:
        """The result in a few sentences."""
        return "\n".join(sentence["text"] for sentence in self._values.get("verdict", []))

    @property
    def request(self) -> Json:
        """The whole question, as the program took it."""
        return copy.deepcopy(self._values["request"])

    def to_dict(self) -> Json:
        """Returns what the command line prints as JSON, in which ids are text."""
        return copy.deepcopy(self._answer.document)


class Outcome(Result):
    """Opinions before and after."""

    before: Figures
    after: Figures
    opponent: list[Node]
    ours: list[Node]

    @cached_property
    def targets(self) -> pd.DataFrame:
        """A row for each target, in order of choice. `id` holds the nodes themselves."""
        return (
            _table(self._values["targets"]) if self._values["targets"] else pd.DataFrame(columns=["id", "gain", "objective_gain"])
        )

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """A row for each node, in the graph's own order. `id` holds the nodes themselves."""
        return self._answer.ids.frame(self._answer.fetch({"op": "nodes"}))

    @cached_property
    def groups(self) -> pd.DataFrame:
        """A row for each group in each column that `by` named, or else `per`."""
        return _table(self._values.get("groups", []))

    def save(self, path: Path, *, anonymize: bool = False) -> None:
        """Writes the kind of file that the extension names, whole or not at all.

        .html is the report; .svg, .png and .pdf are a plot; and .csv, .tsv, .json, .xlsx,
        .graphml and .gexf hold everyone's opinions. A simulation has only the plot.
        `anonymize` replaces the names. No input or read-only file is replaced, and the file is no more
        readable to others than the inputs: if one was in memory, only you can read it.
        """
        self._answer.fetch({"op": "write", "path": _absolute(path), "anonymize": bool(anonymize)})


class Report(str):
    """A page of HTML, which a notebook shows in a frame."""

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{html.escape(self)}" title="netsway report" style="width:100%;height:40em;border:0"'
            ' sandbox="allow-scripts allow-downloads allow-modals"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<netsway report of {len(self):,} characters>"


class Plan(Outcome):
    """Whom to target, what that achieves, and how far it can be trusted.

    In a notebook it shows its verdict and its targets. Every key of the command line's JSON is an attribute:

    mean_opinion_before, mean_opinion : the mean without the plan, and with it
    upper_bound, lower_bound : a mean that no plan within the limit passes, or None
    optimal : whether it is proved that no plan is better
    objective : the `name`, `before`, `value` and `bound` of what was aimed for
    before, after : the mean, spread and leanings of everyone's opinions
    before_reply, after_reply : with `reply`, the same once the worst reply to no plan, and to this one, has come
    scenarios, hedge : with `vary` or `hedge`, a row for each scenario, and the lowest share
    evaluations : how many candidates the method looked at
    """

    method: str
    mean_opinion_before: float
    mean_opinion: float
    upper_bound: float | None
    lower_bound: float | None
    optimal: bool
    objective: Figures
    cost: float
    evaluations: int

    @property
    def curve(self) -> pd.Series:
        """The objective after each number of targets, from 0."""
        return pd.Series(_curve(self._values), name=self.objective.name).rename_axis("k")

    def plot(self, ax: Axes | None = None, **style: Any) -> Axes:
        """Draws the outcome against k, with any bound, and returns the axes. `style` goes to `Axes.plot`."""
        table = ranking([self._values])
        table.attrs["measure"] = self._answer.contrast["measure"]
        ax = _plots.plot(table, ax, **style)
        if self.objective.bound is not None and not self.optimal:
            ax.axhline(self.objective.bound, color="gray", linestyle=":", label="bound on any plan")
            ax.legend(frameon=False)
        return ax

    @property
    def summary(self) -> pd.DataFrame:
        """The two states of opinion that the report sets side by side. Against a reply, both follow the attack."""
        states = self._answer.contrast["states"]
        return pd.DataFrame([state["opinions"] for state in states], [state["name"] for state in states]).rename(
            columns=str.lower
        )

    def plot_scenarios(self, ax: Axes | None = None) -> Axes:
        """Draws the share of the best gain that the plan, and the simple rule, get in each scenario. Returns the axes."""
        if not self._values.get("scenarios"):
            raise InputError("the plan has no scenarios", "no-scenarios", 'ask with `vary="usual"`')
        return _plots.plot_scenarios(self["scenarios"], [row["name"] for row in self._values.get("scenarios_omitted", [])], ax)

    def draw(self, ax: Axes | None = None, *, labels: bool = True, anonymize: bool = False) -> Axes:
        """Draws the report's picture of the network, and returns the axes. `labels` names the targets."""
        return _drawing.draw(self._answer.fetch({"op": "sketch", "anonymize": bool(anonymize)}), _plots.axes(ax), labels)

    def field_list(
        self, path: Path | None = None, *, field_columns: str | Iterable[str] | None = None, anonymize: bool = False
    ) -> pd.DataFrame:
        """Returns a row for each target, group by group, with a stand-in and the reason. A path, .xlsx or .csv, gets it too.

        Of the node table it has only the columns that the question uses, and the `field_columns`.
        """
        columns = [field_columns] if isinstance(field_columns, str) else None if field_columns is None else list(field_columns)
        how = {"field_columns": columns, "anonymize": bool(anonymize)}
        if path is not None:
            self._answer.fetch({"op": "write", "field_list": _absolute(path), **how})
        listed = self._answer.fetch({"op": "field list", **how})
        table = pd.DataFrame({column["name"]: column["values"] for column in listed["columns"]}).astype({"order": int})
        node = str if listed["anonymous"] else self._answer.ids.node
        for name in table.columns.intersection(["id", "to", "stand_in", "stand_in_to"]):
            table[name] = column_of(node(text) if text else None for text in table[name])
        return table

    def report(self, *, anonymize: bool = False) -> Report:
        """Returns the interactive report, a page of HTML that needs no connection. `anonymize` replaces its names.

        It holds everyone's name and opinion, and so does a notebook that shows it.
        """
        return Report(self._answer.fetch({"op": "report", "anonymize": bool(anonymize)}))

    def _shown(self) -> pd.DataFrame:
        shown = self.targets.drop(columns="followers_by_group", errors="ignore")
        return shown.drop(columns="objective_gain" if shown["gain"].equals(shown["objective_gain"]) else "gain")

    def _repr_html_(self) -> str:
        verdict = "".join(f"<p>{html.escape(sentence['text'])}</p>" for sentence in self._values.get("verdict", []))
        table = self._shown().to_html(max_rows=60, index=False, float_format="{:.4f}".format) if self._values["targets"] else ""
        return f'<div class="tex2jax_ignore mathjax_ignore">{verdict}{table}</div>'

    def __repr__(self) -> str:
        count = len(self._values["targets"])
        table = [self._shown().to_string(max_rows=20, index=False, float_format="{:.4f}".format)] if count else []
        return "\n".join([f"Plan of {count} target{'s' * (count != 1)} ({self.method})", *table, self.verdict])


class Simulation(Outcome):
    """The course of opinions, step by step. Every key of the command line's JSON is an attribute:

    settled, steps : whether opinions settled, and after how many steps the run ended
    mean_opinion, mean_opinion_equilibrium : the mean at the last step, and in the limit
    without_plan : the same figures with no targets, if there were any
    """

    settled: bool
    steps: int
    mean_opinion: float
    mean_opinion_equilibrium: float

    @cached_property
    def _steps(self) -> Json:
        return dict(self._answer.fetch({"op": "steps"}))

    @cached_property
    def course(self) -> pd.DataFrame:
        """The mean, least and greatest opinion, and the furthest from its limit: at each of 200 steps, then 1% apart."""
        return pd.DataFrame({c["name"]: c["values"] for c in self._steps["steps"]}).astype({"step": int}).set_index("step")

    @cached_property
    def opinions(self) -> pd.DataFrame:
        """At those steps, a column for each node that `follow` named, or else for about 40."""
        followed = self._steps["followed"]
        table = pd.DataFrame({i: c["values"] for i, c in enumerate(followed)}, index=self.course.index)
        return table.set_axis(
            pd.Index(column_of(self._answer.ids.node(c["name"]) for c in followed), tupleize_cols=False), axis=1
        )

    def plot(self, ax: Axes | None = None, **style: Any) -> Axes:
        """Draws opinions against the step, and returns the axes. `style` goes to the line of the mean."""
        return _plots.plot_course(self.course, self.opinions, ax, style)

    def __repr__(self) -> str:
        return f"Simulation of {self.steps} steps\n{self.verdict}"


class Description(Result):
    """What was read, and its shape. Every key of the command line's JSON is an attribute."""

    nodes: int
    edges: int
    directed: bool
    weighted: bool
    components: int
    degree: Figures
    most_listened_to: list[Node]

    @property
    def questions(self) -> list[Question]:
        """What is unclear in the data. The figures are those of each question's first choice."""
        return questions_of(self._answer.questions)

    def __repr__(self) -> str:
        shown = [name for name in self._values if name not in ("format_version", "notes", "request", "advice", "questions")]
        return "\n".join([*(f"{name:<26}{self._values[name]}" for name in shown), *(q.text for q in self.questions)])


def ranking(plans: list[Json]) -> pd.DataFrame:
    """Returns a row for each of the plans."""
    rows = []
    for plan in plans:
        objective = plan["objective"]
        row = {"method": plan["method"], "value": objective["value"], "bound": objective["bound"], "optimal": plan["optimal"]}
        row["gap"] = abs(plans[0]["objective"]["value"] - objective["value"])
        row["targets"] = [(t["id"], t["to"]) if "to" in t else t["id"] for t in plan["targets"]]
        row |= {"curve": _curve(plan), "objective": objective["name"], **plan["limit"]}
        figures = "goal_met", "upper_bound", "lower_bound", "cost", "mean_opinion", "evaluations", "seconds"
        row |= {key: objective[key] for key in ("guaranteed", "standard_error") if key in objective}
        rows.append(row | {key: plan[key] for key in figures if key in plan})
    return pd.DataFrame(rows).astype(dict.fromkeys(["value", "bound", "upper_bound", "lower_bound", "mean_opinion"], float))
