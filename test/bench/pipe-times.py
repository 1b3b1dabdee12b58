"""Times the Python package. Reads the command that starts Gluepad, and prints the best times in milliseconds."""

import json
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np

import gluepad

# As the package must, it takes in the whole array before it answers.
ECHO = """
import sys
while data := sys.stdin.buffer.read(80_000_000):
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()
"""


def best_by_turns(runs: int, *jobs: Callable[[], object]) -> list[float]:
    def timed(job: Callable[[], object]) -> float:
        start = time.perf_counter()
        job()
        return 1000 * (time.perf_counter() - start)

    return [min(times) for times in zip(*([timed(job) for job in jobs] for _ in range(runs)), strict=True)]


array = np.random.default_rng(1).random((4000, 2500))
with (
    gluepad.Sandbox(command=json.load(sys.stdin), memory_mb=1024) as sandbox,
    subprocess.Popen([sys.executable, "-c", ECHO], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as echo,
):

    def through_bare_pipe() -> np.ndarray:
        back = np.empty_like(array)
        echo.stdin.write(array)
        echo.stdin.flush()
        echo.stdout.readinto(back)
        return back

    (trivial,) = best_by_turns(5000, lambda: sandbox.evaluate("1"))
    assert np.array_equal(sandbox.evaluate("A", A=array), through_bare_pipe())
    ours, bare = best_by_turns(8, lambda: sandbox.evaluate("A", A=array), through_bare_pipe)
print(json.dumps({"trivial": trivial, "array": ours, "bare": bare}))
