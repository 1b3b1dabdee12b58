"""Times kernels from a slider's message to the new picture. Reads {name: {spec, code}}; prints milliseconds."""

import base64
import json
import struct
import subprocess
import sys
import time
from statistics import median
from typing import Any

from jupyter_client import BlockingKernelClient, KernelManager
from jupyter_client.kernelspec import KernelSpec

MOVES = 60
# Any: messages are JSON of many shapes.
Json = dict[str, Any]


def states_after(client: BlockingKernelClient, request: str, key: str) -> tuple[str, Json]:
    """The first comm to give a state with this key because of the request, and that state."""
    while True:
        message = client.get_iopub_msg(timeout=30)
        content = message["content"]
        assert message["msg_type"] != "error", content
        if message["parent_header"].get("msg_id") == request and key in content.get("data", {}).get("state", {}):
            return content["comm_id"], content["data"]["state"]


def move(client: BlockingKernelClient, slider: str, value: float) -> float:
    data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
    message = client.session.msg("comm_msg", {"comm_id": slider, "data": data})
    start = time.perf_counter()
    client.shell_channel.send(message)
    _, state = states_after(client, message["header"]["msg_id"], "outputs")
    elapsed = time.perf_counter() - start
    assert struct.unpack(">II", base64.b64decode(state["outputs"][0]["data"]["image/png"])[16:24]) == (640, 480)
    # A hand moves a slider no faster than the page is drawn.
    time.sleep(1 / 60)
    return 1000 * elapsed


def main() -> None:
    kernels = json.load(sys.stdin)
    managers, sliders = [], {}
    try:
        for name, kernel in kernels.items():
            manager = KernelManager()
            manager._kernel_spec = KernelSpec(resource_dir=".", **kernel["spec"])
            manager.start_kernel(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            managers.append(manager)
            client = manager.client()
            client.start_channels()
            client.wait_for_ready(timeout=30)
            sliders[name] = client, states_after(client, client.execute(kernel["code"]), "value")[0]
        # In turns, so that a busy spell of the machine hits all alike.
        rounds = [{name: move(*slider, 1 + i % 9 / 2) for name, slider in sliders.items()} for i in range(MOVES)]
    finally:
        for manager in managers:
            manager.shutdown_kernel(now=True)
    print(json.dumps({name: median(times[name] for times in rounds) for name in kernels}))


main()
