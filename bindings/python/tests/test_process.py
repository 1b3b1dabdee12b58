import os
import signal
import subprocess
import sys
import threading

import psutil
import pytest
from support import has_ended, wait_until

from gluepad import Sandbox, SandboxError


def started() -> tuple[Sandbox, psutil.Process]:
    before = psutil.Process().children()
    sandbox = Sandbox()
    (child,) = set(psutil.Process().children()) - set(before)
    return sandbox, child


def python(program: str) -> "subprocess.Popen[str]":
    return subprocess.Popen([sys.executable, "-uc", program], stdout=subprocess.PIPE, text=True, start_new_session=True)


def test_ctrl_c_at_a_terminal_stops_the_script_and_keeps_its_variables() -> None:
    program = """
import gluepad, signal, time
# A job in the background inherits that the signal is ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
sandbox = gluepad.Sandbox(timeout=None, on_output=lambda name, text: None)
sandbox.evaluate("let n = 0")
for loop in ["", "console.log('x'.repeat(3e4)); clearOutput()", "f(Vector.zeros(1e6))", "sleep(0.1)"] * 2:
    try:
        sandbox.evaluate(f"n++; say('running'); for (;;) {{ {loop} }}", say=print, f=abs, sleep=time.sleep)
    except KeyboardInterrupt:
        print(sandbox.evaluate("n"))
"""
    with python(program) as process:
        for count in range(1, 9):
            assert process.stdout.readline() == "running\n"
            # Python sleeps through a signal that comes just before a wait. After the empty loop's, none follows.
            if count % 4 == 1:
                wait_until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_SLEEPING)
            os.killpg(process.pid, signal.SIGINT)
            assert process.stdout.readline() == f"{count}\n"
    assert process.returncode == 0


def test_a_busy_child_ends_with_a_killed_parent_though_a_fork_lives_on() -> None:
    program = """
import gluepad, os, time
sandbox = gluepad.Sandbox(timeout=None)
if (fork := os.fork()) == 0:
    try:
        sandbox.evaluate("1")
    except gluepad.SandboxError as error:
        os.write(1, f"{error}\\n".encode())
    time.sleep(99)
sandbox.evaluate("say(); for (;;);", say=lambda: os.write(1, b"running\\n"))
"""
    with python(program) as process:
        try:
            first, second = sorted([process.stdout.readline(), process.stdout.readline()])
            assert ("after a fork" in first, second) == (True, "running\n")
            (node,) = [one.pid for one in psutil.Process(process.pid).children() if "pipe" in one.cmdline()]
            process.kill()
            wait_until(lambda: has_ended(node))
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def test_a_child_that_dies_is_an_error_from_then_on() -> None:
    sandbox, child = started()
    for _ in range(2):
        with pytest.raises(SandboxError, match="killed by signal 9"):
            sandbox.evaluate("f(); for (;;);", f=child.kill)


def test_closing_ends_an_evaluation_on_another_thread() -> None:
    sandbox, child = started()
    closing = threading.Thread(target=sandbox.close)
    with pytest.raises(SandboxError, match="is closed"):
        sandbox.evaluate("f(); for (;;);", f=closing.start)
    closing.join()
    assert not child.is_running()


def test_a_sandbox_that_is_dropped_ends_its_child() -> None:
    sandbox, child = started()
    del sandbox
    assert not child.is_running()
