"""Turns what a user holds into what the program reads. None of these libraries is imported
unless the user's object comes from it."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError, error_of
from ._ids import IGRAPH_NAMES, Ids, is_a, spell
from ._tables import as_pandas, column, has_no_headings, is_square, table_of_people, table_of_ties, texts_column
from ._types import Json, Node


def shapes(key: str, value: Any) -> bool:
    """Reports whether a keyword bears on what is sent, and not only on what is asked."""
    if key in ("start", "candidates"):
        return not isinstance(value, str | float | int | os.PathLike | None)
    return key.endswith("column") or key in ("nodes", "unweighted", "format", *_OF_COLUMNS)


@dataclass
class Source:
    """The program's order to open a network, the ids of its nodes, and changes to the keywords."""

    order: Json
    ids: Ids = field(default_factory=Ids)
    changes: Json = field(default_factory=dict)


def is_matrix(data: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return isinstance(data, np.ndarray) or bool(sparse and sparse.issparse(data))


def source_of(data: Any, keywords: Json, headings: Mapping[str, list[str]]) -> Source:
    if isinstance(data, str | os.PathLike):
        source = Source({"path": data})
    elif is_a(data, "networkx", "Graph"):
        source = _networkx(data, keywords)
    elif is_a(data, "igraph", "Graph"):
        source = _igraph(data, keywords)
    elif is_matrix(data):
        source = _matrix(data)
    elif isinstance(frame := as_pandas(data), pd.DataFrame):
        source = _frame(frame, keywords, headings)
    else:
        raise TypeError(
            f"a network cannot be a {type(data).__name__}; give a networkx or igraph graph, "
            "a SciPy or NumPy matrix, a pandas or polars DataFrame, or a path"
        )
    tables = source.order.setdefault("tables", {})
    if isinstance(people := as_pandas(keywords.get("nodes")), pd.DataFrame):
        ids = source.ids
        tables["nodes"], source.order["index"] = table_of_people(people, spell if "path" in source.order else ids.learn)
        source.changes["nodes"] = None
        ids.numbers = bool(ids.nodes) and (ids.numbered or all(type(node) is int for node in ids.nodes))
    elif not isinstance(people, str | os.PathLike | None):
        raise TypeError(f"nodes takes a DataFrame or a path, not a {type(people).__name__}")
    if isinstance(start := keywords.get("start"), np.ndarray | list):
        if len(start) != len(source.ids.nodes):
            raise InputError("`start` does not have an opinion for each node of a graph", "bad-value", "give a dict, by node")
        start = dict(zip(source.ids.nodes, start, strict=False))
    if isinstance(start, Mapping | pd.Series):
        opinions = dict(start.items())
        tables["start"] = [texts_column("id", map(source.ids.text, opinions)), column("opinion", pd.Series([*opinions.values()]))]
        source.changes["start"] = "@start"
    if shapes("candidates", pairs := keywords.get("candidates")):
        tables["candidates"] = _candidates(as_pandas(pairs), source.ids)
        source.changes["candidates"] = "candidates"
    return source


def _candidates(pairs: Any, ids: Ids) -> list[Json]:
    if isinstance(pairs, pd.DataFrame):
        ends = next((ends for ends in (["source", "target"], ["id", "to"], ["from", "to"]) if {*ends} <= {*pairs.columns}), None)
        if ends is None and pairs.shape[1] != 2:
            raise InputError("`candidates` has no columns source and target", "no-such-column", "give it just two columns")
        pairs = pairs[ends or pairs.columns].itertuples(index=False)
    named = [(ids.text(a), ids.text(b)) for a, b in pairs]
    return [texts_column(heading, (pair[end] for pair in named)) for end, heading in enumerate(["source", "target"])]


def _ties(
    name: str, kind: str, nodes: Sequence[Node], rows: Any, columns: Any, weights: Any, attributes: Json | None = None
) -> Source:
    ids = Ids(nodes)
    if not ids.numbered and any(
        node is pd.NA or node is pd.NaT or isinstance(node, float | np.floating) and math.isnan(node) for node in nodes
    ):
        remedy = "it stands for a missing name, so remove it, or give the table that the graph was made from"
        raise InputError(f"a node of the {name} is NaN", "nan-node", remedy)
    ties = {
        "name": name,
        "kind": kind,
        "nodes": len(nodes),
        "ids": None if ids.numbered else ids.texts,
        "rows": np.array(rows, np.int32),
        "columns": np.array(columns, np.int32),
        "weights": weights,
        "gaps": name == "matrix",
        "attributes": [
            column(key, pd.Series(values, dtype=object))
            for key, values in (attributes or {}).items()
            if not any(isinstance(value, list | dict | set | np.ndarray) for value in values)
        ],
    }
    return Source({"ties": ties}, ids, {} if name == "matrix" else {"weight_column": None})


def _weights(values: Sequence[Any], name: Any, keywords: Json) -> np.ndarray | None:
    """Returns the weights, of which a missing one is 1, or None if no tie has one."""
    if all(value is None for value in values):
        if keywords.get("weight_column") is not None and values:
            raise InputError(f"no tie has an attribute {name!r}", "no-such-weight", "check the spelling of `weight_column`")
        return None
    try:
        return np.array([1 if value is None else value for value in values], np.float64).reshape(len(values))
    except (TypeError, ValueError):
        if keywords.get("unweighted"):
            return None
        remedy = "name another attribute with `weight_column`, or pass `unweighted=True`"
        raise InputError(f"the ties' attribute {name!r} is not always a number", "not-a-number", remedy) from None


def _weight_name(keywords: Json) -> Any:
    name = keywords.get("weight_column")
    return "weight" if name is None else name


def _networkx(graph: Any, keywords: Json) -> Source:
    place = {node: i for i, node in enumerate(graph)}
    name = _weight_name(keywords)
    rows, columns, weights = [], [], []
    for u, v, weight in graph.edges(data=name):
        rows.append(place[u])
        columns.append(place[v])
        weights.append(weight)
    facts = [data for _, data in graph.nodes(data=True)]
    attributes = {key: [data.get(key) for data in facts] for key in dict.fromkeys(key for data in facts for key in data)}
    kind = "arcs" if graph.is_directed() else "edges"
    return _ties("graph", kind, list(place), rows, columns, _weights(weights, name, keywords), attributes)


def _igraph(graph: Any, keywords: Json) -> Source:
    attributes = {key: graph.vs[key] for key in graph.vs.attributes()}
    nodes: Sequence[Node] = range(graph.vcount())
    for key in IGRAPH_NAMES:
        if isinstance(nodes, range) and len(set(attributes.get(key, ()))) == len(nodes) > 0:
            nodes = attributes.pop(key)
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    name = _weight_name(keywords)
    weights = _weights(graph.es[name] if name in graph.es.attributes() else [None] * len(ends), name, keywords)
    source = _ties("graph", "arcs" if graph.is_directed() else "edges", nodes, ends[:, 0], ends[:, 1], weights, attributes)
    source.ids.graphs.append(graph)
    return source


def _matrix(matrix: Any, nodes: Sequence[Node] | None = None) -> Source:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        remedy = "give an adjacency matrix; for a list of ties, give a DataFrame with the columns source and target"
        raise InputError(f"a matrix of shape {matrix.shape} is not square", "not-square", remedy)
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix cannot hold {matrix.dtype}", "not-a-number", "give real numbers that are 0 or more")
    if isinstance(matrix, np.ndarray):
        matrix = np.asarray(np.ma.filled(matrix.astype(np.float64), np.nan) if np.ma.is_masked(matrix) else matrix)
        rows, columns = np.nonzero(matrix)
        starts, entries = np.searchsorted(rows, np.arange(len(matrix) + 1)), matrix[rows, columns]
    else:
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
        starts, columns, entries = matrix.indptr, matrix.indices, matrix.data
    weights = None if (entries == 1).all() else entries.astype(np.float64)
    return _ties("matrix", "entries", range(matrix.shape[0]) if nodes is None else nodes, starts, columns, weights)


_OF_COLUMNS = ("source_column", "target_column", "weight_column", "names", "other_columns", "within", "where")


def _frame(frame: pd.DataFrame, keywords: Json, headings: Mapping[str, list[str]]) -> Source:
    layout = keywords.get("format")
    matrix = layout in (None, "auto", "matrix") and is_square(frame)
    if matrix and layout != "matrix" and len(frame) in (2, 3) and has_no_headings(frame):
        text = 'the table could be a matrix or a list of ties\n  `format="matrix"`\n  `format="edgelist"`'
        meanings = {"matrix": "each row listens to the columns", "edgelist": "each row is a tie"}
        choices = [{"text": meaning, "people": 0, "ties": 0, "keywords": {"format": name}} for name, meaning in meanings.items()]
        question = {"code": "matrix-or-ties", "text": text, "choices": choices}
        raise error_of(question | {"questions": [question]})
    if matrix and (entries := _plain_entries(frame)) is not None:
        source = _matrix(entries, frame.index.tolist())
        source.changes["format"] = None
        return source
    if frame.columns.is_unique and (weight := _weight_name(keywords)) in list(frame.columns) and frame.dtypes[weight] == np.bool_:
        frame = frame.astype({weight: int})
    ids = Ids(frame.index.tolist() if matrix else ())
    columns, bare = table_of_ties(frame, ids, headings, matrix or layout == "matrix" and has_no_headings(frame))
    numbers = {key: _from_one(keywords[key]) for key in _OF_COLUMNS if bare and key in keywords}
    return Source({"tables": {"table": columns}, "bare": bare}, ids, numbers)


def _from_one(labels: Any) -> Any:
    """Renumbers the columns of a table with no headings, which pandas counts from 0 and a file from 1."""
    if isinstance(labels, Mapping):
        return {_from_one(label): value for label, value in labels.items()}
    if isinstance(labels, list | tuple | range | pd.Index):
        return [_from_one(label) for label in labels]
    return int(labels) + 1 if isinstance(labels, int | np.integer) else labels


def _plain_entries(frame: pd.DataFrame) -> np.ndarray | None:
    """Returns the entries of a square table, unless gaps, totals or a lack of zeros leave a reader something to settle."""
    if not all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in frame.dtypes):
        return None
    place = {spell(label): i for i, label in enumerate(frame.columns)}
    entries = frame.to_numpy(np.float64)[:, [place[spell(label)] for label in frame.index]]
    has_zeros = (entries == 0).sum() > (entries.diagonal() == 0).sum()
    if not has_zeros or np.isnan(entries).any() or np.allclose(entries[:-1].sum(0), entries[-1]):
        return None
    return entries


