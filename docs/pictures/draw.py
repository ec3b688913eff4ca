"""Draw the manual's diagrams into this folder, or another: python docs/pictures/draw.py [FOLDER]

The paths and cycles that they mark are the library's own answers.
"""

import itertools
import math
import subprocess
import sys
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from sketch import (
    ANSWER,
    BLUE,
    NEGATIVE,
    ORANGE,
    PALE_BLUE,
    PLAIN,
    SOME_PATH,
    Pen,
    Point,
    Sketch,
)

import nx_negsssp as ns

Row = tuple[str, str, float]

TOWNS = {"depot": (0.7, 1.3), "ridge": (3.0, 2.2), "bridge": (3.0, 0.4), "town": (5.3, 1.3)}
ROADS: list[Row] = [
    ("depot", "ridge", 9),
    ("depot", "bridge", 4),
    ("ridge", "bridge", -4),
    ("ridge", "town", -3),
    ("bridge", "town", 3),
]
CURRENCIES = {"USD": (0.7, 2.3), "EUR": (5.3, 2.3), "GBP": (3.0, 0.4)}
RATES: list[Row] = [
    ("USD", "EUR", 0.855),
    ("EUR", "USD", 1.168),
    ("EUR", "GBP", 0.870),
    ("GBP", "USD", 1.352),
    ("GBP", "EUR", 1.151),
]


def table(rows: Sequence[Row]) -> dict[str, Sequence[object]]:
    return dict(zip(("source", "target", "weight"), zip(*rows, strict=True), strict=True))


def graph(
    places: Mapping[str, Point], rows: Sequence[Row], marked: Collection[object], pen: Pen
) -> Sketch:
    """A graph whose rows of these numbers are drawn with the pen."""
    sketch = Sketch(6, 0.5 + max(y for _, y in places.values()))
    for name, at in places.items():
        sketch.node(name, at, width=0.85)
    pairs = {(tail, head) for tail, head, _ in rows}
    for row, (tail, head, weight) in enumerate(rows):
        bend = 0.11 if (head, tail) in pairs else 0
        sketch.edge(tail, head, str(weight), pen if row in marked else PLAIN, bend=bend)
    return sketch


def route() -> Sketch:
    edges = ns.shortest_paths(table(ROADS), "depot").edges("town")
    assert edges is not None
    return graph(TOWNS, ROADS, edges, ANSWER)


def cycle() -> Sketch:
    roads = [*ROADS, ("town", "ridge", 2)]
    found = ns.negative_cycle(table(roads))
    assert found is not None
    return graph(TOWNS, roads, found.edges, NEGATIVE)


def arbitrage() -> Sketch:
    costs = [(sell, buy, -math.log(rate)) for sell, buy, rate in RATES]
    best = next(ns.negative_cycles(table(costs), max_edges=3))
    assert isinstance(best.weight, float)
    sketch = graph(CURRENCIES, RATES, best.edges, NEGATIVE)
    sketch.text((0.2, 0.5), f"gains {math.expm1(-best.weight):.2%}", colour=ORANGE, align="left")
    return sketch


def hop() -> Sketch:
    """A negative vertex, before and after it is split."""
    sketch = Sketch(7, 2.5)
    weights = {"a": -3, "b": -1, "c": 2}
    heights = {"a": 1.75, "b": 1.05, "c": 0.35}
    least = min(weights.values())

    sketch.text((1.35, 2.25), "A negative vertex")
    sketch.node("r", (0.45, 1.05), "$r$")
    for head, weight in weights.items():
        sketch.node(head, (2.25, heights[head]), f"${head}$")
        sketch.edge("r", head, str(weight), NEGATIVE if weight < 0 else PLAIN)

    sketch.text((5.0, 2.25), "The same paths, with one negative edge")
    sketch.node("r", (3.4, 1.05), "$r$")
    sketch.node("bar", (4.85, 1.05), r"$\bar r$")
    sketch.edge("r", "bar", str(least), NEGATIVE)
    sketch.text((4.12, 0.7), "a hop", colour=ORANGE)
    for head, weight in weights.items():
        sketch.node(head, (6.55, heights[head]), f"${head}$")
        sketch.edge("bar", head, str(weight - least))
    return sketch


def three_hops(sketch: Sketch, y: float, title: str, radius: tuple[float, float]) -> None:
    """A path through the hops of u, r and v. The radius of r spans these two x."""
    sketch.text((0.15, y + 0.5), title, align="left")
    sketch.box((sum(radius) / 2, y), radius[1] - radius[0], 0.6, fill=PALE_BLUE)
    for name, x in (("u", 0.4), ("r", 3.05), ("v", 5.7)):
        sketch.node(name, (x, y), f"${name}$")
        sketch.node(f"{name} bar", (x + 0.9, y), rf"$\bar {name}$")
        sketch.edge(name, f"{name} bar", pen=NEGATIVE)


