"""An incremental system of difference constraints."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from contextlib import AbstractContextManager
from typing import Any, Self

from ..._calls.calls import switch
from ..._graphs.display import brief, counted
from ...core.incremental import distances
from ...core.incremental.row import Conflict
from ...core.numbers.kind import Weight
from .conflict import conflict_error
from .constraint import Constraint, read_rows
from .store import Edit, Store
from .table import Table
from .transaction import Transaction
from .views import ConstraintsView, VariablesView, rows_in_order

#: `repr` shows so many variables.
_MOST_SHOWN = 5


class Constraints:
    """Difference constraints that can always all be met: a simple temporal network.

    Each constraint bounds the difference of two variables, such as the time from one event to
    another. One that would conflict with the others is refused, with the reason.

    A variable is any hashable value, and exists while some constraint names it. A bound is any
    number that can be a weight, or a duration. Exact types give exact answers of that type, and
    floats have the usual slack. A call that raises, even on Ctrl-C, changes nothing.

    ``len(system)`` counts the constraints. A pickle holds what `copy` does. `prepare` gives the
    system's distance graph, so `distance_matrix` of it is the minimal network.

    Threads that share a system must hold a lock around each call, and around the whole of a
    transaction. A call that meets another raises RuntimeError, though ``len`` may answer.

    Parameters
    ----------
    constraints : mapping or iterable, optional
        ``{label: (u, v, at_least, at_most)}``, or such rows without labels. An open side is None.
        They cost one solve in any order, which is quicker than an `add` for each.

    Raises
    ------
    NegativeCycleError
        If the rows conflict. It is the error that `add` gives for the first that does not fit.
    TypeError, ValueError
        If a row does not have those four items, or `add` would refuse one of them.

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

    def __init__(
        self, constraints: Mapping[Any, Iterable[Any]] | Iterable[Iterable[Any]] | None = None
    ) -> None:
        table = Table() if constraints is None else Table.checked(read_rows(constraints))
        self._store = Store(table, last_rank=len(table.rows))

    def __len__(self) -> int:
        return self._store.count()

    def __repr__(self) -> str:
        variables = list(self.variables)
        shown = [brief(variable) for variable in variables[:_MOST_SHOWN]]
        if len(variables) > _MOST_SHOWN:
            shown.append("...")
        summary = f"{counted(len(self), 'constraint')} on {counted(len(variables), 'variable')}"
        return f"<{summary}: {', '.join(shown)}>" if shown else f"<{summary}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_store": (rows_in_order(self._store), self._store.last_rank)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        rows, last_rank = state["_store"]
        vars(self).update(state, _store=Store(Table(rows), last_rank))

    @property
    def constraints(self) -> Mapping[Hashable, Constraint]:
        """A read-only mapping from each label to its `Constraint`, in the order of adding.

        It follows later edits, and ``Constraints(system.constraints)`` is the same system again.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints([("pour", "frame", 7, None)])
        >>> system.constraints
        {'#1': Constraint(u='pour', v='frame', at_least=7, at_most=None)}
        """
        return ConstraintsView(self._store)

    @property
    def variables(self) -> Set[Hashable]:
        """A read-only set of the variables, in the order in which the constraints name them.

        It follows later edits.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints([("pour", "frame", 7, None)])
        >>> list(system.variables), "dig" in system.variables
        (['pour', 'frame'], False)
        """
        return VariablesView(self._store)

    def copy(self) -> Self:
        """An independent system with the same constraints and labels, and no open transaction.

        It copies memory, and solves nothing. `copy.copy` gives the same.

        Returns
        -------
        Constraints
            The copy.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints({"cure": ("pour", "frame", 7, None)})
        >>> winter = system.copy()
        >>> winter.replace("cure", at_least=12)
        >>> system.earliest("frame"), winter.earliest("frame")
        (7, 12)
        """
        twin = object.__new__(type(self))
        twin.__dict__ = self.__dict__.copy()
        twin._store = self._store.alone(self._store.copy)
        return twin

    __copy__ = copy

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
        edits: list[Edit] = []
        try:
            store = self._store
            outcome = store.alone(store.add, edits, label, u, v, at_least, at_most)
            if isinstance(outcome, Conflict):
                raise conflict_error(outcome)  # Each frame that an error passes makes it dearer.
            return outcome
        except BaseException:
            self._store.take_back(edits)
            raise

    def replace(
        self, label: Hashable, *, at_least: Weight | None = None, at_most: Weight | None = None
    ) -> None:
        """Give a constraint new bounds. It keeps its label, its variables and its place.

        Parameters
        ----------
        label : hashable
            What `add` returned.
        at_least, at_most : number or duration, optional
            The bounds, given as to `add`. A side that you omit becomes open.

        Raises
        ------
        NegativeCycleError
            If the new bounds conflict with the other constraints. The old ones then stay.
        KeyError
            If no constraint has this label.
        TypeError, ValueError
            If `add` would refuse the bounds.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints({"cure": ("pour", "frame", 7, 9)})
        >>> system.replace("cure", at_least=3)
        >>> system.bounds("pour", "frame")
        (3, inf)
        """
        edits: list[Edit] = []
        try:
            return self._store.alone(self._store.replace, edits, label, at_least, at_most)
        except BaseException:
            self._store.take_back(edits)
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
        edits: list[Edit] = []
        try:
            return self._store.alone(self._store.remove, edits, label)
        except BaseException:
            self._store.take_back(edits)
            raise

    def remove_variable(self, v: Hashable) -> None:
        """Drop a variable, and every constraint that names it.

        What those implied for the others goes too, and so does any variable that only they named.

        Parameters
        ----------
        v : hashable
            A variable of the system.

        Raises
        ------
        ValueError
            If no constraint names it.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints([("dig", "pour", 3, 5), ("pour", "frame", 7, None)])
        >>> system.remove_variable("dig")
        >>> system
        <1 constraint on 2 variables: 'pour', 'frame'>
        """
        edits: list[Edit] = []
        try:
            return self._store.alone(self._store.remove_variable, edits, v)
        except BaseException:
            self._store.take_back(edits)
            raise

    def transaction(self, *, keep: bool = True) -> AbstractContextManager[None]:
        """A block whose edits are all undone if an exception leaves it.

        Transactions nest, even across threads and tasks: an outer one that is undone also undoes
        the inner ones that were kept.

        Parameters
        ----------
        keep : bool, default True
            With False the block is a trial, and is undone however it ends.

        Returns
        -------
        context manager
            For a ``with`` statement. It lets the exception through.

        Raises
        ------
        RuntimeError
            If two blocks overlap without nesting: one ends while a task, thread or generator has
            another open inside it. Both are then undone.

        Warns
        -----
        UserWarning
            If undoing the block also undoes an edit of a task or thread that lacks its context.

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
        >>> with system.transaction(keep=False):
        ...     system.replace(cure, at_least=12)
        ...     print(system.earliest("frame"))
        12
        >>> system.earliest("frame")
        7
        """
        return Transaction(self._store, keep is True or switch("keep", keep))

    def bounds(self, u: Hashable, v: Hashable) -> tuple[Weight, Weight]:
        """The least and the greatest that ``x[v] - x[u]`` can be, under all the constraints.

        It searches from both until the searches meet. For many variables, `windows` is quicker.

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
        return self._store.alone(self._store.read, distances.bounds, u, v)

    def windows(self, origin: Hashable) -> dict[Hashable, tuple[Weight, Weight]]:
        """The earliest and latest value of every variable, counted from one of them.

        Any one variable can take any value in its window. That may narrow the others' windows.
        Asking again from the same origin repairs the last answer.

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
        return self._store.alone(self._store.read, distances.windows, origin)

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
        return self._store.alone(self._store.read, distances.solution)

    def earliest(self, v: Hashable) -> Weight:
        """One variable's value in `solution`, without the rest.

        It costs only as much as the edits since the last read have changed the solution.

        Parameters
        ----------
        v : hashable
            A variable of the system.

        Returns
        -------
        number or duration
            ``solution()[v]``.

        Raises
        ------
        ValueError
            If no constraint names it.

        Examples
        --------
        >>> import nx_negsssp as ns
        >>> system = ns.Constraints([("dig", "pour", 3, 5), ("pour", "frame", 7, None)])
        >>> system.earliest("frame")
        10
        """
        return self._store.alone(self._store.read, distances.earliest, v)
