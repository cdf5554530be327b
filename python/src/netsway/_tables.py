"""Data frames. The program reads each as it would read its CSV, so nothing here decides what a column means."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._ids import Ids, is_a, spell
from ._process import Coded
from ._types import Json, Node

_SEVERAL = list | set | np.ndarray  # a tuple is one node


def as_pandas(data: Any) -> Any:
    """Turns a polars table into a pandas one, with no need of pyarrow. Anything else stays as it is."""
    if is_a(data, "polars", "LazyFrame"):
        data = data.collect()
    if not is_a(data, "polars", "DataFrame"):
        return data
    return pd.DataFrame(
        {
            cells.name: cells.to_numpy()
            if cells.dtype.is_float() or cells.dtype.is_integer() and not cells.null_count()
            else pd.Series(cells.to_list(), dtype=object)
            for cells in data.get_columns()
        }
    )


def texts_column(name: Any, texts: Iterable[str]) -> Json:
    return {"name": str(name), "values": {"type": "text", "texts": list(texts)}}


def column(name: Any, cells: pd.Series | pd.Index, text: Callable[[Node], str] = spell) -> Json:
    """Returns a column as the program takes it: numbers as they are, and anything else as each distinct text once."""
    cells = pd.Series(cells.to_flat_index() if isinstance(cells, pd.Index) else cells.array)
    if isinstance(cells.dtype, pd.CategoricalDtype):
        cells = cells.astype(object)
    if cells.dtype == object and pd.api.types.infer_dtype(cells) in ("integer", "floating", "mixed-integer-float"):
        exact = cells.dropna().abs().le(2**53).all()
        cells = cells.where(cells.notna(), np.nan).astype(np.float64) if exact else cells
    if cells.dtype.kind == "i" and not cells.hasnans:
        return {"name": str(name), "values": cells.to_numpy(np.int64, copy=True)}
    if cells.dtype.kind == "f" or cells.dtype.kind in "iu" and not (cells.abs() > 2**53).any():
        return {"name": str(name), "values": cells.to_numpy(np.float64, na_value=np.nan, copy=True)}

    def written(cell: Any) -> str:
        return "" if isinstance(cell, str) and not cell else text(cell)

    try:
        codes, distinct = pd.factorize(cells)
        texts = [written(cell) for cell in distinct.tolist()]
    except TypeError:  # lists cannot be hashed
        return texts_column(name, (_listed(cell, written) for cell in cells))
    return {"name": str(name), "values": Coded(texts, codes.astype(np.int32))}


def _listed(cell: Any, text: Callable[[Node], str]) -> str:
    if isinstance(cell, dict):
        return str(cell)
    if not isinstance(cell, _SEVERAL):
        return "" if pd.isna(cell) is True else text(cell)
    names = [_listed(item, text) for item in (cell.tolist() if isinstance(cell, np.ndarray) else cell)]
    names = [name for name in (sorted(names) if isinstance(cell, set) else names) if name]
    return ";".join(names) + ";" * (len(names) == 1 and "," in names[0])  # or the comma might split the name


def _headings(frame: pd.DataFrame) -> list[Any]:
    """Returns a label for each column, less any level that is the same for all, as a pivot's values."""
    columns = frame.columns
    if isinstance(columns, pd.MultiIndex):
        varied = [level for level in range(columns.nlevels) if columns.get_level_values(level).nunique() > 1]
        if len(varied) == 1:
            return list(columns.get_level_values(varied[0]))
        return ["_".join(filter(None, map(str, parts))) for parts in columns]
    return ["" if isinstance(label, str) and re.fullmatch(r"Unnamed: \d+", label) else label for label in columns]


def _is_positions(labels: pd.Index) -> bool:
    return labels.name is None and labels.dtype.kind in "iu" and labels.equals(pd.RangeIndex(len(labels)))


def _is_unlabelled(index: pd.Index) -> bool:
    return not any(name is not None for name in index.names) and index.dtype.kind in "iu"


def is_square(frame: pd.DataFrame) -> bool:
    """Reports whether the rows bear the labels of the columns."""
    rows, columns = frame.shape
    return rows == columns and frame.index.is_unique and set(map(spell, frame.index)) == set(map(spell, frame.columns))


def has_no_headings(frame: pd.DataFrame) -> bool:
    return _is_positions(frame.columns) and _is_unlabelled(frame.index)


def _index_says_nothing(frame: pd.DataFrame, ends: Mapping[str, list[str]]) -> bool:
    """Reports whether the index is only the rows' numbers, perhaps from before a filter or a concatenation."""
    index = frame.index
    if not _is_unlabelled(index):
        return all(name is not None and name in frame.columns for name in index.names)
    folded = {re.sub(r"[\W_]", "", str(heading)).lower() for heading in frame.columns}
    return _is_positions(index) or not index.is_unique or all(folded & set(names) for names in ends.values())


def table_of_ties(frame: pd.DataFrame, ids: Ids, ends: Mapping[str, list[str]], matrix: bool) -> tuple[list[Json], bool]:
    """Returns the columns of a network's table, and whether they lack headings. `ids` learns its cells."""
    bare = has_no_headings(frame) and not matrix
    columns, indexed = [], matrix or not (bare or _index_says_nothing(frame, ends))
    for level, name in enumerate(frame.index.names if indexed else ()):
        columns.append(column("" if name is None else name, frame.index.get_level_values(level), ids.learn))
    for place, heading in enumerate(_headings(frame)):
        name = heading if isinstance(heading, str) else ids.learn(heading) if matrix else spell(heading)
        columns.append(column(name, frame.iloc[:, place], ids.learn))
    return columns, bare


def table_of_people(frame: pd.DataFrame, text: Callable[[Node], str]) -> tuple[list[Json], str]:
    """Returns the columns of a node table, with its index last, and what kind of index that is."""
    if isinstance(frame.index, pd.MultiIndex) and None not in frame.index.names:
        frame = frame.reset_index(drop=set(frame.index.names) <= set(frame.columns))
    index = frame.index
    columns = [column(heading, frame.iloc[:, place], text) for place, heading in enumerate(_headings(frame))]
    name = "index" if index.name is None or index.name in frame.columns else index.name
    kind = "positions" if _is_positions(index) else "integers" if _is_unlabelled(index) else "labels"
    return [*columns, column(name, index, text)], kind
