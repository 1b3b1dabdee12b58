"""What an evaluation raises. All of it can be pickled, so it gets back from the workers of a cluster."""

import builtins


class GluepadError(Exception):
    """The base of this package's errors."""


class ScriptError(GluepadError):
    """The script failed, or its value cannot be copied. `name` is the script's name for it, such as "ShapeError"."""

    def __init__(self, name: str, message: str, stack: str) -> None:
        super().__init__(name, message, stack)
        self.name = name
        self.message = message
        self.stack = stack

    def __str__(self) -> str:
        return self.stack


class TimeoutError(GluepadError, builtins.TimeoutError):
    """The script ran for longer than `timeout`."""


class OutOfMemoryError(GluepadError):
    """The script needed more than `memory_mb`."""


class SandboxError(GluepadError):
    """The sandbox could not start, has died or is closed."""
