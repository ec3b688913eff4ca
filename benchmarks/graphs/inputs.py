"""One graph in the form that each library takes."""

from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

import igraph as ig
import networkx as nx
import numpy as np
from scipy import sparse

import nx_negsssp as ns

from .families import generate
from .instance import Instance, assemble

#: In quotes, since `compare` runs this on commits that do not export the class.
Prepared: TypeAlias = "ns.PreparedGraph"


def triples(graph: Instance) -> Iterator[tuple[int, int, float]]:
    """Each edge's tail, head and weight, as Python's own numbers."""
    return zip(graph.tails.tolist(), graph.heads.tolist(), graph.weights.tolist(), strict=True)


def to_prepared(graph: Instance) -> Prepared:
    return ns.from_edges(graph.tails, graph.heads, graph.weights, graph.num_nodes)


def to_networkx(graph: Instance) -> nx.DiGraph:
    G = nx.DiGraph()
    G.add_nodes_from(range(graph.num_nodes))
    G.add_weighted_edges_from(triples(graph))
    return G


def to_igraph(graph: Instance) -> ig.Graph:
    ends = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
    built = ig.Graph(graph.num_nodes, list(ends), directed=True)
    built.es["weight"] = graph.weights.tolist()
    return built


def to_scipy(graph: Instance) -> sparse.csr_array:
    ends = (graph.tails.astype(np.int32), graph.heads.astype(np.int32))
    return sparse.csr_array((graph.weights.astype(float), ends), shape=(graph.num_nodes,) * 2)


def to_system(graph: Instance) -> "ns.Constraints":
    """A constraint for each edge, added one by one and labelled by its position."""
    system = ns.Constraints()
    for label, (u, v, weight) in enumerate(triples(graph)):
        system.add(u, v, at_most=weight, label=label)
    return system


class Inputs:
    """A graph, with a source and a target. Each library's form is built when first asked for."""

    def __init__(self, arrays: Instance) -> None:
        self.arrays = arrays
        self.source = 0
        self.target = arrays.num_nodes - 1

    @classmethod
    def of_family(cls, name: str, size: int) -> "Inputs":
        return cls(generate(name, size))

    @cached_property
    def networkx(self) -> nx.DiGraph:
        return to_networkx(self.arrays)

    @cached_property
    def igraph(self) -> ig.Graph:
        return to_igraph(self.arrays)

    @cached_property
    def scipy(self) -> sparse.csr_array:
        return to_scipy(self.arrays)

    @cached_property
    def system(self) -> "ns.Constraints":
        return to_system(self.arrays)

    def prepared(self) -> Prepared:
        """A new prepared graph, which has kept nothing from an earlier query."""
        return to_prepared(self.arrays)

    @cached_property
    def nonnegative(self) -> "Inputs":
        """The graph under its reduced costs plus one, for functions that refuse negative ones."""
        graph = self.arrays
        potential = ns.potential(self.prepared())
        reduced = graph.weights + potential[graph.tails] - potential[graph.heads]
        return Inputs(graph._replace(weights=reduced + 1))

    @cached_property
    def negated(self) -> "Inputs":
        return Inputs(self.arrays._replace(weights=-self.arrays.weights))

    @cached_property
    def with_cycle(self) -> "Inputs":
        """The graph with a negative cycle: the path to the target, and an edge back."""
        graph = self.arrays
        distance = ns.shortest_paths(self.prepared(), self.source).distances[self.target]
        back = (self.target, self.source, -distance - 1)
        return Inputs(assemble(graph.num_nodes, back, (graph.tails, graph.heads, graph.weights)))
