"""Designs a linear-phase low-pass filter with the least worst ripple."""

import numpy as np

from denselp import linprog

taps = 30
frequencies = np.pi * np.concatenate([np.linspace(0, 0.3, 300), np.linspace(0.4, 1, 600)])
wanted = (frequencies < 0.35 * np.pi).astype(float)
response = np.cos(np.outer(frequencies, np.arange(taps)))

# The variables are the taps and then the ripple.
ripple = -np.ones((len(frequencies), 1))
result = linprog(
    np.append(np.zeros(taps), 1),
    A_ub=np.block([[response, ripple], [-response, ripple]]),
    b_ub=np.concatenate([wanted, -wanted]),
    bounds=(None, None),
)
extremes = np.count_nonzero(result.ineqlin.marginals)
print(f"the ripple is {20 * np.log10(result.fun):.1f} dB, reached at {extremes} frequencies")
assert extremes == taps + 1  # Chebyshev's alternation
