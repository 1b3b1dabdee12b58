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
