"""The solver of a prepared graph."""

from collections.abc import Iterator

from .._graphs.types import Node
from .._kernels import CannotAnswer
from . import cache
from .general import GeneralSolver
from .interface import PathTree, Route, Wanted
from .remembered import prepared_path
from .searcher import for_all_pairs


class PreparedSolver(GeneralSolver):
    """A prepared graph gets a searcher once paths to single targets have paid for one."""

    __slots__ = ()

    def path(self, target: Node, *, distance: bool = True) -> Route | None:
        graph, weight, job, sources, reverse = self.scope
        if reverse or sources is None or len(sources) != 1 or not job.remember:
            return super().path(target, distance=distance)
        whole = graph._under(weight)  # type: ignore[union-attr]
        try:
            return cache.ask_prepared(
                whole,
                lambda searcher: prepared_path(
                    searcher, self.scope, whole.naming, target, distance=distance
                ),
                job,
            )
        except CannotAnswer:
            pass
        tree = self._solve()
        cache.prepared_cache_of(whole).pay(nodes=len(tree.forest.order), edges=0)
        return self._route(self.part.graph.naming, tree, target, distance=distance)

    def trees(self, wanted: Wanted, *, lazy: bool) -> Iterator[tuple[Node, PathTree]]:
        return for_all_pairs(self.scope, self.part, wanted).trees(wanted, lazy=lazy)
