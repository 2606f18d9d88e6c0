"""One shipping plan under 1,000 draws of demand: what does it cost, and how often does it fail?"""

import numpy as np
from scipy import sparse

import pariss

DEPOTS, SHOPS, DRAWS = 6, 30, 1000

rng = np.random.default_rng(0)
distance = np.linalg.norm(rng.random((DEPOTS, 1, 2)) - rng.random((SHOPS, 2)), axis=2)
demand = rng.uniform(10, 50, SHOPS)
stock = np.full(DEPOTS, 1.1 * demand.sum() / DEPOTS)

received = sparse.kron(np.ones((1, DEPOTS)), sparse.identity(SHOPS))
sent = sparse.kron(sparse.identity(DEPOTS), np.ones((1, SHOPS)))
model = pariss.Model(
    sparse.vstack([received, sent]),
    distance.ravel(),
    row_lower=np.r_[demand, np.zeros(DEPOTS)],
    row_upper=np.r_[np.full(SHOPS, np.inf), stock],
)

draws = demand * rng.lognormal(0, 0.25, (DRAWS, SHOPS))
scenarios = [{"row_lower": (range(SHOPS), draw)} for draw in draws]
results = pariss.solve_many(model, scenarios, keep=["fun", "duals"])

met = [result for result in results if result.success]
low, median, high = np.percentile([result.fun for result in met], [5, 50, 95])
print(f"Demand is met in {len(met)} of {DRAWS} draws.")
print(f"Cost: median {median:.1f}, and between {low:.1f} and {high:.1f} nine times in ten.")
saving = -np.mean([result.duals[SHOPS:] for result in met], axis=0)
print(f"One more unit of stock saves most at depot {saving.argmax()}: {saving.max():.3f}.")
