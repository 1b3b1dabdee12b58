"""Runs a command on a pseudo-terminal: pty-bridge.py COLUMNS ROWS COMMAND...

Standard input takes one JSON object a line: {"keys": text}, {"size": [columns, rows]} or {"signal": name}.
Standard output gives what the command writes, and the exit status is the command's.
"""

import fcntl
import json
import os
import pty
import signal
import struct
import sys
import termios
import threading


def resize(descriptor: int, columns: int, rows: int) -> None:
    fcntl.ioctl(descriptor, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))


def obey() -> None:
    for line in open(0, "rb", closefd=False):  # noqa: SIM115
        order = json.loads(line)
        if "size" in order:
            resize(terminal, *order["size"])
        if "signal" in order:
            os.killpg(os.tcgetpgrp(terminal), getattr(signal, order["signal"]))
        keys = order.get("keys", "").encode()
        while keys:
            keys = keys[os.write(terminal, keys) :]
    # Closing the terminal hangs up on the command.
    os._exit(0)


child, terminal = pty.fork()
if child == 0:
    resize(0, int(sys.argv[1]), int(sys.argv[2]))
    os.execvp(sys.argv[3], sys.argv[3:])

threading.Thread(target=obey, daemon=True).start()
try:
    while output := os.read(terminal, 65536):
        sys.stdout.buffer.write(output)
        sys.stdout.buffer.flush()
except OSError:
    pass  # Linux reports the end of a terminal's output as an error.
status = os.waitpid(child, 0)[1]
os._exit(os.WEXITSTATUS(status) if os.WIFEXITED(status) else 128 + os.WTERMSIG(status))
