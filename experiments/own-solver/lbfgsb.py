"""One run of SciPy's L-BFGS-B on a dense quadratic instance, from a random point."""
import json, sys, time
import numpy as np
from scipy.optimize import minimize

with open(sys.argv[1]) as file:
    problem = json.load(file)
H, h, lower, upper = (np.array(problem[key]) for key in ("hessian", "linear", "lower", "upper"))
start = np.random.default_rng(int(sys.argv[2])).uniform(lower, upper)
trace, began = [], time.perf_counter()
now = lambda x: {"seconds": time.perf_counter() - began, "x": x.tolist()}
result = minimize(lambda x: -(x @ H @ x / 2 + h @ x), start, jac=lambda x: -(H @ x + h), method="L-BFGS-B", bounds=list(zip(lower, upper)), callback=lambda x: trace.append(now(x)))
print(json.dumps({**now(result.x), "trace": trace}))
