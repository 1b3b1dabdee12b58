const POLL_MS = 500;

/** Calls `onGone` when the Jupyter process that launched the kernel has ended without shutting it down. */
export function watchParent(onGone: () => void): void {
  const given = Number(process.env.JPY_PARENT_PID);
  if (!Number.isInteger(given) || given <= 0) return;
  // On Windows the variable holds a handle, which Node cannot wait for.
  const pid = process.platform === "win32" ? process.ppid : given;
  const wasParent = process.ppid === pid;
  const timer = setInterval(() => {
    // A parent that has ended but not been waited for still exists, but has lost its children.
    if (exists(pid) && (!wasParent || process.ppid === pid)) return;
    clearInterval(timer);
    onGone();
  }, POLL_MS).unref();
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
