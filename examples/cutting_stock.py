"""Cutting stock by column generation: add one column, re-solve warm, repeat.

Rolls of one width are cut into ordered widths. A column is a way to cut a roll. The duals price
each width, and a knapsack finds the cut that is worth most at those prices.
"""

import numpy as np

import pariss

ROLL = 560
WIDTHS = np.array([138, 152, 171, 193, 205, 214, 88, 61])
ORDERS = np.array([22, 25, 12, 18, 20, 16, 40, 35])


def best_cut(prices):
    """Return how many pieces of each width make the most valuable roll."""
    best = np.zeros((ROLL + 1, len(WIDTHS)))  # best[w] is the best cut of a roll of width w
    for room in range(1, ROLL + 1):
        fitting = np.flatnonzero(room >= WIDTHS)
        if fitting.size:
            rest = best[room - WIDTHS[fitting]]
            choice = np.argmax(rest @ prices + prices[fitting])
            best[room] = rest[choice]
            best[room, fitting[choice]] += 1
    return best[ROLL]


cuts = list(np.diag(ROLL // WIDTHS))
model = pariss.Model(np.column_stack(cuts), np.ones(len(cuts)), row_lower=ORDERS, row_upper=np.inf)
while True:
    result = model.solve()
    print(f"{len(cuts):3} cuts: {result.fun:.3f} rolls after {result.iterations} iterations")
    cut = best_cut(result.duals)
    if cut @ result.duals <= 1 + 1e-6:  # no cut is worth more than the roll it uses
        break
    cuts.append(cut)
    model.add_cols(cut[:, None], [1.0])

print(f"No plan needs fewer than {result.fun:.3f} rolls. Rounding up:")
for cut, rolls in zip(cuts, np.ceil(result.x - 1e-9), strict=True):
    if rolls:
        print(f"  {rolls:3.0f} × {np.repeat(WIDTHS, cut.astype(int))}")
