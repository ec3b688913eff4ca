"""Where an electric van can go in a hilly city, and where a limit on total energy misleads.

python examples/van.py [range.png]
"""

import sys

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

import nx_negsssp as ns

SIDE = 121  # Crossings along each side of the city, 100 m apart.
CHARGE, CAPACITY = 1.8, 40.0  # In kWh.
ROLLING, CLIMBING, REGAINED = 0.02, 0.008, 0.6  # kWh a block, kWh a metre, and a share of that.

# A ridge lies east of the depot with a valley behind it, and two hills to the west.
east, north = np.meshgrid(np.linspace(-6, 6, SIDE), np.linspace(-6, 6, SIDE))
height = (
    230 * np.exp(-((east - 1.7) ** 2) / 0.7 - north**2 / 30)
    - 150 * np.exp(-((east - 3.6) ** 2) / 2 - north**2 / 12)
    + 260 * np.exp(-((east + 3) ** 2 + (north - 2) ** 2) / 2)
    + 140 * np.exp(-((east + 2) ** 2 + (north + 3) ** 2) / 3)
)

# Each block is a road both ways. Downhill, it can give back more than it takes.
crossing = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
one_end = np.concatenate([crossing[:, :-1].ravel(), crossing[:-1].ravel()])
other_end = np.concatenate([crossing[:, 1:].ravel(), crossing[1:].ravel()])
tails = np.concatenate([one_end, other_end])
heads = np.concatenate([other_end, one_end])
climb = height.ravel()[heads] - height.ravel()[tails]
energy = ROLLING + CLIMBING * np.where(climb > 0, climb, REGAINED * climb)
city = ns.from_edges(tails, heads, energy)

depot = crossing[SIDE // 2, SIDE // 2]
used = ns.shortest_paths(city, depot, charge=CHARGE, capacity=CAPACITY).distances
in_range = np.isfinite(used)
misleading = (ns.shortest_paths(city, depot).distances <= CHARGE) & ~in_range
print(f"{in_range.sum():,} of {SIDE * SIDE:,} crossings are in range.")
print(
    f"{misleading.sum():,} more take under {CHARGE} kWh in all, but the van would stop on the way."
)

figure = Figure(figsize=(6.4, 5.4), layout="constrained")
axes = figure.subplots()
left = np.ma.masked_invalid(CHARGE - used).reshape(SIDE, SIDE)
shading = axes.pcolormesh(east, north, left, cmap="Blues", vmin=-0.5, vmax=CHARGE)
stranded = np.ma.masked_equal(misleading, False).reshape(SIDE, SIDE)
axes.pcolormesh(east, north, stranded, cmap=ListedColormap(["#F0A070"]))
axes.contour(east, north, height, np.arange(-125, 300, 50), colors="#757575", linewidths=0.5)
(marker,) = axes.plot(0, 0, "o", color="white", markeredgecolor="#222222")
axes.set(xlabel="km east", ylabel="km north", aspect="equal")
figure.colorbar(shading, label="kWh left on arrival", shrink=0.8).ax.set_ylim(0, CHARGE)
key = {
    "Depot": marker,
    "Height, every 50 m": Line2D([], [], color="#757575", linewidth=0.5),
    "Cheap enough, but out of range": Patch(color="#F0A070"),
}
figure.legend(key.values(), key, loc="outside lower center", ncols=3, frameon=False)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "range.png", dpi=110)
