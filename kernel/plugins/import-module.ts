/** Code from V8's cache cannot call `import()`, so the worker's bundle replaces this file with its loader's function. */
export function importModule(url: string): Promise<Record<string, unknown>> {
  return import(/* @vite-ignore */ url);
}
