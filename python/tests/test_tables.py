import csv
import io
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from pytest import approx

import netsway

pytestmark = pytest.mark.filterwarnings("ignore::netsway.NetswayWarning")

ROOT = Path(__file__).parents[2]
FOLDERS = ["graphio/testdata", "examples", "../shared/questions/files", "../shared/formats", "../shared/formats/cases"]
FIXTURES = [path for folder in FOLDERS for path in sorted((ROOT / folder).glob("*.[ct]sv")) if path.name != "expected.tsv"]
FIXTURES += (ROOT / "../shared/networks").glob("korean_villages.csv")
PAIRS = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 3), (6, 3), (6, 1)]


def reading(network):
    """The code of a refusal; or the questions, and for each way to answer one, opinions that depend on every tie."""

    def opinions(choices):
        keywords = {key: value for choice in choices for key, value in choice.items()}
        try:
            plan = netsway.evaluate(network, opponent_top=1, stubbornness=1, innate="random", **keywords)
        except netsway.InputError as refusal:
            return refusal.code
        return plan.to_dict()["graph"], dict(zip(plan.nodes["id"].astype(str), plan.nodes["opinion_after"].round(8), strict=True))

    try:
        questions = netsway.info(network).questions
    except netsway.InputError as refusal:
        return refusal.code
    first = [question.choices[0] for question in questions]
    others = [[*first[:i], choice, *first[i + 1 :]] for i, question in enumerate(questions) for choice in question.choices[1:]]
    return [question.code for question in questions], [opinions(choices) for choices in [first, *others]]


def loaded(path, **how):
    """The table as its owner would load it."""
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    separator = max(",;\t", key=text.split("\n")[0].count)
    rows = [row for row in csv.reader(io.StringIO(text), delimiter=separator) if row]
    if len({len(row) for row in rows}) != 1 or len(rows[0]) == 1 or "\ufffd" in text:
        pytest.skip("this file is no rectangle of UTF-8")
    header = None if all(cell.isdigit() for cell in rows[0]) or path.name == "names_with_spaces.tsv" else 0
    table = pd.read_csv(io.StringIO(text), sep=separator, header=header, decimal=".,"[separator == ";"], **how)
    if header is None and len(table) == len(table.columns):  # a file numbers the people of a matrix from 1
        table.index = table.columns = table.columns + 1
    return table


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.name)
def test_a_table_is_the_same_network_by_path_and_as_a_data_frame(path):
    want = reading(path)
    assert reading(loaded(path, dtype=str, keep_default_na=False)) == want
    if path.name not in ("leading_zero_ids.csv", "excel_scientific_ids.csv"):  # whose ids pandas makes numbers of
        assert reading(loaded(path)) == want


def test_polars_is_read_as_pandas_is(settle):
    pl = pytest.importorskip("polars")
    survey = pl.DataFrame({"name": ["a", "b", "c", "d"], "friends": [["b", "c"], ["c"], ["a", "d"], ["a", "b"]]})
    people = pl.DataFrame({"id": ["d", "c", "b", "a"], "stubbornness": [1, None, 2, None]})
    named = nx.DiGraph([("a", "b"), ("a", "c"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "a"), ("d", "b")])
    want = approx(settle(named, "a", "b", np.array([0, 2, 0, 1])))
    for table in survey, survey.lazy(), pd.DataFrame(survey.to_dict(as_series=False)):
        plan = netsway.evaluate(table, nodes=people, opponent=pl.Series(["a"]), targets=pl.DataFrame({"id": ["b"]}))
        assert plan.nodes["opinion_after"].to_numpy() == want
    numbered = pl.DataFrame(PAIRS, schema=["source", "target"], orient="row")
    seen = []
    plan = netsway.target(numbered, k=1, opponent=1, remove=6, method=lambda G, k: seen.append(G) or [3])
    assert list(plan.targets["id"]) == [3] and (type(seen[0]), seen[0].height) == (pl.DataFrame, 6)


