"""Pollaczek-Khinchine by FFT for Lomax(2.5, 1.5) claims at loading 0.1. Prints {"ms": [...], "values": [...]}."""
import json
import time

import numpy as np

SIZE = 2**17
# Only the first half of the lattice is read, so damping can hide what wraps around without magnifying rounding.
KEPT = SIZE // 2
DAMPING = 18 / SIZE
RHO = 1 / 1.1


def curve(surplus):
    step = surplus[-1] / (KEPT - 1)
    index = np.arange(KEPT)
    middles = (index + 0.5) * step
    ratio = 1.5 / (1.5 + middles)
    heights = -np.diff(ratio * np.sqrt(ratio), prepend=1.0)
    damp = np.exp(-DAMPING * index)
    worst = np.fft.irfft((1 - RHO) / (1 - RHO * np.fft.rfft(heights * damp, SIZE)), SIZE)[:KEPT] / damp
    values = np.interp(surplus, middles, 1 - np.cumsum(worst))
    values[surplus == 0] = RHO
    return values


surplus = np.linspace(0, 100, 1000)
ms = []
for _ in range(121):
    start = time.perf_counter()
    values = curve(surplus)
    ms.append(1000 * (time.perf_counter() - start))
print(json.dumps({"ms": ms[20:], "values": values.tolist()}))
