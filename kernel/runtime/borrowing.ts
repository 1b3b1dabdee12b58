import { isData, partsOf } from "../../bindings/backend/changes.ts";
import type { FunctionEntry, PropertyEntry } from "../../bindings/glue/map.ts";
import * as library from "../../stdlib/index.ts";
import { areAsReported, carryOut, Loan, type LoanEnd, type Report, whenReady } from "../link/loans.ts";
import { isLibraryValue } from "../link/transfer.ts";

/** What a part counts for besides its elements, so that small copies are swept after a few hundred. */
const PART_BYTES = 8192;
const LEAST_BYTES_BETWEEN_SWEEPS = 2 ** 23;

/** The copy that a property gave. */
interface Reading {
  self: unknown;
  entry: PropertyEntry;
  name: string;
  value: object;
  loan: Loan;
}

/**
 * The worker's end of the loans. A back end tells of writes into plain data. Nothing tells of those into a library value,
 * so each that a property gave is compared, for as long as the script has it or a view of it.
 */
export class Borrowing implements LoanEnd {
  private readonly byPart: WeakMap<object, Reading> = new WeakMap();
  private compared: Reading[] = [];
  private bytesUntilSweep: number = LEAST_BYTES_BETWEEN_SWEEPS;
  private isWriting: boolean = false;

  constructor(private readonly collectGarbage: () => void) {}

  function(entry: FunctionEntry): FunctionEntry {
    const call = (self: unknown, args: unknown[]): unknown => {
      const parts = args.some((arg) => typeof arg === "object") ? partsOf(args, isCopied) : [];
      return whenReady(entry.call(self, [args, parts]), (report) => carryOut(report as Report, parts));
    };
    return { ...entry, call };
  }

  property(entry: PropertyEntry, name: string): PropertyEntry {
    const set = (self: unknown, value: unknown): void => {
      // Only a back end has the plain data itself, in which it has made a script's changes.
      const reading = this.byPart.get(value as object);
      if (reading && reading.value === value && isData(reading.value)) this.writeBack(reading);
      else entry.set?.(self, value);
    };
    return { ...entry, get: (self) => this.read(self, entry, name), set: entry.set && set };
  }

  /** Comes before the program's code runs, and at the end of each turn. */
  writeAllBack(): void {
    if (this.isWriting) return;
    for (const reading of this.compared) if (reading.loan.hasChanged) this.writeBack(reading);
  }

  /** Collects garbage, and with it the copies that the script has dropped unchanged. */
  sweep(): void {
    const weak = this.compared.flatMap((reading) => (reading.loan.hasChanged ? [] : new WeakRef(reading)));
    this.compared = this.compared.filter(({ loan }) => loan.hasChanged);
    try {
      this.collectGarbage();
    } finally {
      this.compared = this.compared.concat(weak.flatMap((one) => one.deref() ?? []));
      this.bytesUntilSweep = this.compared.reduce((sum, one) => sum + weightOf(one), LEAST_BYTES_BETWEEN_SWEEPS);
    }
  }

  private read(self: unknown, entry: PropertyEntry, name: string): unknown {
    const value = entry.get(self);
    const parts = partsOf(value, isCopied);
    if (parts.length === 0) return value;
    const reading: Reading = { self, entry, name, value: parts[0], loan: new Loan(parts) };
    if (parts.every(isData)) {
      this.byPart.set(reading.value, reading);
      return value;
    }
    const earlier = this.compared.findLast((one) => one.self === self && one.entry === entry);
    if (earlier && areAsReported(parts, earlier.loan.report(undefined, true))) return earlier.value;
    this.bytesUntilSweep -= weightOf(reading);
    if (this.bytesUntilSweep < 0) this.sweep();
    this.compared.push(reading);
    this.note(reading);
    return value;
  }

  /** Any of its parts keeps a reading alive. */
  private note(reading: Reading): void {
    for (const part of reading.loan.parts) this.byPart.set(part, reading);
  }

  private writeBack(reading: Reading): void {
    const { self, entry, name, value } = reading;
    const report = reading.loan.report(undefined, true);
    reading.loan = new Loan(partsOf(value, isCopied));
    this.note(reading);
    if (!entry.set) {
      throw new TypeError(
        `${name} gives a copy and is read-only, so a change of it would be lost. Change a clone of it`,
      );
    }
    this.isWriting = true;
    try {
      if (!Reflect.apply(entry.get, entry, [self, report])) {
        throw new TypeError(`${name} gave a copy, and has changed since. Read it again before you change it`);
      }
      if (!entry.isField) entry.set(self, value);
    } finally {
      this.isWriting = false;
    }
  }
}

function isCopied(object: object, isPlainData: boolean): boolean {
  return isPlainData || isLibraryValue(object, library);
}

function weightOf({ loan }: Reading): number {
  return loan.parts.reduce((sum, part) => sum + PART_BYTES + (ArrayBuffer.isView(part) ? part.byteLength : 0), 0);
}
