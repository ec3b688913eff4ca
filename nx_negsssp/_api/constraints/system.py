"""An incremental system of difference constraints."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable
from contextlib import AbstractContextManager
from operator import attrgetter
from typing import Any

from ..._calls.calls import make_job
from ..._graphs.display import brief, counted
from ..._graphs.lookalikes import node_like
from ...core.incremental.distances import Distances
from ...core.incremental.feasible_graph import Edge
from ...core.numbers.kind import Weight
from .constraint import Constraint, read_constraint, require_hashable
from .store import Store
from .transaction import Transaction

#: `repr` shows so many variables.
_MOST_SHOWN = 5


class Constraints:
    """Difference constraints that can always all be met: a simple temporal network.

    Each constraint bounds the difference of two variables, such as the time from one event to
    another. One that would conflict with the others is refused, with the reason.

    A variable is any hashable value, and exists while some constraint names it. A bound is any
    number that can be a weight, or a duration. Exact types give exact answers of that type, and
    floats have the usual slack. A call that raises, even on Ctrl-C, changes nothing.

    ``len(system)`` counts the constraints. `copy.copy` and `pickle` give an independent system
    with the same constraints and labels, and no open transaction. Threads that share a system
    must hold a lock around each call.

    Examples
    --------
    >>> import nx_negsssp as ns
    >>> system = ns.Constraints()
    >>> system.add("dig", "pour", at_least=3, at_most=5, label="open pit")
    'open pit'
    >>> system.add("pour", "frame", at_least=7, label="cure")
    'cure'
    >>> system
    <2 constraints on 3 variables: 'dig', 'pour', 'frame'>
    >>> system.bounds("dig", "frame")
    (10, inf)
    >>> try:
    ...     system.add("dig", "frame", at_most=8, label="deadline")
    ... except ns.NegativeCycleError as conflict:
    ...     print(conflict)
    Constraint 'deadline' conflicts with 2 others, by 2:
      'deadline': 'frame' is at most 8 after 'dig'
      'open pit': 'pour' is at least 3 after 'dig'
      'cure': 'frame' is at least 7 after 'pour'
    """

    def __init__(self) -> None:
        self._store = Store()
        self._last_rank = 0

    def __len__(self) -> int:
        return len(self._store.current())

    def __repr__(self) -> str:
        variables = self._variables()
        shown = [brief(variable) for variable in itertools.islice(variables, _MOST_SHOWN)]
        if len(variables) > _MOST_SHOWN:
            shown.append("...")
        summary = f"{counted(len(self), 'constraint')} on {counted(len(variables), 'variable')}"
        return f"<{summary}: {', '.join(shown)}>" if shown else f"<{summary}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_store": self._in_order()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _store=Store(state["_store"]))

    def add(
        self,
        u: Hashable,
        v: Hashable,
        *,
        at_least: Weight | None = None,
        at_most: Weight | None = None,
        label: Hashable | None = None,
    ) -> Hashable:
        """Require that ``at_least <= x[v] - x[u] <= at_most``.

        It reads only the constraints near the variables that have to move.

        Parameters
        ----------
        u, v : hashable
            The variables. Any number of constraints may join the same two.
        at_least, at_most : number or duration, optional
            The bounds, which may be negative. To leave a side open, omit it or give an infinity.
        label : hashable, optional
            Its name, for `remove` and in conflicts. By default one is made up, such as ``'#3'``.

        Returns
        -------
        hashable
            The label.

        Raises
        ------
        NegativeCycleError
            If it conflicts. The error's ``edges`` are the labels of constraints that cannot all
            hold, with the new one first, and ``cycle`` has their variables. Both go back in time
            where the message goes forward. ``-weight`` is how far they miss.
            This is the worst conflict, so the bound would fit if it gave way so far.
        ValueError
            If the label is in use, or a bound is NaN or the wrong infinity.
        TypeError
            If there is no bound, or one is no number, or is of a type that cannot be added to the
            system's other bounds. Also if a variable or the label is not hashable.

        Warns
        -----
        UserWarning
            If a new variable is blank, or looks like another, as ``"Pour "`` does ``"pour"``.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints()
        >>> system.add("pour", "frame", at_least=7)
        '#1'
        >>> try:
        ...     system.add("pour", "frame", at_most=4, label="rush")
        ... except ns.NegativeCycleError as conflict:
        ...     print(conflict.edges, conflict.weight)
        ['rush', '#1'] -3
        """
        require_hashable(u, v, label)
        by_label = self._store.current()
        last_rank = self._last_rank
        rank = last_rank + 1
        if label is None:
            while (label := f"#{rank}") in by_label:
                rank += 1
        elif label in by_label:
            raise ValueError(f"the label {label!r} is in use: remove that constraint first")
        constraint = read_constraint(label, u, v, at_least=at_least, at_most=at_most, rank=rank)
        try:
            self._last_rank = rank
            self._store.add(constraint)
            return label
        except BaseException:
            self._store.force(constraint, present=False)
            self._last_rank = last_rank
            raise

    def remove(self, label: Hashable) -> None:
        """Drop a constraint, and any variable that no other constraint names.

        Parameters
        ----------
        label : hashable
            What `add` returned. It may then be used again.

        Raises
        ------
        KeyError
            If no constraint has this label.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints()
        >>> cure = system.add("pour", "frame", at_least=7)
        >>> rush = system.add("pour", "frame", at_most=8)
        >>> system.remove(rush)
        >>> system.bounds("pour", "frame")
        (7, inf)
        """
        require_hashable(label)
        constraint = self._store.current().get(label)
        if constraint is None:
            raise KeyError(f"no constraint has the label {label!r}")
        try:
            return self._store.remove(constraint)
        except BaseException:
            self._store.force(constraint, present=True)
            raise

    def transaction(self) -> AbstractContextManager[None]:
        """A block whose adds and removes are all undone if an exception leaves it.

        Transactions nest: an outer one that fails also undoes the inner ones that succeeded.

        Returns
        -------
        context manager
            For a ``with`` statement. It lets the exception through.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints()
        >>> cure = system.add("pour", "frame", at_least=7)
        >>> try:
        ...     with system.transaction():
        ...         after = system.add("frame", "roof", at_least=2)
        ...         deadline = system.add("pour", "roof", at_most=8)
        ... except ns.NegativeCycleError:
        ...     print(system)
        <1 constraint on 2 variables: 'pour', 'frame'>
        """
        return Transaction(self._store)

    def bounds(self, u: Hashable, v: Hashable) -> tuple[Weight, Weight]:
        """The least and the greatest that ``x[v] - x[u]`` can be, under all the constraints.

        It searches outward from `u` until it meets `v`. For many variables, `windows` is quicker.

        Parameters
        ----------
        u, v : hashable
            Two variables of the system.

        Returns
        -------
        tuple
            ``(least, greatest)``, with ``-math.inf`` or ``math.inf`` on a side that is open.

        Raises
        ------
        ValueError
            If no constraint names one of them.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints()
        >>> pit = system.add("dig", "pour", at_least=3, at_most=5)
        >>> cure = system.add("pour", "frame", at_least=7, at_most=9)
        >>> system.bounds("dig", "frame"), system.bounds("frame", "dig")
        ((10, 14), (-14, -10))
        """
        self._require_variable(u)
        self._require_variable(v)
        nearby = self._store.checker().graph().edges_between(u, v)
        return _windows(_distances([u, v], nearby), u)[v]

    def windows(self, origin: Hashable) -> dict[Hashable, tuple[Weight, Weight]]:
        """The earliest and latest value of every variable, counted from one of them.

        Any one variable can take any value in its window. That may narrow the others' windows.

        Parameters
        ----------
        origin : hashable
            The variable that stands for zero, such as the start of a project.

        Returns
        -------
        dict
            ``{v: bounds(origin, v)}``, in the order in which the constraints name the variables.

        Raises
        ------
        ValueError
            If no constraint names the origin.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints()
        >>> pit = system.add("dig", "pour", at_least=3, at_most=5)
        >>> cure = system.add("pour", "frame", at_least=7)
        >>> system.windows("dig")
        {'dig': (0, 0), 'pour': (3, 5), 'frame': (10, inf)}
        """
        self._require_variable(origin)
        return _windows(self._all_distances(), origin)

    def solution(self) -> dict[Hashable, Weight]:
        """Values that meet every constraint: each as small as it can be, with none below zero.

        Adding one number to them all gives another solution. Among floats, a constraint is met to
        within its slack and the rounding of the values.

        Returns
        -------
        dict
            ``{v: value}``, in the order in which the constraints name the variables.

        Examples
        --------
        >>> from datetime import timedelta
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints()
        >>> proof = system.add("knead", "bake", at_least=timedelta(minutes=90))
        >>> warm = system.add("heat oven", "bake", at_most=timedelta(minutes=20))
        >>> for step, time in system.solution().items():
        ...     print(time, step)
        0:00:00 knead
        1:30:00 bake
        1:10:00 heat oven
        """
        return self._all_distances().least_potential() if len(self) else {}

    def _in_order(self) -> list[Constraint]:
        """The constraints as they were added. One that a rollback restored has its old place."""
        return sorted(self._store.current().values(), key=attrgetter("rank"))

    def _variables(self) -> dict[Hashable, None]:
        return {variable: None for each in self._in_order() for variable in (each.u, each.v)}

    def _all_distances(self) -> Distances:
        edges = [bound for each in self._store.current().values() for bound in each.bounds]
        return _distances(self._variables(), edges)

    def _require_variable(self, variable: Hashable) -> None:
        require_hashable(variable)
        self._store.current()
        if variable in self._store.checker().graph().nodes:
            return
        variables = self._variables()  # The checker does not know of one with only open bounds.
        if variable not in variables:
            message = f"no constraint names the variable {variable!r}"
            if (meant := node_like(variable, variables, variables.__contains__)) is not None:
                message += f", but there is {meant!r}"
            raise ValueError(message)


def _distances(variables: Iterable[Hashable], edges: Iterable[Edge]) -> Distances:
    return Distances(variables, edges, make_job("auto", seed=None, rtol=None, atol=None))


def _windows(distances: Distances, origin: Hashable) -> dict[Hashable, tuple[Weight, Weight]]:
    least = distances.negated_to_node(origin)
    greatest = distances.from_node(origin)
    return {variable: _window(least[variable], most) for variable, most in greatest.items()}


def _window(least: Weight, greatest: Weight) -> tuple[Weight, Weight]:
    """Rounding can put two ends that should be equal in the wrong order."""
    if isinstance(least, int | float) and isinstance(greatest, int | float) and least > greatest:
        return least, least
    return least, greatest
