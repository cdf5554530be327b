"""Times the Python package against its three targets: python bench/python.py [NETWORKS [NODES]]

NETWORKS is the folder of public networks, and NODES the size of the large one. The package,
networkx and SciPy must be installed.
"""

import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import netsway
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def row(what: str, measured: float, target: float, unit: str) -> None:
    print(f"| {what} | {measured:.3g} {unit} | {target:.3g} {unit} | {'met' if measured <= target else 'MISSED'} |", flush=True)


def facebook(networks: Path) -> None:
    """Must come first, so that it includes starting the program."""
    graph = nx.read_edgelist(networks / "facebook_combined.txt", nodetype=int)
    took = seconds(lambda: netsway.target(graph, k=10, opponent=[11, 2199, 3500]).targets)
    row("Facebook from networkx: the first plan, k = 10", took, 0.5, "s")


def small() -> None:
    net = netsway.Network(nx.barabasi_albert_graph(100, 2, seed=1), opponent=[5, 50, 95])
    calls = {
        "evaluate": lambda: net.evaluate(targets=[1, 2, 3]),
        "target by greedy, k = 3": lambda: net.target(k=3, method="greedy"),
        "target, k = 3": lambda: net.target(k=3),
    }
    for name, call in calls.items():
        row(f"100 nodes, loaded: {name}, median of 200", 1e3 * statistics.median(seconds(call) for _ in range(200)), 5, "ms")


def large(nodes: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ties.txt")
        with path.open("w") as file:
            subprocess.run([sys.executable, Path(__file__).parent / "peers" / "communities.py", str(nodes)], stdout=file, check=True)
        ends = pd.read_csv(path, sep=" ", header=None).to_numpy()
        matrix = scipy.sparse.csr_matrix((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(nodes, nodes))
        matrix = (matrix + matrix.T).sign()

        calls: dict[str, Callable[..., object]] = {
            "loading": partial(netsway.Network, undirected=True, progress=False),
            "a plan by greedy, k = 10": partial(
                netsway.target, undirected=True, k=10, opponent=[11, 2199, 35000], method="greedy", progress=False
            ),
        }
        for name, call in calls.items():
            rounds = [[seconds(partial(call, network)) for network in (matrix, path)] for _ in range(5)]
            from_matrix, from_file = np.median(rounds, axis=0)
            row(f"{nodes:,} nodes from SciPy, against a file: {name}, median of 5", from_matrix, from_file, "s")


if __name__ == "__main__":
    warnings.simplefilter("ignore", netsway.NetswayWarning)
    print("| call | measured | target | |\n| --- | --- | --- | --- |")
    facebook(Path(sys.argv[1] if len(sys.argv) > 1 else "../shared/networks"))
    small()
    large(int(sys.argv[2]) if len(sys.argv) > 2 else 1_000_000)