def test_a_question_carries_choices_that_answer_it(settle):
    pairs = [*PAIRS, (2, 1), (4, 3)]
    ties = pd.DataFrame(pairs, columns=["source", "target"])
    with pytest.raises(netsway.QuestionError, match=r"`directed=True`.*\(6 people, 10 ties\)") as caught:
        netsway.evaluate(ties, opponent=1, targets=5)
    (question,) = caught.value.questions
    assert question == netsway.info(ties).questions[0] and "questions" in repr(netsway.Network(ties))
    for choice, graph in zip(question.choices, [nx.Graph(pairs), nx.DiGraph(pairs), nx.DiGraph(pairs).reverse()], strict=True):
        assert (choice.people, choice.ties) == (6, graph.number_of_edges())
        plan = netsway.evaluate(ties, opponent=1, targets=5, stubbornness=1, **choice)
        assert plan.mean_opinion == approx(settle(graph, [1], [5], 1).mean())


def test_where_and_missing_take_a_dict():
    waves = [pd.DataFrame(PAIRS[:count], columns=["source", "target"]).assign(wave=count, weight=1) for count in (4, 6, 8)]
    ties = pd.concat(waves, ignore_index=True)
    assert [netsway.info(ties, where={"wave": wave}).edges for wave in (4, 6.0, [4, 6])] == [4, 6, 6]
    people = pd.DataFrame({"id": range(1, 7), "cost": [99, 2, 2, 2, 2, 2], "view": ["no", "yes", "99", "so, so", "no", "no"]})
    how = {"nodes": people, "column": {"innate": "view"}, "missing": {"view": [99, 98]}, "scale": ["no", "so, so", "yes"]}
    plan = netsway.evaluate(nx.Graph(PAIRS), targets=1, opponent=2, stubbornness=1e9, **how)
    assert plan.cost == 99 and list(plan.nodes["opinion_before"]) == approx([-1, 1, -0.4, 0, -1, -1], abs=1e-6)


def test_codes_for_a_column_that_is_absent_are_refused():
    with pytest.raises(netsway.InputError, match="fea"):
        netsway.info(nx.Graph(PAIRS), nodes=pd.DataFrame({"id": [1], "fee": [9]}), missing={"fea": 9})


def test_an_open_question_does_not_hide_the_index_of_people():
    ties = pd.DataFrame([*PAIRS, (2, 1)], columns=["source", "target"])
    net = netsway.Network(ties, nodes=pd.DataFrame({"cost": [2, 3, 3, 3, 3, 3]}, index=range(1, 7)), opponent=4)
    assert net.evaluate(targets=1, **net.info().questions[0].choices[1]).cost == 2


def test_a_weight_may_be_true_or_false():
    assert netsway.info(pd.DataFrame(PAIRS, columns=["source", "target"]).assign(weight=[False] + [True] * 7)).ties == 7


def test_a_name_in_two_columns():
    rows = [("Ann", "Lee", "Bo Ng"), ("Bo", "Ng", "Cy Ray"), ("Cy", "Ray", "Ann Lee")]
    ties = pd.DataFrame(rows, columns=["first", "last", "friend"])
    assert sorted(netsway.info(ties, source_column=["first", "last"]).most_listened_to) == ["Ann Lee", "Bo Ng", "Cy Ray"]


def test_ids_come_back_in_the_type_of_the_column_that_names_people():
    ties = pd.DataFrame(PAIRS, columns=["source", "target"]).assign(weight=[1, 2, 3, 1, 2, 3, 1, 2])
    places = ties.assign(source=[(v, 0) for v in ties.source], target=[(v, 0) for v in ties.target])
    as_text = ties.astype({"source": str, "target": str})
    for table, kind in (ties, int), (ties.astype(float), int), (as_text, str), (places, tuple):
        plan = netsway.target(table, k=1, opponent=[table["source"][0]])
        assert {type(node) for node in [*plan.nodes["id"].tolist(), *plan.opponent]} == {kind}


