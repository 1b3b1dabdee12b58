"""Loaded into each Dask worker. The first to start on its third file is killed, and leaves a note of its children."""

import os
import signal

import psutil
from distributed import Worker, WorkerPlugin


class Accident(WorkerPlugin):
    begun = 0

    def transition(self, key: str, start: str, finish: str, **details: object) -> None:
        self.begun += finish == "executing"
        if self.begun < 3 or os.path.lexists("killed"):
            return
        try:
            os.symlink(",".join(str(child.pid) for child in psutil.Process().children()), "killed")
        except FileExistsError:
            return
        os.kill(os.getpid(), signal.SIGKILL)


async def dask_setup(worker: Worker) -> None:
    await worker.plugin_add(plugin=Accident(), name="accident")
