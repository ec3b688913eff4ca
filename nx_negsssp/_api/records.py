"""The record of calls behind `python -m nx_negsssp --report`."""

from collections import defaultdict
from dataclasses import dataclass


@dataclass
class Record:
    """One call that a front end took."""

    function: str
    engine: str = "-"
    seconds: float = 0.0


#: While this is a list, every call is recorded in it.
records: list[Record] | None = None


def table() -> str:
    if not records:
        return "nx-negsssp took no calls."
    seconds = defaultdict(list)
    for record in records:
        seconds[record.function, record.engine].append(record.seconds)
    width = max(len(function) for function, _ in seconds)
    lines = [f"{'function':<{width}}  engine       calls    seconds"]
    lines += [
        f"{function:<{width}}  {engine:<8}  {len(times):>8}  {sum(times):>9.4f}"
        for (function, engine), times in sorted(seconds.items())
    ]
    return "\n".join(["Calls taken by nx-negsssp", *lines])
