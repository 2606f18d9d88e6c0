"""Flux variability on a generated metabolic network: two related LPs for each reaction.

In a steady state each metabolite is made as fast as it is used. Find the fastest growth, then the
range of each reaction's rate over all states that reach 90% of it.
"""

import numpy as np
from scipy import sparse

import pariss

METABOLITES, CONVERSIONS, NUTRIENTS = 60, 120, 4

rng = np.random.default_rng(0)
# The first conversions make each metabolite from an earlier one, so that all can be reached.
made = np.r_[NUTRIENTS:METABOLITES, rng.integers(1, METABOLITES, CONVERSIONS - METABOLITES + NUTRIENTS)]
used = rng.integers(made)
identity = sparse.identity(METABOLITES, format="csc")
growth = -identity[:, -8:].sum(axis=1)
network = sparse.hstack([identity[:, made] - identity[:, used], identity[:, :NUTRIENTS], growth])
reactions = network.shape[1]

upper = np.r_[rng.uniform(2, 20, CONVERSIONS), np.full(NUTRIENTS, 10), np.inf]
reversible = np.r_[rng.random(CONVERSIONS) < 0.3, np.zeros(NUTRIENTS + 1, bool)]
model = pariss.Model(
    network,
    np.eye(reactions)[-1],
    row_lower=0,
    row_upper=0,
    col_lower=np.where(reversible, -upper, 0),
    col_upper=upper,
    maximize=True,
)
fastest = model.solve().fun
model.set_col_bounds([reactions - 1], 0.9 * fastest, np.inf)
model.set_costs([reactions - 1], 0)

scenarios = ({"c": {j: sign}} for sign in (1, -1) for j in range(reactions))
results = pariss.solve_many(model, scenarios, keep=["fun"])
extremes = np.reshape([result.fun for result in results], (2, reactions))
highest, lowest = extremes[0], -extremes[1]

print(f"Fastest growth: {fastest:.4f}")
print(f"Blocked reactions: {np.sum((highest < 1e-7) & (lowest > -1e-7))} of {reactions}")
print("Reactions that growth cannot do without:")
for j in np.flatnonzero((lowest > 1e-7) | (highest < -1e-7)):
    print(f"  {j:3}: {lowest[j]:7.3f} to {highest[j]:7.3f}")