def test_a_table_with_no_headings_counts_its_columns_from_0():
    ties = pd.DataFrame([(7, a, b) for a, b in PAIRS])
    assert netsway.info(ties, source_column=1, target_column=2, unweighted=True).edges == 8
    assert netsway.info(pd.DataFrame([(1, 2, 3), (2, 3, 4), (3, 1, 4), (4, 1, 2)]), names=[1, 2]).ties == 8


def test_a_pivot_with_totals_is_the_matrix_without_them():
    ties = pd.DataFrame(PAIRS + [(b, a) for a, b in PAIRS], columns=["who", "whom"])
    assert reading(pd.crosstab(ties.who, ties.whom, margins=True)) == reading(pd.crosstab(ties.who, ties.whom))


def test_a_row_of_gaps_did_not_answer(settle):
    whole = nx.to_numpy_array(nx.DiGraph(PAIRS))
    gappy, coded = whole.copy(), whole.copy()
    gappy[2], coded[2] = np.nan, 9
    whole[2] = whole[:, 2]
    want = approx(settle(nx.DiGraph(whole), [0], [4]))
    forms = [(gappy, {}), (np.ma.masked_equal(coded, 9), {}), (pd.DataFrame(gappy), {}), (scipy.sparse.csr_matrix(gappy), {})]
    for matrix, how in [*forms, (coded, {"missing": 9}), (pd.DataFrame(coded), {"missing": 9})]:
        plan = netsway.evaluate(matrix, opponent=0, targets=4, **how)
        assert plan.nodes["opinion_after"].to_numpy() == want and (plan.graph.ties, plan.graph.inferred_ties) == (7, 4)
        assert netsway.info(matrix, nonresponse="keep", **how).listen_to_nobody == 1


def test_gaps_that_stand_for_zeros_are_no_ties():
    matrix = nx.to_numpy_array(nx.DiGraph([*PAIRS, (1, 7)]), nonedge=np.nan)
    for form in matrix, pd.DataFrame(matrix):
        described = netsway.info(form)
        assert (described.ties, described.inferred_ties) == (9, 0)


@pytest.mark.parametrize("network", [nx.path_graph(4), pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 3]})], ids=type)
def test_people_are_not_taken_by_position_if_a_column_could_name_them(network):
    people = pd.DataFrame({"person": [3, 2, 1, 0], "fee": [5, 6, 7, 8]})
    how = {"targets": 3, "opponent": 0, "column": {"cost": "fee"}}
    with pytest.raises(netsway.QuestionError) as caught:
        netsway.evaluate(network, nodes=people, **how)
    assert [netsway.evaluate(network, nodes=people, **how | choice).cost for choice in caught.value.questions[0].choices] == [
        5,
        8,
    ]
    assert netsway.evaluate(network, nodes=people[["fee"]], **how).cost == 8
    assert netsway.evaluate(network, nodes=people.set_index("person"), **how).cost == 5


def test_a_vertex_of_another_graph_is_found_by_name_or_refused():
    named, plain = igraph.Graph.TupleList([("a", "b"), ("b", "c"), ("c", "d")]), igraph.Graph.Ring(4)
    assert netsway.evaluate(named, opponent=named.subgraph([2, 3]).vs[0]).opponent == ["c"]
    with pytest.raises(netsway.InputError, match="another graph"):
        netsway.evaluate(plain, opponent=plain.subgraph([2, 3]).vs[0])
    plan = netsway.target(plain, k=1, opponent=plain.vs[0], remove=3, method=lambda G, k: [G.vs[2]])
    assert list(plan.targets["id"]) == [2]


@pytest.mark.parametrize("flags", [[False, True, False], {1: False, 2: True, 3: False}, {1: 0, 2: 1, 3: 0}])
def test_flags_are_not_nodes(flags):
    with pytest.raises(TypeError, match="True or False"):
        netsway.evaluate(nx.path_graph([1, 2, 3]), opponent=flags)
