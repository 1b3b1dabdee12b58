"""The `gluepad pipe` process, and frames to and from it."""

import io
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from types import FrameType
from typing import NoReturn, cast

import numpy as np

from ._errors import SandboxError
from ._values import Bytes, Json

# The number is the protocol's version.
GREETING = b"gluepad pipe 1\n"
PIPE_BYTES = 2**20
# Any pipe takes this much whole or not at all.
ATOMIC_BYTES = 512
PATIENCE_SECONDS = 5

_children: "weakref.WeakSet[Child]" = weakref.WeakSet()


class Child:
    """The process ends when its input does, so also when this one is killed."""

    def __init__(self, command: Sequence[str]) -> None:
        program = shutil.which(command[0]) if command else None
        if program is None:
            raise SandboxError(
                f"The command {' '.join(command)!r} was not found. It comes with the npm package gluepad: put it on "
                "the PATH, or pass command=['node', 'PATH/dist/cli.cjs']"
            )
        # In a group of its own, it does not get the terminal's Ctrl-C.
        self._process = subprocess.Popen(
            [program, *command[1:], "pipe"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._input = cast(io.FileIO, self._process.stdin)
        self._output = io.BufferedReader(cast(io.FileIO, self._process.stdout))
        self._end = weakref.finalize(self, _end, self._process)
        self.ending: str | None = None
        _children.add(self)
        _widen(self._input.fileno(), self._output.fileno())

    def expect_greeting(self) -> None:
        greeting = self._output.readline(100)
        if greeting != GREETING:
            answer = f"answered {greeting!r}" if greeting else f"ended with status {self._process.wait()}"
            self.fail(f"The command {answer}, and not with {GREETING!r}. Is it Gluepad, of this package's version?")

    def send(self, message: Json, buffers: Sequence[Bytes] = ()) -> None:
        head = json.dumps([message, [buffer.size for buffer in buffers]]).encode()
        head = len(head).to_bytes(4, "little") + head
        if not buffers and len(head) <= ATOMIC_BYTES:
            try:
                self._input.write(head)
            except BrokenPipeError:
                self._report_death()
            return
        with self._whole_frame():
            for rest in (memoryview(head), *(buffer.data for buffer in buffers)):
                while rest:
                    rest = rest[self._input.write(rest) :]

    def receive(self) -> tuple[Json, list[Bytes]]:
        # Ctrl-C can end this wait, since it takes nothing from the pipe.
        arrived = self._output.peek(1)
        end = 4 + int.from_bytes(arrived[:4], "little")
        # A frame that is all there and lists no buffers is taken in one step, which needs no guard.
        if end <= len(arrived) and arrived.endswith(b",[]]", 4, end):
            return json.loads(self._output.read(end)[4:].decode())[0], []
        with self._whole_frame():
            message, sizes = json.loads(self._read(int.from_bytes(self._read(4), "little")))
            buffers = [np.empty(size, np.uint8) for size in sizes]
            for buffer in buffers:
                if self._output.readinto(buffer.data) < buffer.size:
                    raise EOFError
        return message, buffers

    def close(self, reason: str = "The sandbox is closed") -> None:
        self.ending = self.ending or reason
        self._end()

    def fail(self, reason: str) -> NoReturn:
        self.close(reason)
        raise SandboxError(self.ending) from None

    def disown(self) -> None:
        """In a fork, whose copies of the pipes would keep the process alive."""
        self.ending = "A sandbox cannot be used after a fork: make one in each process"
        if self._end.detach():
            self._input.close()
            self._output.raw.close()

    def _report_death(self) -> NoReturn:
        self._end()
        status = self._process.wait()
        cause = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        self.fail(f"The sandbox's process {cause}, and its variables are lost")

    def _read(self, size: int) -> bytes:
        data = self._output.read(size)
        if len(data) < size:
            raise EOFError
        return data

    @contextmanager
    def _whole_frame(self) -> Iterator[None]:
        """Half a frame would leave the two ends out of step for good."""
        with _ctrl_c_delayed():
            try:
                yield
            except (BrokenPipeError, EOFError):
                self._report_death()
            except BaseException:
                self.close("The sandbox was closed by an interruption in the middle of a message")
                raise


@contextmanager
def _ctrl_c_delayed() -> Iterator[None]:
    """The first Ctrl-C takes effect at the end; a second, at once."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    frames: list[FrameType | None] = []

    def delay(number: int, frame: FrameType | None) -> None:
        if frames:
            handler(number, frames.pop())
        else:
            frames.append(frame)

    signal.signal(signal.SIGINT, delay)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if frames:
            handler(signal.SIGINT, frames[0])


def _widen(*pipes: int) -> None:
    """Large arrays then cross in fewer steps."""
    if sys.platform == "linux":
        import fcntl

        # The user's allowance for pipes may be used up.
        with suppress(OSError):
            for pipe in pipes:
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


def _end(process: "subprocess.Popen[bytes]") -> None:
    for pipe in (process.stdin, process.stdout):
        cast(io.FileIO, pipe).close()
    try:
        process.wait(PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _disown_all() -> None:
    for child in list(_children):
        child.disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