def one_round() -> Sketch:
    """The three cases in which a round makes two hops of three."""
    sketch = Sketch(7, 5.5)

    three_hops(sketch, 4.75, "Step 5: the hop before lies within the radius", (0.98, 4.5))
    sketch.edge("u bar", "r", pen=SOME_PATH)
    sketch.edge("r bar", "v", pen=SOME_PATH)
    sketch.edge("u", "r bar", pen=ANSWER, bend=0.3)

    three_hops(sketch, 3.2, "Step 6: the hop after does", (2.5, 6.02))
    sketch.edge("u bar", "r", pen=SOME_PATH)
    sketch.edge("r bar", "v", pen=SOME_PATH)
    sketch.edge("r", "v bar", pen=ANSWER, bend=0.3)

    three_hops(
        sketch,
        1.65,
        "Steps 7 to 13: neither does, so a new vertex bypasses the hop of $r$",
        (2.5, 4.5),
    )
    sketch.node("y", (2.1, 1.65), "$y$")
    sketch.node("z", (4.9, 1.65), "$z$")
    for tail, head in (("u bar", "y"), ("y", "r"), ("r bar", "z"), ("z", "v")):
        sketch.edge(tail, head, pen=SOME_PATH)
    sketch.node("bypass", (3.5, 0.9), r"$\tilde r$", colour=BLUE)
    sketch.edge("y", "bypass", pen=ANSWER, bend=0.2)
    sketch.edge("bypass", "z", pen=ANSWER, bend=0.2)

    key = (
        ("hop", 0.15, NEGATIVE),
        ("path with no hop", 1.35, SOME_PATH),
        ("shortcut", 3.6, ANSWER),
    )
    for words, x, pen in key:
        sketch.node("tail", (x, 0.25), "", width=0.01, colour="white")
        sketch.node("head", (x + 0.55, 0.25), "", width=0.01, colour="white")
        sketch.edge("tail", "head", pen=pen)
        sketch.text((x + 0.6, 0.25), words, align="left")
    sketch.box((5.4, 0.25), 0.45, 0.26, fill=PALE_BLUE)
    sketch.text((5.7, 0.25), "radius of $r$", align="left")
    return sketch


def ratchet() -> Sketch:
    """The first links of the benchmarks' ratchet, with each link's three twins drawn as one."""
    sketch = Sketch(7, 4.1)
    links = range(3)
    sketch.node("source", (0.55, 2.0), width=0.8)
    sketch.node("hub", (4.0, 3.6), width=0.8)
    for i in links:
        x = 1.65 + 1.85 * i
        sketch.node(f"r{i}", (x, 2.0), f"$r_{i}$")
        sketch.node(f"x{i}", (x + 0.925, 2.0), f"$x_{i}$")
        sketch.node(f"d{i}", (x + 0.925, 1.05), f"$d_{i}$")
    sketch.text((6.8, 2.0), "\N{HORIZONTAL ELLIPSIS}")
    sketch.edge("source", "r0", pen=ANSWER)
    for i in links:
        sketch.edge(f"r{i}", f"x{i}", pen=ANSWER)
        sketch.edge(f"r{i}", f"d{i}", "-1", NEGATIVE)
        sketch.edge(f"x{i}", "hub", f"k - {i}" if i else "k")
        sketch.edge("hub", f"r{i}", pen=SOME_PATH, bend=0.2 if i == 0 else 0)
    for i, following in itertools.pairwise(links):
        sketch.edge(f"x{i}", f"r{following}", pen=ANSWER)
        sketch.edge(f"d{i}", f"r{following}")
    sketch.text((0.15, 3.55), "The hub reaches every\nlink, a little too late", align="left")
    sketch.text((6.85, 3.55), "Each link lowers\nthe hub by 1", align="right")
    sketch.text(
        (0.15, 0.5), "The shortest path: a chain of k links that weigh 0", colour=BLUE, align="left"
    )
    sketch.text(
        (0.15, 0.22), "Detours, which give each link a negative edge", colour=ORANGE, align="left"
    )
    return sketch


#: The pictures that an example draws, each with that example's name.
FROM_EXAMPLES = {"gantt": "project", "range": "van"}
PICTURES = {
    "route": route,
    "cycle": cycle,
    "arbitrage": arbitrage,
    "hop": hop,
    "round": one_round,
    "ratchet": ratchet,
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for name, draw in PICTURES.items():
        draw().save(folder / f"{name}.png")
    for name, example in FROM_EXAMPLES.items():
        script = Path(__file__).parents[2] / "examples" / f"{example}.py"
        command = [sys.executable, str(script), str(folder / f"{name}.png")]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
