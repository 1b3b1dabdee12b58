/** What the worker does for the built-ins. Scripts cannot reach it, and it checks its arguments all the same. */
export interface Host {
  /** Runs a method of `console`. */
  print(method: string, ...values: unknown[]): void;
  /** Shows a value, as a new display or in the place of `id`, and gives the id. */
  show(value: unknown, id?: string): string;
  /** The build calls it from each built-in that takes options. */
  checkOptions(subject: string, options: unknown, names: string[]): void;
  /** Gives the starting values, unless a front end will call `present`. */
  offerControls(controls: object, present: (values: unknown) => unknown): object | undefined;
  clear(wait: boolean): void;
  progress(id: number, label: string, done: number, total: number): void;
  prompt(message: string): string;
  /** Says whether it had help on the value, or on the name. */
  help(subject: unknown): boolean;
  parseArguments(options: object, description: string): object;
  setTimer(callback: () => void, delay: number, repeats: boolean): number;
  clearTimer(id: number): void;
  now(): number;
  encode(text: string): Uint8Array;
  newDecoder(label: string, fatal: boolean, ignoreBOM: boolean): Decoder;
  toBase64(text: string): string;
  /** Unless the text is the last, its final group is left as the `rest`. */
  fromBase64(text: string, isLast: boolean): { bytes: string; rest: string };
  /** The engine's own class of an object, or "Bound" for a library value. */
  kindOf(value: unknown): string | undefined;
  /** Offers a hot spot to the numeric tier. */
  offer(id: number, scope: () => unknown, iterator: unknown): unknown;
  /** Moves a new iterator of an array to `index`. */
  seek(iterator: unknown, index: number): void;
  isConstant(name: string): boolean;
}

export interface Decoder {
  encoding: string;
  decode(bytes: Uint8Array, stream: boolean): string;
}

export let host: Host;

export function setHost(given: Host): void {
  host = given;
}
