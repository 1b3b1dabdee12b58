"""Times kernels through Jupyter's client. Reads {name: kernelspec}, and prints each one's medians in milliseconds."""

import json
import subprocess
import sys
import time
from itertools import pairwise
from statistics import median

from jupyter_client import BlockingKernelClient, KernelManager
from jupyter_client.kernelspec import KernelSpec

LAUNCHES, CELLS = 5, 100


def run_cell(client: BlockingKernelClient, number: int) -> None:
    """From the request until the reply, the result and idle have all come."""
    request = client.execute(f"{number} + 1")
    result, idle = None, False
    while not (result and idle):
        message = client.get_iopub_msg(timeout=30)
        if message["parent_header"].get("msg_id") == request:
            idle = idle or message["content"].get("execution_state") == "idle"
            result = result or message["content"].get("data")
    while client.get_shell_msg(timeout=30)["parent_header"]["msg_id"] != request:
        pass
    assert str(number + 1) in result["text/plain"]


def session(spec: dict[str, object]) -> tuple[float, float]:
    manager = KernelManager()
    manager._kernel_spec = KernelSpec(resource_dir=".", **spec)
    start = time.perf_counter()
    manager.start_kernel(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=30)
        ends = []
        for number in range(CELLS + 1):
            run_cell(client, number)
            ends.append(time.perf_counter())
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    return 1000 * (ends[0] - start), 1000 * median(later - earlier for earlier, later in pairwise(ends))


kernels = json.load(sys.stdin)
# In turns, so that a busy spell of the machine hits all alike.
rounds = [{name: session(spec) for name, spec in kernels.items()} for _ in range(LAUNCHES)]
medians = {name: map(median, zip(*(times[name] for times in rounds), strict=True)) for name in kernels}
print(json.dumps({name: dict(zip(["launch", "roundTrip"], values, strict=True)) for name, values in medians.items()}))
