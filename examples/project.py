"""A project's earliest and latest starts, float and critical path, with a Gantt chart.

python examples/project.py [gantt.png]
"""

import sys

from matplotlib.figure import Figure

import nx_negsssp as ns

# Each task's days, and the tasks that must end before it starts.
TASKS = {
    "survey": (2, []),
    "order steel": (9, []),
    "dig": (4, ["survey"]),
    "pour": (3, ["dig", "order steel"]),
    "drains": (5, ["dig"]),
    "frame": (6, ["pour"]),
    "roof": (4, ["frame"]),
    "wiring": (2, ["frame", "drains"]),
}

# A task's variable is its start, so its duration is the lag to whatever follows it.
plan = ns.Constraints()
for task, (days, needs) in TASKS.items():
    plan.add("start", task, at_least=0)
    plan.add(task, "end", at_least=days)
    for need in needs:
        plan.add(need, task, at_least=TASKS[need][0])

length, _ = plan.bounds("start", "end")
plan.add("start", "end", at_most=length)
windows = plan.windows("start")

figure = Figure(figsize=(7, 3.2), layout="constrained")
axes = figure.subplots()
bars = {}
critical = []
print("task         earliest  latest  float")
for task, (days, _) in TASKS.items():
    earliest, latest = windows[task]
    spare = round(latest - earliest, 9)  # Durations such as 0.7 leave rounding behind.
    if not spare:
        critical.append(task)
    print(f"{task:12} {earliest:8g} {latest:7g} {spare:6g}")
    kind, colour = ("Can slip", "#0072B2") if spare else ("Critical", "#C84B00")
    bars[kind] = axes.barh(task, days, left=earliest, height=0.6, color=colour)
    bars["Float"] = axes.barh(task, spare, left=earliest + days, height=0.2, color="#A9C7DC")

print(f"{length:g} days. Critical:", ", ".join(critical))

axes.invert_yaxis()
axes.set(xlabel="Day", xlim=(0, length), xticks=range(0, int(length) + 1, 2), axisbelow=True)
axes.grid(axis="x", color="#E5E5E5")
axes.spines[["top", "right"]].set_visible(False)
kinds = ["Critical", "Can slip", "Float"]
axes.legend([bars[kind] for kind in kinds], kinds, loc="upper right")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "gantt.png", dpi=130)
