"""Solving a NetworkX or prepared graph, and giving the answer in NetworkX's containers."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._api.prepared import PreparedGraph
from .._graphs.errors import NegativeCycleError
from .._graphs.readers.networkx import UNWEIGHTED, read_networkx
from .._graphs.snapshot import Layout, Reach, Snapshot
from ..core.arrays import NONE, Number, indices
from ..core.job import Job
from ..core.queries.all_pairs import AllPairs
from ..core.queries.ties import Ties
from ..core.tree import Tree

Node = Hashable
Path = list[Node]

_FIRST = indices([0])


def require(G: Any, node: Any, role: str = "Source") -> None:
    if node not in G:
        raise nx.NodeNotFound(f"{role} {node} is not in G")


def no_path(source: Node, target: Node) -> Any:
    return nx.NetworkXNoPath(f"Node {target} not reachable from {source}")


def read_all(G: Any, weight: Any) -> Snapshot:
    if not isinstance(G, PreparedGraph):
        return read_networkx(G, weight).present()
    if weight is UNWEIGHTED or (weight is None and G._weight is not None):
        return G._all_edges.unweighted()
    G._check_weight(weight)
    return G._snapshot


class Answer:
    """The shortest paths from one node, or on a flipped layout to it."""

    def __init__(self, layout: Layout, tree: Tree) -> None:
        self.layout, self.tree = layout, tree
        self.root = int(tree.sources[0])

    def number(self, target: Node) -> int:
        """The number of a node that must have been reached."""
        number = self.layout.find(target)
        if number is None or not self.tree.reaches(number):
            raise no_path(self.layout.nodes[self.root], target)
        return number

    def distance(self, target: Node) -> Number:
        number = self.number(target)
        distance: Number = 0 if number == self.root else self.tree.distances().item(number)
        return distance

    def path(self, target: Node) -> Path:
        return self.layout.names(self.tree.forest.nodes_to(self.number(target)))

    def reached(self) -> Iterable[int]:
        if len(self.tree.forest.order) == len(self.layout.nodes):
            return range(len(self.layout.nodes))
        numbers: list[int] = np.flatnonzero(self.tree.reached()).tolist()
        return numbers

    def by_node(self, values: list[Any]) -> dict[Node, Any]:
        nodes = self.layout.nodes
        if isinstance(reached := self.reached(), range):
            return _kernels.zip_dict(nodes if isinstance(nodes, list) else list(nodes), values)
        return {nodes[number]: values[number] for number in reached}

    def distances(self, to_root: bool = False) -> dict[Node, Number]:
        array: NDArray[Any] = self.tree.distances_to_root() if to_root else self.tree.distances()
        values = array.tolist()
        values[self.root] = 0  # An int whatever the weights, as in NetworkX.
        return self.by_node(values)

    def paths(self, to_root: bool = False) -> dict[Node, Path]:
        order, parent, _ = self.tree.forest
        nodes = self.layout.nodes
        paths: list[Path] = [[]] * (len(nodes) + 1)  # The last stands at the root's parent, NONE.
        for node, before in zip(order.tolist(), parent[order].tolist(), strict=True):
            step = [nodes[node]]
            paths[node] = step + paths[before] if to_root else paths[before] + step
        return self.by_node(paths[:NONE])

    def parents(self) -> dict[Node, Node | None]:
        names = [*self.layout.nodes, None]
        return self.by_node([names[before] for before in self.tree.forest.parent.tolist()])

    def ties(self, job: Job) -> Ties:
        return Ties(self.tree, job, parallel=False)


def answer_from(job: Job, G: Any, source: Node, weight: Any, reverse: bool = False) -> Answer:
    """Read and solve only what `source` reaches, or with `reverse` what reaches it."""
    require(G, source, "Target" if reverse else "Source")
    if isinstance(G, PreparedGraph):
        snapshot = read_all(G, weight)
        if reverse and G.is_directed():
            snapshot = snapshot.reverse()
        reach = snapshot.reach(snapshot.layout.numbers([source]))
    else:
        reach = Reach(read_networkx(G, weight, [source], reverse), _FIRST)
    return Answer(reach.snapshot.layout, reach.tree(job))


def answers(job: Job, snapshot: Snapshot, lazy: bool = True) -> Iterator[tuple[Node, Answer]]:
    """Each node's answer in turn. If `lazy`, a negative cycle waits for a node that reaches it."""
    layout = snapshot.layout
    try:
        pairs = AllPairs(snapshot.tree(layout.graph.all_nodes(), job), job, len(layout.nodes))
    except NegativeCycleError:
        if not lazy:
            raise
        pairs = None
    for number, node in enumerate(layout.nodes):
        tree = snapshot.tree(indices([number]), job) if pairs is None else pairs.tree(number)
        yield node, Answer(layout, tree)
