import os
import shlex
from collections.abc import Iterator
from pathlib import Path

import pytest

import gluepad

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="session", autouse=True)
def _command_on_path(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """This checkout's `gluepad`, as npm would install it."""
    command = tmp_path_factory.mktemp("bin") / "gluepad"
    command.write_text(f'#!/bin/sh\nexec node {shlex.quote(str(ROOT / "dist/cli.cjs"))} "$@"\n')
    command.chmod(0o755)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(command.parent), prepend=os.pathsep)
        yield


@pytest.fixture(scope="session")
def sandbox() -> Iterator[gluepad.Sandbox]:
    with gluepad.Sandbox(memory_mb=64) as shared:
        yield shared
