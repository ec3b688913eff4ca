"""Earliest and latest start times under least and greatest time lags, and a deadline that fails."""

import nx_negsssp as ns

# (a, b, least days from a's start to b's, most days or None)
LAGS = [
    ("start", "dig", 0, None),
    ("start", "order steel", 0, None),
    ("dig", "pour", 3, 5),  # The pit must not stand open for long.
    ("order steel", "pour", 9, None),
    ("pour", "frame", 7, None),
    ("frame", "end", 6, None),
]

plan = ns.Constraints()
for a, b, least, most in LAGS:
    plan.add(a, b, at_least=least, at_most=most, label=f"{a} to {b}")
plan.add("start", "end", at_most=24, label="deadline")

for task, (earliest, latest) in plan.windows("start").items():
    print(f"{task}: day {earliest} to {latest}")

try:
    plan.add("start", "end", at_most=20, label="early opening")
except ns.NegativeCycleError as conflict:
    print(conflict)