def graph_like(data: Any, ties: Json, ids: Ids) -> Any:
    """Builds the ties of a problem into the kind of object that the user gave. For a file, that is a networkx graph."""
    texts, rows, columns, weights = ties["nodes"][0]["values"], ties["rows"], ties["columns"], ties["weights"]
    nodes = [ids.node(text) for text in texts]
    people = {c["name"]: c["values"].tolist() for c in reversed(ties["nodes"][1:])}
    if isinstance(data, pd.DataFrame) or is_a(data, "polars", "DataFrame") or is_a(data, "polars", "LazyFrame"):
        ends = np.fromiter(nodes, dtype=object)
        return type(data)({"source": ends[rows].tolist(), "target": ends[columns].tolist(), "weight": weights})
    if is_matrix(data) or is_a(data, "igraph", "Graph"):  # whose nodes keep their numbers, and so all stay
        places = np.array([ids.place(text) for text in texts])
        rebuilt = _numbered_like(data, places[rows], places[columns], weights, ties["directed"])
        ids.graphs = [*ids.graphs, rebuilt]
        return rebuilt
    try:
        import networkx as nx
    except ImportError:
        raise ImportError("a method gets a network from a file as a networkx graph; install networkx") from None
    graph = nx.DiGraph() if ties["directed"] else nx.Graph()
    own = data.nodes if is_a(data, "networkx", "Graph") else {}
    graph.add_nodes_from(
        (node, {key: values[i] for key, values in people.items()} | own.get(node, {})) for i, node in enumerate(nodes)
    )
    graph.add_edges_from(
        (nodes[u], nodes[v], {"weight": w} if ties["weighted"] else {})
        for u, v, w in zip(rows.tolist(), columns.tolist(), weights.tolist(), strict=True)
    )
    return graph


def _numbered_like(data: Any, rows: np.ndarray, columns: np.ndarray, weights: np.ndarray, directed: bool) -> Any:
    if not is_matrix(data):
        attributes = {key: data.vs[key] for key in data.vs.attributes()}
        ends = np.column_stack([rows, columns]).tolist()
        return sys.modules["igraph"].Graph(
            data.vcount(), ends, directed, vertex_attrs=attributes, edge_attrs={"weight": weights.tolist()}
        )
    back = (rows != columns) & (not directed)
    rows, columns, weights = np.r_[rows, columns[back]], np.r_[columns, rows[back]], np.r_[weights, weights[back]]
    if not isinstance(data, np.ndarray):
        return type(data)(sys.modules["scipy.sparse"].coo_matrix((weights, (rows, columns)), shape=data.shape))
    matrix = np.zeros(data.shape)
    matrix[rows, columns] = weights
    return matrix
