"""A system's distance graph, for `prepare`."""

from ..._graphs.named_graph import NamedGraph
from ..._graphs.naming import Naming
from ...core.graph import group_by_tail
from ...core.incremental.row import edge_list
from ...core.numbers.reading import read_weights
from .system import Constraints
from .views import rows_in_order


def distance_graph(system: Constraints) -> NamedGraph:
    """A node for each variable, and for each bound an edge that is known by its label."""
    rows = rows_in_order(system._store)
    numbers, tails, heads, edges = edge_list(rows)
    labels = [row.label for row in rows for _ in row.edges]
    graph, ids, _ = group_by_tail(len(numbers), tails, heads)
    weights = read_weights([edge.weight for edge in edges], labels.__getitem__)
    naming = Naming(graph, list(numbers), ids=ids, by_id=True, labels=labels)
    return NamedGraph(naming, weights.take(ids))
