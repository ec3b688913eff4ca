"""One call's options, checked, and the statistics that it gathers."""

import numbers
from dataclasses import dataclass, field
from typing import NamedTuple

from .failures import refusal
from .numbers.slack import RTOL, Slack
from .threads import thread_count

ALGORITHMS = ("auto", "shortcut", "paper", "scan")
_DEFAULT_SLACK = Slack()


class RoundRecord(NamedTuple):
    """The graph of the paper's algorithm, before its first round or after some round."""

    vertices: int
    edges: int
    negative_vertices: int
    steiner_vertices: int
    #: By the call so far.
    edges_scanned: int
    #: The most negative edges that a shortest path from the source still needs.
    hops: int


@dataclass(slots=True)
class Stats:
    """Who answered, and at what cost."""

    #: "scan" or "shortcut".
    engine: str = "scan"
    #: Edges read by both engines together. The certificate's pass is not counted.
    edges_scanned: int = 0
    #: Rounds of the paper's Shortcut procedure, over all stages and levels of recursion. One that
    #: ends after its reweighting, before it adds a shortcut, does not count.
    rounds: int = 0
    #: Under "paper", a record from before round 1 and one after each round. Otherwise empty.
    trace: tuple[RoundRecord, ...] = field(default=(), repr=False)


class Job:
    """The options that the engines obey in one call, and their statistics."""

    __slots__ = (
        "algorithm",
        "memory_limit",
        "remember",
        "seed",
        "shortcut_only",
        "slack",
        "standing_in",
        "stats",
        "threads",
    )

    def __init__(
        self,
        algorithm: str = "auto",
        seed: int | None = None,
        rtol: float | None = None,
        atol: float | None = None,
        memory_limit: int | None = None,
        threads: int | None = None,
    ) -> None:
        if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
            raise ValueError(f"algorithm must be one of {ALGORITHMS}, not {algorithm!r}")
        self.algorithm = algorithm
        #: Whether the shortcut engine must answer, so that no other way to the answer is taken.
        self.shortcut_only = algorithm in ("shortcut", "paper")
        #: Whether the call was meant for another library, whose answers ours must look like.
        self.standing_in = False
        #: Whether a graph may be remembered from one call to the next.
        self.remember = True
        self.seed = None if seed is None else whole_number("seed", seed, 0)
        self.slack = _DEFAULT_SLACK
        if rtol is not None or atol is not None:
            self.slack = Slack(
                RTOL if rtol is None else _tolerance("rtol", rtol, 1.0),
                0.0 if atol is None else _tolerance("atol", atol, float("inf")),
                default=False,
            )
        self.memory_limit = (
            None if memory_limit is None else whole_number("memory_limit", memory_limit, 1)
        )
        self.stats = Stats("shortcut" if self.shortcut_only else "scan")
        self.threads = None if threads is None else whole_number("threads", threads, 1)

    def thread_count(self) -> int:
        """The most threads that may work at once. It may take a system call, so ask only for
        work that is worth sharing.
        """
        return thread_count(self.threads)


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise refusal(TypeError(f"{name} must be an integer, not {value!r}"))
    if int(value) < least:
        raise refusal(ValueError(f"{name} must be at least {least}, not {value!r}"))
    return int(value)


def _tolerance(name: str, value: object, bound: float) -> float:
    if not isinstance(value, float) and not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if not 0 <= float(value) < bound:
        raise ValueError(f"{name} must be at least 0 and below {bound}, not {value!r}")
    return float(value)
