"""pycraf's side of models.py, which runs it in an environment of its own.

python pycraf_profile.py ARRAYS.npz
"""

import sys
import time
from importlib import import_module

import numpy as np


def main() -> None:
    u, pathprof = import_module("astropy.units"), import_module("pycraf.pathprof")
    conversions, given = import_module("pycraf.conversions"), dict(np.load(sys.argv[1]))
    ends = 0 * u.deg, 50 * u.deg, 0 * u.deg, (50 + given["distance_km"][-1] / 111.2) * u.deg
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        losses = pathprof.losses_complete(
            given["freq_ghz"] * u.GHz, 288.15 * u.K, 1013 * u.hPa, *ends, 10 * u.m, 30 * u.m,
            100 * u.m, given["time_pct"] * u.percent, hprof_dists=given["distance_km"] * u.km,
            hprof_heights=given["ground_m"] * u.m, hprof_bearing=0 * u.deg,
            hprof_backbearing=180 * u.deg, delta_N=45 * conversions.dimless / u.km,
            N0=325 * conversions.dimless,
        )  # fmt: skip
        seconds.append(time.perf_counter() - start)
    print(losses["L_b"].size, min(seconds))


if __name__ == "__main__":
    main()
