"""Value at risk and expected shortfall of a negative binomial total, by FFT.

Usage: aggregate.py RATE CV LEVEL END SIZE, with the claims on standard input. Prints {"ms": [...], "values": [...]}.
Each claim is shared between its two neighbours on a grid of SIZE points up to END, which keeps its mean.
"""
import json
import sys
import time

import numpy as np

rate, cv, level, end = map(float, sys.argv[1:5])
size = int(sys.argv[5])
claims = np.array(sys.stdin.read().split(), dtype=float)


def measures():
    step = end / size
    cells, shares = np.divmod(claims / step, 1)
    cells = cells.astype(int)
    masses = (np.bincount(cells, 1 - shares, size) + np.bincount(cells + 1, shares, size)) / len(claims)
    total = np.fft.irfft((1 - cv**2 * rate * (np.fft.rfft(masses) - 1)) ** (-1 / cv**2), size)
    cdf = np.cumsum(total)
    node = np.searchsorted(cdf, level)
    over = cdf[node] - level
    shortfall = (np.dot(np.arange(node + 1, size), total[node + 1 :]) + node * over) / (1 - level)
    return [step * (node + 0.5 - over / total[node]), step * shortfall]


ms = []
while len(ms) < 7 or (len(ms) < 201 and sum(ms) < 500):
    start = time.perf_counter()
    values = measures()
    ms.append(1000 * (time.perf_counter() - start))
print(json.dumps({"ms": ms[2:], "values": values}))
