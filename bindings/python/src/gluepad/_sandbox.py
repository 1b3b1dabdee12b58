"""The sandbox, as a conversation with its process."""

import math
import os
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NoReturn

from ._child import Child
from ._errors import GluepadError, OutOfMemoryError, SandboxError, ScriptError, TimeoutError
from ._values import Bytes, Encoder, Function, Json, decode

Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]

LEAST_MEMORY_MB = 8
LIMITS: dict[str, type[GluepadError]] = {"time": TimeoutError, "memory": OutOfMemoryError, "crash": SandboxError}


class Sandbox:
    """Runs scripts that are not trusted, in a process of its own. Their variables last until `reset`.

    Args:
        timeout: Seconds for each evaluation, or None for no limit.
        memory_mb: Caps the script's heap and, separately, its arrays.
        allow_read: Files and folders that scripts may read.
        allow_write: Files and folders that scripts may write.
        language: That of all code which it runs.
        packages: Installed npm packages that scripts may import.
        plugins: Trusted modules whose exports become globals.
        on_output: Gets "stdout" or "stderr", and text that a script printed. By default it goes to that stream.
        command: The program `gluepad`, or the words that start it.
    """

    def __init__(
        self,
        *,
        timeout: float | None = 30,
        memory_mb: float = 256,
        allow_read: Paths = (),
        allow_write: Paths = (),
        language: Literal["typescript", "lua"] = "typescript",
        packages: str | Iterable[str] = (),
        plugins: Paths = (),
        on_output: Callable[[str, str], object] | None = None,
        command: Paths = "gluepad",
    ) -> None:
        if timeout is not None and not timeout > 0:
            raise ValueError(f"timeout must be a number of seconds above 0, or None, not {timeout!r}")
        if not LEAST_MEMORY_MB <= memory_mb < math.inf:
            raise ValueError(f"memory_mb must be a finite number from {LEAST_MEMORY_MB} up, not {memory_mb!r}")
        options = {
            "timeoutMs": math.inf if timeout is None else 1000 * timeout,
            "memoryMb": memory_mb,
            "allowRead": _listed(allow_read),
            "allowWrite": _listed(allow_write),
            "language": language,
            "packages": _listed(packages),
            "plugins": _listed(plugins),
        }
        self._on_output = on_output or _print
        self._functions: dict[int, Function] = {}
        self._lock = threading.RLock()
        self._is_busy = False
        self._child = Child(_listed(command))
        try:
            self._child.expect_greeting()
            self._request({"type": "start"}, options=options)
        except ScriptError as error:
            self._child.fail(f"The sandbox could not start: {error.message}")
        except BaseException:
            self.close()
            raise

    # Any: the type of the value is the script's choice.
    def evaluate(self, code: str, /, **globals: object) -> Any:  # noqa: ANN401
        """Runs code, and gives a copy of the value of its last expression. The keywords are its globals.

        Raises:
            ScriptError: The script failed.
            TimeoutError, OutOfMemoryError: It passed a limit. The sandbox can still be used.
            SandboxError: The sandbox is closed, or its process has died.
        """
        if not isinstance(code, str):
            raise TypeError(f"The code must be a str, not {type(code).__name__}")
        return self._request({"type": "evaluate", "code": code}, **({"globals": globals} if globals else {}))

    def reset(self) -> None:
        """Forgets all variables."""
        self._request({"type": "reset"})
        self._functions.clear()

    def close(self) -> None:
        """Ends the process. An evaluation on another thread raises `SandboxError`."""
        self._child.close()

    def __enter__(self) -> "Sandbox":
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("A Sandbox cannot be pickled: make one in each process")

    def _request(self, message: Json, **values: object) -> object:
        self._check_open()
        with self._lock:
            self._check_open()
            if self._is_busy:
                raise RuntimeError("A function that a script has called cannot use the sandbox of that script")
            frame = self._frame(message, values)
            try:
                self._is_busy = True
                self._child.send(*frame)
                reply, buffers, failed_call = self._await_reply()
            except BaseException as error:
                self._interrupt()
                # Another thread may have closed the pipes under this one.
                if isinstance(error, Exception):
                    self._check_open()
                raise
            finally:
                self._is_busy = False
        if reply["type"] == "result":
            return decode(reply["value"], buffers)
        if "limit" in reply:
            raise LIMITS[reply["limit"]](reply["stack"].removeprefix(f"{reply['name']}: "))
        cause = failed_call if type(failed_call).__name__ == reply["name"] else None
        raise ScriptError(reply["name"], reply["message"], reply["stack"]) from cause

    def _await_reply(self) -> tuple[Json, list[Bytes], Exception | None]:
        """Gives it with the latest exception of a function that the script called."""
        failed_call = None
        while True:
            message, buffers = self._child.receive()
            match message["type"]:
                case "output":
                    self._on_output(message["name"], message["text"])
                case "release":
                    self._functions.pop(message["function"], None)
                case "call":
                    failed_call = self._answer(message, buffers) or failed_call
                case _:
                    return message, buffers, failed_call

    def _answer(self, call: Json, buffers: list[Bytes]) -> Exception | None:
        answer = {"type": "answer", "call": call["call"]}
        try:
            value = self._functions[call["function"]](*(decode(one, buffers) for one in call["args"]))
            frame = self._frame(answer, {"value": value})
        except Exception as error:
            self._child.send({**answer, "error": {"name": type(error).__name__, "message": str(error)}})
            return error
        self._child.send(*frame)
        return None

    def _interrupt(self) -> None:
        """Stops the script, and skips what it still sends. A second Ctrl-C meanwhile closes the sandbox."""
        if self._child.ending:
            return
        try:
            self._child.send({"type": "interrupt"})
            while self._child.receive()[0]["type"] != "interrupted":
                pass
        except BaseException:
            self._child.close("The sandbox was closed by a second interruption")
            raise

    def _frame(self, message: Json, values: dict[str, object]) -> tuple[Json, Sequence[Bytes]]:
        encoder = Encoder()
        encoded = {key: encoder.encode(value) for key, value in values.items()}
        self._functions.update(encoder.functions)
        return message | encoded, encoder.buffers

    def _check_open(self) -> None:
        if self._child.ending:
            raise SandboxError(self._child.ending)


def _listed(paths: Paths) -> list[str]:
    return [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]


def _print(name: str, text: str) -> None:
    stream = getattr(sys, name)
    # A script can print what the stream cannot encode, such as half of a surrogate pair.
    encoding = getattr(stream, "encoding", None) or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), end="", file=stream)
