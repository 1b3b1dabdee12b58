const { iterator } = Symbol;
export const asyncIteratorSymbol: symbol = Symbol.asyncIterator;

export function isIterable(object: object): boolean {
  return iterator in object || asyncIteratorSymbol in object;
}

/** `next` gives a promise of the host's step. The host's iterator lives as long as `source`. */
export async function* iterateAsync(
  source: object,
  next: () => Promise<IteratorResult<unknown>>,
  close: (source: object) => unknown,
): AsyncGenerator<unknown> {
  try {
    for (let step = await next(); !step.done; step = await next()) yield step.value;
  } finally {
    await close(source);
  }
}
