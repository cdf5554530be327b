"""The program knows a node by a text, its id. This turns nodes into ids and back."""

from __future__ import annotations

import contextlib
import sys
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError
from ._types import Node

IGRAPH_NAMES = ("name", "_nx_name")  # from_networkx leaves the second


def is_a(data: object, module: str, name: str) -> bool:
    """Tests for a library's class without importing the library."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def spell(node: Any) -> str:
    """Returns the id that a file would have, so that both give the same plan."""
    if isinstance(node, float | np.floating) and float(node).is_integer():
        node = int(node)
    elif isinstance(node, frozenset):  # whose order differs between runs
        node = "{" + ", ".join(sorted(map(spell, node))) + "}"
    elif type(node).__repr__ is object.__repr__ and type(node).__str__ is object.__str__:  # and so does an address
        node = type(node).__name__
    elif isinstance(node, pd.Timestamp) and node.tz is None and node == node.normalize():
        node = node.date()
    text = str(node) or '""'
    return text if text.isascii() else unicodedata.normalize("NFC", text.encode(errors="backslashreplace").decode())


class Ids:
    """Some nodes, in their owner's order, each with an id of its own.

    Any other id comes from a table's cell. It stays text, unless the cell held an object or the people are `numbers`.
    """

    def __init__(self, nodes: Sequence[Node] = ()) -> None:
        self.nodes = nodes
        self.numbers = False
        self.graphs: list[Any] = []  # igraph graphs whose vertices are `nodes`, in order
        self._learnt: dict[str, Node] = {}
        self.numbered = isinstance(nodes, range) or all(type(v) is int and v == i for i, v in enumerate(nodes))

    @cached_property
    def texts(self) -> list[str]:
        texts = [spell(node) for node in self.nodes]
        if len(taken := set(texts)) < len(texts):  # as for 1 and "1"
            seen: set[str] = set()
            for i, text in enumerate(texts):
                if text in seen:
                    texts[i] = f"{text} #{i}"
                    while texts[i] in taken:
                        texts[i] += "'"
                seen.add(text)
        return texts

    @cached_property
    def _places(self) -> dict[Node, int]:
        return {node: i for i, node in enumerate(self.nodes)}

    @cached_property
    def _places_of_texts(self) -> dict[str, int]:
        return {text: i for i, text in enumerate(self.texts)}

    def __contains__(self, node: object) -> bool:
        if self._learnt and isinstance(node, tuple | frozenset) and spell(node) in self._learnt:
            return True
        if self.numbered:
            return isinstance(node, int | float | np.number) and 0 <= node < len(self.nodes) and node % 1 == 0
        try:
            return node in self._places
        except TypeError:
            return False

    def text(self, node: Any) -> str:
        if is_a(node, "igraph", "Vertex"):
            node = self._of_vertex(node)
        if not isinstance(node, Hashable):
            raise TypeError(f"{node!r} cannot be a node, as it is not hashable")
        return self.texts[self._places[node]] if not self.numbered and node in self._places else spell(node)

    def _of_vertex(self, vertex: Any) -> Node:
        """A vertex's index means something only in its own graph, and only while that has all its vertices."""
        graph = vertex.graph
        if any(graph is own for own in self.graphs) and graph.vcount() == len(self.nodes):
            return self.nodes[vertex.index]
        for key in IGRAPH_NAMES:
            if key in graph.vs.attributes():
                return vertex[key]
        raise InputError("a vertex of another graph has no name by which to find it", "foreign-vertex", "give the node itself")

    def learn(self, cell: Node) -> str:
        """Returns the id of a table's cell, and keeps the cell so that it comes back as itself."""
        text = self.text(cell)
        if not isinstance(cell, str | bool | np.bool_):
            self._learnt.setdefault(text, cell)
        return text

    def place(self, text: str) -> int:
        """Returns where the node with an id is in `nodes`, or -1."""
        if not self.numbered:
            return self._places_of_texts.get(text, -1)
        return int(text) if text.isdecimal() and str(int(text)) == text and int(text) < len(self.nodes) else -1

    def node(self, text: str) -> Node:
        place = self.place(text)
        return self._other(text) if place < 0 else self.nodes[place]

    def _other(self, text: str) -> Node:
        if self.numbers and text[-1:].isdigit():
            with contextlib.suppress(ValueError):
                number = int(text) if text.lstrip("-").isdigit() else float(text)
                if spell(number) == text:
                    return number
        return self._learnt.get(text, text)

    def frame(self, columns: list[dict[str, Any]]) -> pd.DataFrame:
        """Makes a table of the program's columns, which start with ids, in the order of `nodes`."""
        table = {column["name"]: column["values"] for column in columns}
        texts = table["id"]
        if self.numbered and len(texts) == len(self.nodes) and texts[-1] == str(len(texts) - 1):
            return pd.DataFrame(table | {"id": np.arange(len(texts))})
        places = np.array([self.place(text) for text in texts], dtype=int)
        table["id"] = column_of(
            self._other(text) if i < 0 else self.nodes[i] for text, i in zip(texts, places.tolist(), strict=True)
        )
        order = np.argsort(np.where(places < 0, len(self.nodes), places), kind="stable")
        return pd.DataFrame(table).iloc[order].reset_index(drop=True)


def column_of(nodes: Iterable[Node]) -> pd.Series:
    """Returns a column that holds the very nodes, which pandas would otherwise convert."""
    column = pd.Series(np.fromiter(nodes, dtype=object), dtype=object)
    return column.infer_objects() if all(type(node) is int for node in column) else column
