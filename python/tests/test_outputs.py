import os
import stat

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import netsway

pytestmark = pytest.mark.filterwarnings("ignore::netsway.NetswayWarning")


@pytest.fixture
def town(G):
    graph = nx.relabel_nodes(G, {node: f"=Mme {node}" for node in G})
    for i, node in enumerate(graph):
        graph.nodes[node].update(village=["north", "south"][i % 2], phone=f"555-{i}", diagnosis="secret")
    return graph


def test_a_notebook_shows_only_the_verdict_and_the_targets(town):
    plan = netsway.target(town, k=2, opponent="=Mme a")
    shown = plan._repr_html_()
    assert {node for node in town if node in shown} == set(plan.targets["id"]) and "optimal" in shown
    assert all(node in plan.report()._repr_html_() for node in town) and "Mme" not in repr(plan.report())


@pytest.mark.skipif(os.name != "posix", reason="needs permissions")
def test_saving_spoils_and_exposes_nothing(G, tmp_path):
    ties, kept = tmp_path / "ties.csv", tmp_path / "kept.csv"
    nx.to_pandas_edgelist(G).to_csv(ties, index=False)
    kept.write_text("mine")
    ties.chmod(0o600)
    kept.chmod(0o444)
    before, plan = ties.read_text(), netsway.target(ties, k=1, opponent="a")
    for write in plan.save, plan.field_list, lambda path: netsway.target(ties, k=1, opponent="a", field_list=path):
        for path in ties, kept:
            with pytest.raises(netsway.InputError, match=path.name):
                write(path)
    assert (ties.read_text(), kept.read_text()) == (before, "mine")
    plan.save(tmp_path / "plan.html")
    netsway.target(G, k=1, opponent="a", draw=tmp_path / "plan.svg")
    assert [stat.S_IMODE((tmp_path / name).stat().st_mode) for name in ("plan.html", "plan.svg")] == [0o600] * 2


