"""Run untrusted TypeScript or Lua on NumPy arrays, in Gluepad's sandbox."""

from ._errors import GluepadError, OutOfMemoryError, SandboxError, ScriptError, TimeoutError
from ._sandbox import Sandbox

__all__ = ["GluepadError", "OutOfMemoryError", "Sandbox", "SandboxError", "ScriptError", "TimeoutError"]
