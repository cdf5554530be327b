import datetime
import itertools

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from pytest import approx

import netsway

pytestmark = pytest.mark.filterwarnings("ignore:an arc")


class Person:
    pass


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.les_miserables_graph(),
        nx.davis_southern_women_graph(),
        nx.grid_2d_graph(3, 4),
        nx.hexagonal_lattice_graph(2, 2),
        nx.hypercube_graph(3),
        nx.random_geometric_graph(20, 0.6, seed=1),
        nx.stochastic_block_model([6, 6], [[0.9, 0.2], [0.2, 0.9]], seed=1),
        nx.line_graph(nx.petersen_graph()),
        nx.quotient_graph(nx.cycle_graph(8), [{0, 1}, {2, 3}, {4, 5}, {6, 7}]),
        nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 1)]),
        nx.path_graph([1, "1", (1,), 2.5, "", " a", "e\u0301", "\u00e9", "\ud800", "all", "@x", "a,b", -3, 2**70, b"x"]),
        nx.path_graph([Person(), Person(), Person(), datetime.date(2020, 1, 1), np.int64(7), True]),
    ],
    ids=str,
)
def test_any_node_comes_back_as_itself(graph, settle):
    nodes = list(graph)
    for opponent in nodes[0], nodes[-1]:
        plan = netsway.target(graph, k=2, opponent=[opponent])
        targets = list(plan.targets["id"])
        assert plan.opponent == [opponent] and all(node in graph for node in targets)
        assert [(type(v), v) for v in plan.nodes["id"]] == [(type(v), v) for v in nodes]
        assert plan.nodes["opinion_after"].to_numpy() == approx(settle(graph, [opponent], targets), abs=1e-8)
    everyone = netsway.evaluate(graph, targets=nodes[1:], opponent=nodes[0])
    assert list(everyone.targets["id"]) == nodes[1:]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.filterwarnings("ignore:the matrix is not symmetric")
