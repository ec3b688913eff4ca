"""The tables that `--report` prints."""

from collections import Counter, defaultdict

from .._calls import records

#: Reasons name edges and values, so they can be countless. So many are shown for one function.
_MAX_REASONS = 3


def report() -> str:
    return "\n".join([*_taken(), *_declined()])


def _taken() -> list[str]:
    groups = defaultdict(list)
    for record in records.records or ():
        if not record.handed_back:
            groups[record.function, record.engine].append(record)
    if not groups:
        return ["nx-negsssp took no calls."]
    width = max(len(function) for function, _ in groups)
    lines = ["Calls taken by nx-negsssp", f"{'function':<{width}}  engine       calls    seconds"]
    notes = []
    for (function, engine), calls in sorted(groups.items()):
        seconds = sum(call.seconds for call in calls)
        lines.append(f"{function:<{width}}  {engine:<8}  {len(calls):>8}  {seconds:>9.4f}")
        if engine == "shortcut":
            notes.append(
                f"{function}: the shortcut engine ran {sum(call.rounds for call in calls)} rounds, "
                f"and answered {sum(not call.rounds for call in calls)} of its calls without one."
            )
    return lines + notes


def _declined() -> list[str]:
    shown: Counter[tuple[str, str, str]] = Counter()
    reasons: Counter[tuple[str, str]] = Counter()
    for (function, how, reason), count in records.declined.most_common():
        reasons[function, how] += 1
        known = reasons[function, how] <= _MAX_REASONS
        shown[function, how, " ".join(reason.split()) if known else "other reasons"] += count
    if not shown:
        return []
    width = max(len(function) for function, _, _ in shown)
    rows = [
        f"{function:<{width}}  {how:<11}  {count:>8}  {reason}"
        for (function, how, reason), count in sorted(shown.items())
    ]
    head = f"{'function':<{width}}  how             calls  reason"
    return ["", "Calls answered by their own library", head, *rows]
