/** Throws unless `value` is a whole number from `min` to `max`. */
export function checkInteger(name: string, value: number, min: number = 0, max: number = Infinity): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(`${name} must be a whole number${describeRange(min, max)}, not ${value}`);
  }
}

/** Throws unless `value` is finite and from `min` to `max`. */
export function checkNumber(name: string, value: number, min: number = -Infinity, max: number = Infinity): void {
  if (!Number.isFinite(value) || value < min || value > max) {
    throw new RangeError(`${name} must be a finite number${describeRange(min, max)}, not ${value}`);
  }
}

export function checkPositive(name: string, value: number): void {
  if (!Number.isFinite(value) || value <= 0) throw new RangeError(`${name} must be a positive number, not ${value}`);
}

/** Throws unless `index` picks one of `count` things, which `name` names in the singular. */
export function checkIndex(name: string, index: number, count: number): void {
  if (index >>> 0 !== index || index >= count) {
    const valid = count === 0 ? "there is none" : `it must be a whole number from 0 to ${count - 1}`;
    throw new RangeError(`${name} ${index} is out of range: ${valid}`);
  }
}

export function checkChoice<Value>(name: string, value: Value, choices: readonly Value[]): void {
  if (choices.includes(value)) return;
  const shown = choices.map((choice) => JSON.stringify(choice));
  const list = `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}`;
  throw new RangeError(`${name} must be ${list}, not ${JSON.stringify(value)}`);
}

function describeRange(min: number, max: number): string {
  if (max === Infinity) return min === -Infinity ? "" : ` of at least ${min}`;
  return min === -Infinity ? ` of at most ${max}` : ` from ${min} to ${max}`;
}