def test_every_form_of_a_network_gives_the_optimum(directed, settle, tmp_path):
    graph = nx.cycle_graph(9, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from([(0, 4), (6, 2), (3, 8)])
    nx.set_edge_attributes(graph, dict(zip(graph.edges, np.linspace(0.5, 3, 12).tolist(), strict=True)), "weight")
    best = max(settle(graph, [0], pair).mean() for pair in itertools.combinations(graph, 2))
    dense, ties = nx.to_numpy_array(graph), nx.to_pandas_edgelist(graph)
    ties.to_csv(tmp_path / "ties.csv", index=False)
    declared = [graph, igraph.Graph.from_networkx(graph), dense, nx.to_pandas_adjacency(graph)]
    declared += [form(dense) for form in (scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.lil_matrix)]
    tables = [ties, ties.set_axis([0, 1, 2], axis=1), ties[["weight", "target", "source"]], tmp_path / "ties.csv"]
    plans = [netsway.target(form, k=2, opponent=[0], method="exact") for form in declared]
    plans += [netsway.target(form, k=2, opponent=[0], method="exact", directed=directed) for form in tables]
    assert [(plan.mean_opinion, plan.graph.directed) for plan in plans] == [(approx(best, abs=1e-8), directed)] * 11


def test_attributes_and_a_node_table_play_their_roles(G, settle):
    stubbornness, innate = np.linspace(0.1, 1, 12), np.linspace(-1, 1, 12)
    want = approx(settle(G, "a", "b", stubbornness, innate), abs=1e-8)
    people = pd.DataFrame({"stubbornness": stubbornness, "view": 3 + 2 * innate}, index=list(G))
    ask = {"targets": ["b"], "opponent": ["a"], "column": {"innate": "view"}, "scale": (1, 5)}
    for table in people, people.rename_axis("id").reset_index()[::-1]:
        assert netsway.evaluate(G, nodes=table, **ask).nodes["opinion_after"].to_numpy() == want
    nx.set_node_attributes(G, people["stubbornness"].to_dict(), "stubbornness")
    assert netsway.evaluate(G, nodes=people[["view"]], **ask).nodes["opinion_after"].to_numpy() == want
    nx.set_node_attributes(G, people["view"].to_dict(), "view")
    assert netsway.evaluate(G, **ask).nodes["opinion_after"].to_numpy() == want


def test_a_node_table_joins_a_file(tmp_path):
    (tmp_path / "ties.txt").write_text("1 2\n2 3\n")
    people = pd.DataFrame({"who": [1, 2, 3], "opponent": [True, False, False], "eligible": [False, False, True]})
    plan = netsway.target(tmp_path / "ties.txt", k=1, nodes=people, column={"id": "who"})
    assert plan.opponent == ["1"] and list(plan.targets["id"]) == ["3"]


def test_an_attribute_called_value_needs_asking_for(G):
    nx.set_node_attributes(G, {node: float(node == "a") for node in G}, "value")
    plain = netsway.evaluate(G, opponent="a", targets="b")
    weighted = netsway.evaluate(G, opponent="a", targets="b", column={"value": "value"})
    opinions = plain.nodes.set_index("id")["opinion_after"]
    assert (plain.mean_opinion, weighted.mean_opinion) == approx((opinions.mean(), opinions["a"]))


@pytest.mark.filterwarnings("ignore::netsway.NetswayWarning")
def test_a_survey_and_those_who_did_not_answer(settle):
    survey = pd.DataFrame({"id": [1, 2, 3], "friend1": [2, 3, 1], "friend2": [4, np.nan, 99]})
    named = nx.DiGraph([(1, 2), (2, 3), (3, 1), (1, 4)])
    want = settle(nx.compose(named, nx.DiGraph([(4, 1)])), [2], [4])
    ask = {"opponent": [2], "targets": [4], "nonresponse": "reciprocate"}
    for plan in netsway.evaluate(survey, names=["friend1", "friend2"], missing=[99], **ask), netsway.evaluate(named, **ask):
        assert plan.nodes.set_index("id")["opinion_after"].to_dict() == approx(dict(zip(named, want, strict=True)))


def test_weights_can_be_chosen_or_ignored(G, settle):
    plain = settle(G, "a", "b").mean()
    nx.set_edge_attributes(G, 2.0, "weight")
    doubled = settle(G, "a", "b").mean()
    nx.set_edge_attributes(G, 1, "calls")
    net = netsway.Network(G, opponent="a")
    got = [net.evaluate(targets="b", **how).mean_opinion for how in ({}, {"unweighted": True}, {"weight_column": "calls"})]
    assert got == approx([doubled, plain, plain]) and doubled != approx(plain)


def test_directed_can_say_no(G):
    assert netsway.info(nx.DiGraph(G)).directed and not netsway.info(nx.DiGraph(G), directed=False).directed


def test_igraph_vertices_name_their_nodes():
    graph = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    assert netsway.evaluate(graph, opponent=graph.vs[2], targets=graph.vs[:2]).request["options"] == {
        "opponent": ["c"],
        "targets": ["a", "b"],
    }


def test_a_network_ignores_later_changes(G, tmp_path, monkeypatch):
    net = netsway.Network(G, opponent=iter("a"))
    before = netsway.target(G, k=1, opponent=iter("a")).mean_opinion
    G.remove_edges_from(list(G.edges))
    assert net.target(k=1).mean_opinion == approx(before)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ties.txt").write_text("a b\nb c\n")
    (tmp_path / "them.txt").write_text("c\n")
    net = netsway.Network("ties.txt", header=False)
    assert net.evaluate(opponent=(tmp_path / "them.txt").relative_to(tmp_path)).opponent == ["c"]
    monkeypatch.chdir(tmp_path.parent)
    assert net.info().nodes == 3


@pytest.mark.parametrize(
    ("data", "keywords", "error", "words"),
    [
        ([(0, 1)], {}, TypeError, "cannot be a list"),
        (np.ones((3, 2)), {}, ValueError, "not square"),
        (np.array([[0, -1], [1, 0]]), {}, ValueError, 'negative="drop"'),
        (nx.Graph([(0, 1, {"weight": np.nan})]), {}, ValueError, "NaN"),
        (nx.Graph(), {}, ValueError, "no nodes"),
        (nx.Graph([(0, 1, {"weight": "strong"})]), {}, ValueError, "not always a number"),
        (nx.path_graph(3), {"weight_column": "w"}, ValueError, "no tie has"),
        (nx.path_graph(3), {"separator": "tab"}, ValueError, "`separator` says how to read a file"),
        (nx.path_graph(3), {"opponent": [7]}, ValueError, 'unknown node "7"'),
        (nx.path_graph(3), {"opponent": np.array([True, False, False])}, TypeError, "True or False"),
        (nx.path_graph(3), {"oponent": [0]}, TypeError, "Did you mean 'opponent'"),
        (nx.path_graph(3), {"k": -1}, ValueError, "`k` cannot be"),
        (nx.path_graph(3), {"link_weight": float("nan")}, ValueError, "`link_weight` cannot be"),
        (nx.path_graph("abc"), {"nodes": pd.DataFrame({"cost": [1, 2, 3]})}, ValueError, "no column id"),
        (pd.DataFrame([(0, 1), (1, 0)]), {}, ValueError, "a matrix or a list of ties"),
        ("absent.csv", {}, FileNotFoundError, "absent.csv"),
    ],
)
def test_bad_input_is_explained_without_flags(data, keywords, error, words):
    with pytest.raises(error, match=words) as caught:
        netsway.target(data, **{"k": 1, "opponent": [0], **keywords})
    assert "--" not in str(caught.value)
