const { defineProperty: tryDefining, setPrototypeOf } = Reflect;

/** Without a prototype, the descriptor is safe from what a script adds to `Object.prototype`. A frozen object stays so. */
export function defineProperty(object: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
  setPrototypeOf(descriptor, null);
  tryDefining(object, key, descriptor);
}

export function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}
