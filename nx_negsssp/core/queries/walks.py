"""The lightest walks of at most so many edges. Negative cycles do not keep them from existing."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _kernels
from ..arrays import NONE, Indices, Mask, indices, where
from ..certificate import CertificateError, CycleFound, Forest
from ..failures import reraise_interruption
from ..graph import CsrGraph
from ..job import Job
from ..numbers import wide
from ..solving import solve_tree
from ..tree import Tree
from ..weighted_graph import WeightedGraph

#: Up to so many rounds cost about what one solve does.
FEW_EDGES = 8
#: The most times that distances may fall, over all nodes and rounds. Each is a step to remember.
MAX_STEPS = 2**25
#: The most hop-limited distances that a search for simple paths or cycles holds as its bounds.
MAX_BOUNDS = 2**24


class LastSteps(NamedTuple):
    """Some nodes, each with the node and the edge before it on its route, or NONE."""

    nodes: Indices
    parents: Indices
    edges: Indices


class Walks(NamedTuple):
    """A forest of steps, in which a node can appear many times."""

    steps: Forest
    nodes: Indices  # By step.
    last: Indices  # By node, the step that ends its walk, or NONE.
    values: NDArray[Any]  # By step, the weight so far.

    def reached(self) -> Mask:
        return np.not_equal(self.last, NONE)

    def distances(self) -> NDArray[Any]:
        """Each node's distance. Entries of unreached nodes mean nothing."""
        return self.values[self.last]

    def nodes_to(self, node: int) -> list[int]:
        nodes: list[int] = self.nodes[self.steps.nodes_to(int(self.last[node]))].tolist()
        return nodes

    def edges_to(self, node: int) -> list[int]:
        return self.steps.edges_to(int(self.last[node]))

    def last_steps(self, nodes: Indices) -> LastSteps:
        """How the walk to each of these reached nodes ends."""
        steps = self.last[nodes]
        before = self.steps.parent[steps]
        parents = np.where(before == NONE, before, self.nodes[before])
        return LastSteps(nodes, parents, self.steps.via[steps])


class _UsedSteps(NamedTuple):
    """The steps that some walk uses, as in the first three fields of `Walks`."""

    steps: Forest
    nodes: Indices
    last: Indices


def lightest_routes(
    weighted: WeightedGraph, sources: Indices, max_edges: int, job: Job
) -> Tree | Walks:
    """The lightest walks, as a tree if the limit does not bind. Past FEW_EDGES a tree is tried."""
    if max_edges > FEW_EDGES:
        try:
            tree = solve_tree(weighted, sources, job)
        except CycleFound:
            if max_edges > MAX_STEPS:  # Every round would take a step.
                raise _too_many_steps(max_edges) from None
        else:
            if _fits_within(tree, max_edges):
                return tree
    return lightest_walks(weighted, sources, max_edges, job)


def _fits_within(tree: Tree, max_edges: int) -> bool:
    """Whether no path of the tree has more than `max_edges` edges."""
    order = tree.forest.order
    if max_edges >= len(order) - 1:
        return True
    depths = tree.forest.float_sums(np.ones(tree.weighted.graph.num_edges))
    return bool(depths[order].max() <= max_edges)


def _too_many_steps(max_edges: int) -> MemoryError:
    return MemoryError(
        f"walks of up to {max_edges:,} edges take too much memory here: "
        f"the limit is {MAX_STEPS:,} steps in all; lower max_edges"
    )


def too_many_bounds(sought: str, max_edges: int) -> MemoryError:
    """The error of a search for "paths" or "cycles" that would pass MAX_BOUNDS."""
    return MemoryError(
        f"the search for {sought} of up to {max_edges:,} edges takes too much memory here: "
        f"the limit is {MAX_BOUNDS:,} hop-limited distances; lower max_edges"
    )


def lightest_walks(weighted: WeightedGraph, sources: Indices, max_edges: int, job: Job) -> Walks:
    """The lightest walk to each node, certified. Among ties, the rule for paths holds."""
    graph = weighted.graph
    costs = weighted.ordinal_costs(job, max_edges=max_edges)
    sources = sources[np.sort(np.unique(sources, return_index=True)[1])]
    if (limbs := wide.limbs_for(costs.bits, max_edges)) > costs.limbs:
        costs = costs._replace(values=wide.widened(costs.values, limbs))
    labels = wide.start_labels(graph.num_nodes, costs.limbs, sources)
    try:
        scanned, parents, edges = _kernels.extend_walks(
            *graph, costs.values, labels, sources, max_edges, MAX_STEPS
        )
    except MemoryError as error:
        reraise_interruption(error)
        raise _too_many_steps(max_edges) from None
    job.stats.engine = "hops"
    job.stats.edges_scanned += scanned
    if not _kernels.certify_walks(*graph, costs.values, sources, parents, edges, max_edges):
        raise CertificateError("a set of walks")
    steps, nodes, last = _steps_in_use(graph, sources, parents, edges)
    roots = where(steps.parent == NONE)
    tree = Tree(weighted, roots, steps, job, exact=(costs, steps.path_costs(costs, roots)))
    return Walks(steps, nodes, last, _sums(tree))


def _steps_in_use(
    graph: CsrGraph, sources: Indices, parents: Indices, edges: Indices
) -> _UsedSteps:
    """The steps that lead to some node's last one, renumbered."""
    nodes = np.concatenate([sources, graph.heads[edges[len(sources) :]]])
    numbers = np.arange(len(nodes) + 1, dtype=np.int32)
    last = np.full(graph.num_nodes, NONE, np.int32)
    np.maximum.at(last, nodes, numbers[:-1])
    upward = CsrGraph(np.maximum(numbers - len(sources), 0), parents[len(sources) :])
    used = where(upward.reached_from(last[last != NONE]))
    renumbered = np.full(len(numbers), NONE, np.int32)  # Its last entry turns NONE into NONE.
    renumbered[used] = numbers[: len(used)]
    steps = Forest(indices(np.arange(len(used))), renumbered[parents[used]], edges[used])
    return _UsedSteps(steps, nodes[used], renumbered[last])


def _sums(tree: Tree) -> NDArray[Any]:
    """For each step, the weight of the walk so far."""
    weights = tree.weighted.weights
    if weights.exact and weights.are_floats:
        # A walk of whole floats can pass 2**53 where no path does.
        whole = tree.labels[:, 0] if tree.labels.shape[1] == 1 else wide.unpack(tree.labels)
        return np.array(whole, np.float64)
    return tree.distances()
