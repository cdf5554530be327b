import doctest
import inspect
import json
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import netsway


def command_line(*args):
    return subprocess.check_output([sys.executable, "-m", "netsway", *map(str, args)], text=True)


@pytest.mark.parametrize("command", ["target", "evaluate", "compare", "simulate", "info"])
def test_flags_and_keywords_are_the_same(command):
    flags = set(re.findall(r"(?m)^\s+(?:-\w, )?--?([a-z][\w-]*)", command_line(command, "--help", "--all")))
    outputs = {"json", "out", "report", "plot", "every", "quiet", "help", "all"}  # methods of a result stand for these
    want = {"k" if flag == "links" else flag.replace("-", "_") for flag in flags - outputs}
    for function in getattr(netsway, command), getattr(netsway.Network, command):
        assert set(inspect.signature(function).parameters) - {"network", "self", "progress", "methods"} == want
        shown = pydoc.render_doc(function, renderer=pydoc.plaintext)
        assert [key for key in want if f" {key} : " not in shown] == []


def test_the_answer_is_the_command_lines(G, tmp_path):
    nx.write_graphml(G, tmp_path / "g.graphml")
    printed = json.loads(command_line("target", tmp_path / "g.graphml", "-k3", "--opponent=a,c", "--link-weight=2", "--json"))
    ours = netsway.target(G, k=np.int64(3), opponent={"c", "a"}, link_weight=np.float32(2)).to_dict()
    assert ours.pop("request")["options"] == printed.pop("request")["options"]
    assert ours == printed


def test_the_examples_in_the_docs_are_true(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text().replace("```", "")
    for text in netsway.__doc__, page:
        failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(
            doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0)
        )
        assert tried > 0 and failed == 0


@pytest.mark.parametrize("side", [1, -1])
def test_the_curve_follows_the_plan(G, settle, side):
    plan = netsway.target(G, k=3, opponent=["a"], ours=["b"], side=side)
    chosen = list(plan.targets["id"])
    want = [settle(G, ["a"] + chosen[:k] * (side < 0), ["b"] + chosen[:k] * (side > 0)).mean() for k in range(4)]
    assert list(plan.curve) == approx(want, abs=1e-8)
    assert list(plan.plot(color="red").lines[0].get_ydata()) == approx(want, abs=1e-8)


def test_a_plan_shows_itself(G, tmp_path):
    graph = nx.relabel_nodes(G, {"b": '"><script>alert(1)</script>'})
    plan = netsway.evaluate(graph, targets=['"><script>alert(1)</script>', "c"], opponent="a")
    assert "Plan of 2 targets" in repr(plan) and f"{plan.mean_opinion:+.4f}" in repr(plan)
    assert "netsway.evaluate(G, " in plan.report() and "<script>alert" not in plan.report()
    assert plan.report()._repr_html_().count("<") == 2 and "<script" not in plan._repr_html_()
    assert "alert(1)" in plan.report() and "alert(1)" not in plan.report(anonymize=True)
    for name in "plan.html", "plan.svg", "plan.csv":
        plan.save(tmp_path / name)
    assert (tmp_path / "plan.html").read_text() == plan.report()
    assert pd.read_csv(tmp_path / "plan.csv")["opinion_after"].mean() == approx(plan.mean_opinion)
    with pytest.raises(netsway.InputError):
        plan.save(tmp_path / "plan.doc")
    assert len(list(tmp_path.iterdir())) == 3


def test_groups_and_robustness_are_tables():
    plan = netsway.target(nx.karate_club_graph(), k=2, opponent=[33], by="club", robust=3)
    want = plan.nodes.groupby("club")["opinion_after"].mean().to_dict()
    assert plan.groups.set_index("group")["after_mean"].to_dict() == approx(want)
    assert list(plan.robustness.targets["id"]) == list(plan.targets["id"])


def test_a_simulation_takes_the_steps():
    graph = nx.path_graph([(0, 0), (0, 1), (0, 2)])
    run = netsway.simulate(graph, opponent=(0, 0), start={(0, 0): 1, (0, 1): 0.5, (0, 2): -1}, follow="all")
    assert list(run.opinions.columns) == list(graph)
    assert run.opinions.loc[1].to_list() == approx([(0.5 - 1) / 2, 0, 0.5])
    assert run.settled and run.course["mean"].iloc[-1] == approx(-1, abs=1e-5)
    assert list(run.plot().lines[-1].get_ydata()) == list(run.course["mean"])
    nx.set_node_attributes(graph, 0.25, "mood")
    assert netsway.simulate(graph, opponent=(0, 0), start="mood").course["mean"][0] == approx(0.25)


def test_a_note_is_told_once_and_at_the_callers_line():
    with pytest.warns(netsway.NetswayWarning) as told:
        net = netsway.Network(np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]]))
        plan = net.target(k=1, opponent=0)
    assert told[0].message.code == "asymmetric-matrix" and {w.filename for w in told} == {__file__}
    assert list(plan.notes["code"]) == [w.message.code for w in told]
