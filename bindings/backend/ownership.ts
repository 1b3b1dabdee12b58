// An object that reaches a script is handed over, and disposed when the script drops it, unless it is lent.

const neverDisposed: WeakSet<object> = new WeakSet();

/** Marks an object as the host's own: scripts may use it, and it is never disposed for them. */
export function lend<T extends object>(object: T): T {
  neverDisposed.add(object);
  return object;
}

export function needsDisposal(object: object): object is Disposable {
  return Symbol.dispose in object && !neverDisposed.has(object);
}

/** Calls `[Symbol.dispose]()` on an object that was handed over, the first time only. */
export function disposeOnce(object: object): void {
  if (needsDisposal(object)) lend(object)[Symbol.dispose]();
}
