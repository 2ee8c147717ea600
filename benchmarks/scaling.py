"""Time and peak memory of a warm `lifeaudit fit`, against a script that does it with SciPy.

./run python benchmarks/scaling.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SIZES = (100, 10_000, 30_000, 100_000)
MODELS = ("weibull", "kumaraswamy(weibull)")
PEER = (
    "import sys, numpy, scipy.stats;scipy.stats.weibull_min.fit(numpy.loadtxt(sys.argv[1]), floc=0)"
)


def measure(*command):
    """Seconds, and peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    print("      n  model                 seconds   MB  times SciPy's Weibull fit")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "values.csv")
        for n in SIZES:
            np.savetxt(path, np.random.default_rng(n).weibull(1.5, n) * 10, "%.8g")
            peer, _ = measure(sys.executable, "-c", PEER, path)
            for model in MODELS:
                command = "lifeaudit", "fit", path, "--model", model, "--json"
                if n == SIZES[0]:
                    measure(*command)  # compiles
                seconds, memory = measure(*command)
                print(f"{n:7}  {model:21} {seconds:7.1f} {memory:4.0f} {seconds / peer:6.1f}")


if __name__ == "__main__":
    main()
