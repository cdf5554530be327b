"""Print as JSON what networkx finds in the GraphML or GEXF on standard input."""

import json
import sys

import networkx as nx  # type: ignore


def main() -> None:
    read = {"graphml": nx.read_graphml, "gexf": nx.read_gexf}[sys.argv[1]]
    graph = read(sys.stdin.buffer)
    arcs = {u: {v: tie.get("weight", 1) for v, tie in graph[u].items()} for u in graph}
    nodes = dict(graph.nodes(data=True))
    print(json.dumps({"directed": graph.is_directed(), "nodes": nodes, "arcs": arcs}))


if __name__ == "__main__":
    main()
