"""Whom to link to in a network so as to move its opinions most, and how near the best that is.

>>> import networkx as nx, netsway
>>> plan = netsway.target(nx.path_graph(["Ann", "Bo", "Cy", "Di"]), k=1, opponent=["Ann"])
>>> list(plan.targets["id"]), round(plan.mean_opinion, 4), plan.optimal
(['Bo'], 0.1667, True)

`target` chooses a plan, `evaluate` judges yours, `compare` ranks methods (yours too),
`simulate` runs the dynamics and `info` describes a network. A `Network` is read once and
asked many times. `sweep` runs a study that can be resumed, and `plot` draws results.
"""

from importlib.metadata import version

from ._errors import Choice, CrashError, InputError, NetswayError, NetswayWarning, Question, QuestionError
from ._network import Network, compare, evaluate, info, simulate, target
from ._planner import Planner
from ._plots import plot
from ._results import Description, Figures, Plan, Simulation
from ._sweep import sweep

__version__ = version("netsway")

__all__ = [
    "Choice",
    "CrashError",
    "Description",
    "Figures",
    "InputError",
    "NetswayError",
    "NetswayWarning",
    "Network",
    "Plan",
    "Planner",
    "Question",
    "QuestionError",
    "Simulation",
    "compare",
    "evaluate",
    "info",
    "plot",
    "simulate",
    "sweep",
    "target",
]

for _name in __all__:  # so that tracebacks and help() give the names that users know
    globals()[_name].__module__ = __name__
