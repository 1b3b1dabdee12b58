const { defineProperty: tryDefining, deleteProperty, getOwnPropertyDescriptor, setPrototypeOf } = Reflect;

/** Without a prototype, the descriptor is safe from what a script adds to `Object.prototype`. A frozen object stays so. */
export function defineProperty(object: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
  setPrototypeOf(descriptor, null);
  return tryDefining(object, key, descriptor);
}

export function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  // Of a global that was declared, only the value can change.
  if (!defineProperty(object, key, { value, enumerable, writable: true, configurable: true }))
    defineProperty(object, key, { value });
}

/** Gives a function that puts these properties back as they are now. */
export function saveProperties(object: object, keys: string[]): () => void {
  const saved = keys.map((key) => getOwnPropertyDescriptor(object, key));
  return () => {
    for (let i = 0; i < keys.length; i++) {
      const descriptor = saved[i];
      if (descriptor) defineProperty(object, keys[i], descriptor);
      else deleteProperty(object, keys[i]);
    }
  };
}
