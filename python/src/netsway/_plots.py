"""Figures, on axes that the user can restyle."""

from __future__ import annotations

import itertools
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._keywords import OBJECTIVES
from ._types import Json

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    try:
        import matplotlib.pyplot as plt
    except ImportError:
        raise ImportError("figures need matplotlib; install it") from None
    return plt.subplots(constrained_layout=True)[1]


# What `compare` gives for each plan. Any other column of such a table was added by its user, as a setting.
_FIGURES = {
    *("method", "value", "gap", "bound", "optimal", "targets", "curve", "guaranteed", "standard_error", "goal_met"),
    *("upper_bound", "lower_bound", "cost", "mean_opinion", "evaluations", "seconds"),
}


def plot(results: pd.DataFrame, ax: Axes | None = None, *, gap: bool = False, **style: Any) -> Axes:
    """Draws the outcome against k, with a curve for each method, and returns the axes.

    `results` is a table from `compare` or `sweep`, or several joined by `pandas.concat`. If it
    holds several values of k, or of a budget, each has a point. Otherwise a curve follows each
    plan as its targets are added. Rows that share a point are averaged, within a band of one
    standard error, and the legend names the settings in which they differ. `gap` draws how far each
    method is behind the best plan for the same instance. `style` goes to `Axes.plot`.
    """
    if not isinstance(results, pd.DataFrame):
        return results.plot(ax, **style)
    measure = next((name for name in ("value", "objective_value", "mean_opinion", "mean") if name in results), None)
    limits = [name for name in ("k", "budget") if name in results and results[name].notna().any()]
    if "method" not in results or measure is None or not (limits or "curve" in results):
        raise ValueError("plot takes a table from compare, or from a sweep over k or a budget")
    if gap and not ("gap" in results and limits):
        raise ValueError("the gap is drawn against k or a budget, from a table of compare or of sweep(..., summary=True)")
    measure, points = "gap" if gap else measure, results.reset_index(drop=True)
    across = next((name for name in limits if results[name].nunique() > 1), None)
    if across is None and "curve" in results and not gap:
        points = points.assign(k=[range(len(curve)) for curve in points["curve"]], value=points["curve"])
        across, points = "k", points.explode(["k", "value"]).astype({"k": int, "value": float})
    across, ax = across or limits[0], axes(ax)
    for (method, rows), marker in zip(points.groupby("method", sort=False), itertools.cycle("osD^vPX*")):
        at = rows.groupby(across)[measure].agg(["mean", "sem"])
        x, mean, error = at.index.to_numpy(), at["mean"].to_numpy(), at["sem"].to_numpy()
        (line,) = ax.plot(x, mean, **{"marker": marker, "markersize": 4, "label": method, **style})
        if not np.isnan(error).all():
            ax.fill_between(x, mean - error, mean + error, color=line.get_color(), alpha=0.15, linewidth=0)
    names = set(results["objective"].fillna("")) if "objective" in results else {""}
    outcome = results.attrs.get("measure", ", ".join(sorted({OBJECTIVES.get(name, name) for name in names})))
    ax.set(xlabel="targets, k" if across == "k" else across, ylabel="gap to the best plan, in " * gap + outcome)
    if across == "k":
        ax.locator_params(axis="x", integer=True)
    ax.legend(frameon=False, title=_averaging(points, across))
    return ax


def _averaging(points: pd.DataFrame, across: str) -> str | None:
    """Says what each point is the mean of, if it has several rows."""
    keys = [points["method"], points[across]]
    counts = points.groupby(keys).size()
    if counts.max() == 1:
        return None
    if "curve" in points:
        settings = [name for name in points if name not in _FIGURES]
    else:  # a sweep's come first
        settings = list(
            itertools.takewhile(lambda name: name not in ("repeat", "method"), points.columns.drop("run", errors="ignore"))
        )
    unlike = [str(name) for name in settings if points[name].astype(str).groupby(keys).nunique().max() > 1]
    rows = f"{'up to ' * int(counts.nunique() > 1)}{counts.max()} rows"
    return textwrap.fill(f"mean of {rows}" + f" that differ in {', '.join(unlike)}" * bool(unlike), 40)


def plot_course(course: pd.DataFrame, opinions: pd.DataFrame, ax: Axes | None, style: Json) -> Axes:
    ax = axes(ax)
    steps = course.index.to_numpy()
    ax.plot(steps, opinions.to_numpy(), color="gray", linewidth=0.5, alpha=0.5)
    ax.plot(steps, course["mean"].to_numpy(), **{"linewidth": 2, "label": "mean", **style})
    ax.set(xlabel="step", ylabel="opinion")
    ax.legend(frameon=False)
    return ax


def plot_scenarios(scenarios: pd.DataFrame, omitted: list[str], ax: Axes | None) -> Axes:
    """A row for each scenario. One that has no best plan to measure against, as a contagion, gives its gains in words."""
    ax, rows = axes(ax), np.arange(len(scenarios))
    best = scenarios["best_gain"].astype(float).where(scenarios["share"].notna())
    plan, rule = (100 * scenarios[gain].astype(float) / best for gain in ("gain", "simple_rule_gain"))
    ax.hlines(rows, plan.fillna(0), rule.fillna(plan).fillna(0), color="lightgray", zorder=1)
    ax.plot(plan.to_numpy(), rows, "o", label="this plan")
    if rule.notna().any():
        ax.plot(rule.to_numpy(), rows, "D", markerfacecolor="none", label="the simple rule")
    remarks = {
        row: f"gains {scenario.gain:.3f}"
        + f"; the simple rule {scenario.simple_rule_gain or 0:.3f}" * pd.notna(scenario.simple_rule_gain)
        for row, scenario in enumerate(scenarios.itertuples())
        if pd.isna(scenario.share)
    }
    for row, remark in (remarks | {len(rows) + i: "left out" for i in range(len(omitted))}).items():
        ax.text(0.02, row, remark, transform=ax.get_yaxis_transform(), va="center", color="dimgray", fontsize="small")
    names = [*scenarios["name"], *omitted]
    ax.set_yticks(range(len(names)), names)
    ax.set(
        xlabel="share of the best plan's gain, %", xlim=(min(0, plan.min(), rule.min()) - 2, 103), ylim=(len(names) - 0.5, -0.5)
    )
    ax.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=2)
    return ax
