"""The record of calls behind `python -m nx_negsssp --report`."""

from collections import Counter
from dataclasses import dataclass


@dataclass(slots=True)
class Record:
    """One call that a front end took."""

    function: str
    engine: str = "-"
    rounds: int = 0
    edges_scanned: int = 0
    seconds: float = 0.0
    handed_back: bool = False


#: While this is a list, every call is recorded in it.
records: list[Record] | None = None
#: The calls that their own library answered, by function, "left" or "handed back", and reason.
declined: Counter[tuple[str, str, str]] = Counter()


def decline(function: str, how: str, reason: str) -> None:
    if records is not None:
        declined[function, how, reason] += 1