def test_anonymize_covers_every_file(town, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    how = {"k": 2, "opponent": "=Mme a"}
    named, masked = netsway.target(town, **how), netsway.target(town, **how, anonymize=True, draw="a.svg", field_list="a.csv")
    for kind in "html", "csv", "json", "graphml", "gexf", "svg":
        named.save(f"b.{kind}", anonymize=True)
        masked.save(f"c.{kind}")
    named.field_list("d.csv", anonymize=True)
    assert [path.name for path in tmp_path.iterdir() if "Mme" in path.read_text()] == [] and len(os.listdir()) == 15
    assert "Mme" not in masked.report() + masked.field_list().to_csv() + str([t.get_text() for t in masked.draw().texts])


def test_the_field_list_goes_village_by_village(town, tmp_path):
    plan = netsway.target(town, k=2, per="village", opponent="=Mme a")
    listed = plan.field_list(tmp_path / "list.csv", field_columns="phone")
    assert set(listed["id"]) == set(plan.targets["id"]) and list(listed["village"]) == ["north", "north", "south", "south"]
    assert [town.nodes[node]["village"] for node in listed["stand_in"]] == list(listed["village"])
    assert listed["stand_in"].is_unique and list(listed["phone"]) == [town.nodes[node]["phone"] for node in listed["id"]]
    written = pd.read_csv(tmp_path / "list.csv")
    assert list(written) == list(listed) and list(written["id"]) == list("'" + listed["id"]) and "diagnosis" not in written
    assert "phone" not in plan.field_list()


def test_a_blank_cost_leaves_the_field_lists_costs_as_numbers():
    people = pd.DataFrame({"id": list("abcd"), "cost": [1, 2.5, None, 1]})
    plan = netsway.evaluate(nx.path_graph("abcd"), nodes=people, opponent="a", targets=["b", "c"])
    assert list(plan.field_list()["cost"]) == approx([2.5, np.nan], nan_ok=True)


def test_the_drawing_has_the_places_of_the_export(tmp_path):
    graph = nx.DiGraph([("$a", "b$"), ("b$", "c"), ("c", "$a"), ("c", "d"), ("d", "c")])
    plan = netsway.target(graph, k=1, opponent="d")
    plan.save(tmp_path / "plan.csv")
    ax = plan.draw()
    ax.figure.savefig(tmp_path / "plan.png")
    lines, *_, dots = ax.collections
    places = pd.read_csv(tmp_path / "plan.csv")[["x", "y"]].to_numpy()
    assert np.sort(np.asarray(dots.get_offsets()), axis=0) == approx(np.sort(places, axis=0), abs=0.1)
    assert len(lines.get_segments()) == 4 and ax.texts[0].get_text().replace("\\", "") == f"#1 {plan.targets['id'][0]}"
    assert len(netsway.target(graph, k=1, lever="tie", opponent="d", ours="$a").draw(labels=False).texts) == 0


def test_against_a_reply_both_states_follow_the_attack(G, settle):
    plan = netsway.evaluate(G, targets="b", ours="c", reply=1)
    want = [min(settle(G, node, ours).mean() for node in G) for ours in ("c", "bc")]
    assert list(plan.summary["mean"]) == [plan.before_reply.mean, plan.after_reply.mean] == approx(want)
    assert list(plan.curve) == approx(want) and "worst reply" in plan.plot().get_ylabel()


def test_scenarios_are_a_data_frame_and_a_plot(G, settle):
    vary = {"stubbornness": [0.5, "x5"], "horizon": [2, None], "normalize": True, "link_weight": 2, "dynamics": "threshold:0.3"}
    plan = netsway.target(G, k=1, opponent="a", stubbornness=0.1, horizon=50, vary=vary)
    rows = plan.scenarios
    assert len(rows) == 8 and rows["share"].isna().tolist() == [False] * 7 + [True]
    gains = {node: settle(G, "a", node, 0.1).mean() - settle(G, "a", [], 0.1).mean() for node in G}
    assert (rows["gain"][4], rows["best_gain"][4]) == approx((gains[plan.targets["id"][0]], max(gains.values())))
    ax = plan.plot_scenarios()
    assert list(ax.lines[0].get_xdata()[:7]) == approx(list(100 * rows["share"][:7]))
    assert [label.get_text() for label in ax.get_yticklabels()] == list(rows["name"]) and "gains" in ax.texts[0].get_text()


def test_a_hedge_has_the_highest_lowest_share(G):
    net = netsway.Network(G, opponent="a", vary={"horizon": [1, 2], "normalize": True})
    lowest = [net.evaluate(targets=node).scenarios["share"].min() for node in G]
    assert net.target(k=1, hedge=True, method="exact").hedge.share == approx(max(lowest))


def test_a_network_keeps_any_keyword(G, settle):
    costs = pd.DataFrame({"cost": 2}, index=list(G))
    net = netsway.Network(G, opponent="a", k=2, method=lambda G, k: ["c", "d"], nodes=costs, max_steps=3, methods=["degree"])
    assert net.target().mean_opinion == approx(settle(G, "a", "cd").mean())
    assert list(net.target(budget=2).targets["id"]) == ["c"] and net.target(k=3, method="greedy").limit.k == 3
    assert net.simulate().steps == 3 and set(net.compare()["method"]) == {"mine", "degree"}
    assert net.evaluate(opponent_top=2).opponent == net.info().most_listened_to[:2]
    with pytest.raises(TypeError, match="Did you mean 'budget'"):
        netsway.Network(G, budgte=2)


def test_a_plot_says_what_it_averages_and_can_show_the_gap(tmp_path):
    spec = {"k": [1, 2], "repeats": 2, "network": {"kind": "barabasi-albert", "nodes": [15, 20], "attach": 2}}
    spec |= {"opponent": {"random": 2}, "methods": ["exact", "degree"]}
    runs, summary = netsway.sweep(spec, tmp_path), netsway.sweep(spec, tmp_path, summary=True)
    assert netsway.plot(runs).get_legend().get_title().get_text() == "mean of 4 rows that differ in size"
    assert netsway.plot(runs.query("size == 15")).get_legend().get_title().get_text() == "mean of 2 rows"
    means = runs.pivot_table(index="k", columns="method", values="mean_opinion")
    assert list(netsway.plot(summary, gap=True).lines[1].get_ydata()) == approx(list(means["exact"] - means["degree"]), abs=1e-8)
    assert list(summary.query("method == 'exact'")["proved"]) == [2] * 4


def test_the_names_of_neighbours_do_not_hide_each_other():
    plan = netsway.evaluate(nx.les_miserables_graph(), targets=["MmeDeR", "Isabeau", "Scaufflaire"], opponent="Thenardier")
    ax = plan.draw()
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 4 and not any(box.count_overlaps(boxes[:i]) for i, box in enumerate(boxes))


def test_a_flag_that_writes_a_file_points_to_save(G):
    with pytest.raises(TypeError, match=r"save\(\)"):
        netsway.target(G, k=1, opponent="a", report="plan.html")
