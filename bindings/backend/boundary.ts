import { GuestException } from "./errors.ts";
import type { Guest, HostFunction } from "./guest.ts";
import type { Host } from "./host.ts";
import type { ObjectTable } from "./object-table.ts";

export interface PropertyAccess {
  get(): unknown;
  /** `makeInPlace` turns the data that was read into `changed`. */
  set(changed: unknown, makeInPlace?: () => void): void;
}

/** Keeps writes into copied data from getting lost. */
export interface Copies<Value> {
  /** As `toGuest` for the value of a property. A change of the data throws, or is assigned through `access`. */
  ofProperty(value: object, label: string, access?: PropertyAccess): Value;
  /** Makes those assignments, which wait until the host could tell. The script is about to assign `except` itself. */
  settle?(except?: Value): void;
  /** Calls the host with checked copies of `values`, carries back what it changes in them, and gives its result. */
  lend(values: Value[], check: (args: unknown[]) => unknown[], call: (args: unknown[]) => unknown): Value;
}

/** How the values of one language cross. */
export interface Conversions<Value> {
  /** `member` is the library's name for the value, by which a language may choose its kind of number. */
  toGuest(value: unknown, member?: string): Value;
  toHost(value: Value): unknown;
  /** Without it, such writes stay in the copy. */
  copies?: Copies<Value>;
  /** With `readAhead`, the elements are numbers, and may cross that many at a time. */
  newIterator(iterator: Iterator<unknown>, readAhead: number, member?: string): Value;
  /** The language's name for an object's kind, such as "Array". */
  kindOf(value: Value): string | undefined;
  /** Lets host code that catches a script's exception tell what it is. */
  headingOf(thrown: Value): { name?: string; message: string };
}

/** Calls from the script to the host, and from the host to the script. */
export class Boundary<Value> {
  /** Whether the innermost call from the script is one into the library. */
  isInLibrary: boolean = false;

  constructor(
    readonly guest: Guest<Value>,
    readonly objects: ObjectTable<Value>,
    readonly convert: Conversions<Value>,
    private readonly host: Pick<Host<Value>, "runTask">,
  ) {}

  newFunction(name: string, implementation: HostFunction<Value>, isMethod?: boolean): Value {
    const guarded: HostFunction<Value> = (self, argc, argv) => {
      this.guest.checkInterrupt();
      this.objects.disposeDropped();
      return implementation(self, argc, argv);
    };
    return this.guest.newFunction(name, guarded, isMethod);
  }

  /** A guest function for a host function that has no signature, and checks its arguments itself. */
  wrapFunction(name: string, fn: (...args: unknown[]) => unknown, mode?: "noArguments"): Value {
    return this.newFunction(name, (_self, argc, argv) => {
      this.convert.copies?.settle?.();
      return this.convert.toGuest(fn(...this.readArguments(mode ? 0 : argc, argv)));
    });
  }

  readArguments(argc: number, argv: Value): unknown[] {
    const args: unknown[] = new Array(argc);
    for (let i = 0; i < argc; i++) args[i] = this.convert.toHost(this.guest.argumentAt(argv, i));
    return args;
  }

  /** Runs guest code for the host, which may be outside any call from a script. */
  enter<T>(action: () => T): T {
    return this.host.runTask(() =>
      this.guest.scope(() => {
        try {
          return action();
        } catch (error) {
          if (error instanceof GuestException) Object.assign(error, this.convert.headingOf(error.value));
          throw error;
        }
      }),
    );
  }

  /** Enters the guest, and gives the host's form of the value that `action` finds there. */
  fetch(action: () => Value): unknown {
    return this.enter(() => this.convert.toHost(action()));
  }

  /** Calls a guest function with host values. It belongs inside `enter` or `fetch`. */
  call(fn: Value, args: unknown[], self?: Value): Value {
    const guestArgs = args.map((arg) => this.convert.toGuest(arg, this.isInLibrary ? "argument" : undefined));
    return this.guest.call(fn, guestArgs, self);
  }
}
