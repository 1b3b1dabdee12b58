/** What this thread holds in V8's heap and in buffers. Part of start-up, which is why it does not load `node:v8`. */
export function bytesInUseAtStart(): number {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The same, from a module that is slow to load and quick to ask. */
export function bytesInUse(): number {
  const { used_heap_size, external_memory } = process.getBuiltinModule("node:v8").getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Without the young generation, which is mostly garbage and goes by itself. */
export function lastingBytes(): number {
  const spaces = process.getBuiltinModule("node:v8").getHeapSpaceStatistics();
  const young = spaces.filter(({ space_name }) => space_name.startsWith("new_"));
  return young.reduce((bytes, { space_used_size }) => bytes - space_used_size, bytesInUse());
}
