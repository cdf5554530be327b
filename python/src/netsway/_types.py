"""What the keywords take."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    import polars

Node: TypeAlias = Hashable
Path: TypeAlias = "str | os.PathLike[str]"
Nodes: TypeAlias = "Node | Iterable[Node]"  # also a Plan, or a pathlib.Path that lists them
Pairs: TypeAlias = Iterable[tuple[Node, Node]]
Table: TypeAlias = "pd.DataFrame | polars.DataFrame | Path"
Start: TypeAlias = "float | Path | Mapping[Any, float] | pd.Series | np.ndarray | list[float]"
Words: TypeAlias = str | float | Iterable[str | float]
Keyed: TypeAlias = Mapping[str, Any]  # one value or several for each key
Quotas: TypeAlias = str | Iterable[str | tuple[str, Any, int]]
Method: TypeAlias = str | Callable[..., Any]
Json: TypeAlias = dict[str, Any]
