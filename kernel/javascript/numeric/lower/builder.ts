import type { Node } from "@babel/types";
import {
  type Binding,
  type Cause,
  CELLS,
  FIRST_SAVED_REFERENCE,
  FUEL,
  MOST,
  type SavedOperand,
  type SavedVariable,
  type Surprise,
} from "../model/program.ts";
import { nodeKey, type Region } from "../model/region.ts";
import { type Content, kindOf, type Path, type Type, UNDEFINED } from "../model/types.ts";
import { type Code, type Kind, type Label, type Local, not } from "../wasm/code.ts";
import { type Compilation, Refusal, Unsupported } from "./compilation.ts";

/** `code` is a constant or a local that keeps its value until the statement ends. */
export interface Value {
  type: Type;
  code: Code;
  /** Where it is at entry, if it stays there. */
  path?: Path;
  /** Names the variable that it was read from. */
  origin?: string;
  /** For a `number` that is known to be whole: its low 32 bits, and how many its magnitude has at most. */
  whole?: { low: Code; bits: number };
}

export const NOTHING: Value = { type: UNDEFINED, code: 0 };

export interface Variable extends Omit<SavedVariable, "type"> {
  content: Content;
  storage: Storage;
  /** It hides outer variables from the start of its block, but has a value only after its declaration. */
  isDeclared: boolean;
}

/** The locals of a variable, which are made when its type is known. */
export interface Storage {
  value?: Local;
  isSet: Local;
}

/** Where `break` and `continue` can go. */
export interface Target {
  labels: string[];
  kind: "loop" | "switch" | "block";
  end: Label;
  next?: Label;
  isLeft?: boolean;
  isContinued?: boolean;
}

const LOADS = { i32: "i32.load", i64: "i64.load", f64: "f64.load" } as const;
const STORES = { i32: "i32.store", i64: "i64.store", f64: "f64.store" } as const;

/** Collects the code of one Wasm function, and knows what the interpreter would need to take over at each point. */
export class Builder {
  readonly fuel: Local = { kind: "i32" };
  /** How many recursive calls are under way. */
  readonly depth: Local = { kind: "i32" };
  readonly result: Storage = { isSet: { kind: "i32" } };
  readonly end: Label = { name: "end" };
  readonly variables: Variable[] = [];
  /** The outer variables that it keeps in locals. */
  readonly cached: Map<Binding, Storage> = new Map();
  readonly targets: Target[] = [];
  /** The parts of the current statement that have been evaluated. */
  readonly operands: (SavedOperand & Value)[] = [];
  /** Whether the current statement may have changed anything yet. Until then, the interpreter can start it afresh. */
  hasEffects: boolean = false;
  /** Whether the function may change anything but its own variables. */
  changesState: boolean = false;
  usesFuel: boolean = false;
  /** Whether the hot loop can come round to a second turn. */
  repeats: boolean = false;
  cost: number = 0;
  /** The last statement that could not be compiled. */
  failure: Surprise | undefined;
  private body: Code[] = [];
  private step: { at: Node; leave: Label; isLeft: boolean } | undefined;
  private readonly exitIndex: Local = { kind: "i32" };
  private readonly temporaries: Record<Kind, Local[]> = { i32: [], i64: [], f64: [], ref: [] };
  private inUse: Record<Kind, number> = { i32: 0, i64: 0, f64: 0, ref: 0 };

  /** `key` tells specializations apart, and is empty for the hot spot itself. */
  constructor(
    readonly compilation: Compilation,
    readonly region: Region,
    readonly owner: Path,
    readonly key: string,
    /** Whether it returns the parts of an array: see `callForParts`. */
    readonly isUnpacked: boolean = false,
  ) {}

  get isHotSpot(): boolean {
    return this.key === "";
  }

  keyOf(node: Node): string {
    return nodeKey(this.region, node);
  }

  textOf(node: Node): string {
    return this.region.source.emitter
      .textOf(node)
      .replace(/\s+/g, " ")
      .replace(/(?<=.{40}).+/, "…");
  }

  emit(...codes: Code[]): void {
    this.body.push(...codes);
  }

  /** Gives what `action` emits, instead of adding it here. */
  collect(action: () => void): Code[] {
    const outer = this.body;
    this.body = [];
    try {
      action();
      return this.body;
    } finally {
      this.body = outer;
    }
  }

  when(test: Code, action: () => void, otherwise?: () => void): void {
    this.emit(["if", test, this.collect(action), otherwise && this.collect(otherwise)]);
  }

  /** A local that is free again when the next step begins. */
  temporary(kind: Kind, code?: Code): Local {
    const index = this.inUse[kind]++;
    this.temporaries[kind][index] ??= { kind };
    if (code !== undefined) this.emit(["set", this.temporaries[kind][index], code]);
    return this.temporaries[kind][index];
  }

  value(type: Type, code: Code): Value {
    return { type, code: this.temporary(kindOf(type), code) };
  }

  address(offset: number): number {
    return this.compilation.live.cells + offset;
  }

  word(offset: number): Code {
    return ["i32.load", this.address(offset), 0];
  }

  float(offset: number): Code {
    return ["f64.load", this.address(offset), 0];
  }

  store(kind: Exclude<Kind, "ref">, offset: number, code: Code): void {
    this.emit([STORES[kind], this.address(offset), 0, code]);
  }

  /** Puts a value in cell `index` of those from `offset` on, or in the table if it is a reference. */
  save(type: Type, code: Code, offset: number, firstReference: number, index: number): void {
    const kind = kindOf(type);
    if (kind === "ref") this.emit(["table.set", firstReference + index, code]);
    else this.store(kind, offset + 8 * index, code);
  }

  /** What `save` has put there. */
  saved(type: Type, offset: number, firstReference: number, index: number): Code {
    const kind = kindOf(type);
    return kind === "ref" ? ["table.get", firstReference + index] : [LOADS[kind], this.address(offset + 8 * index), 0];
  }

  // Leaving to the interpreter

  /**
   * Compiles what the interpreter can start at: a statement, or an expression in the head of one. Says whether it can
   * complete. Where it cannot be compiled, it always leaves.
   */
  inStep(at: Node, action: () => void): boolean {
    const step = { at, leave: { name: "leave" }, isLeft: false };
    [this.step, this.hasEffects, this.inUse] = [step, false, { i32: 0, i64: 0, f64: 0, ref: 0 }];
    let completes = true;
    let code: Code[];
    try {
      code = this.collect(action);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      [this.failure, this.hasEffects, completes] = [error.cause, false, false];
      code = this.collect(() => this.leave(error.cause));
    }
    this.operands.length = 0;
    const done: Label = { name: "done" };
    if (!step.isLeft) this.emit(...code);
    else
      this.emit([
        "block",
        done,
        [["block", step.leave, [...code, ["br", done]]], ...this.collect(() => this.handOver())],
      ]);
    return completes;
  }

  noteChange(): void {
    [this.hasEffects, this.changesState] = [true, true];
  }

  /** For changes to an object that no script has seen yet, and that is dropped if the code leaves. */
  unseen(action: () => void): void {
    const { hasEffects, changesState } = this;
    action();
    Object.assign(this, { hasEffects, changesState });
  }

  withoutChanges<T>(node: Node, action: () => T): T {
    const { changesState } = this;
    this.changesState = false;
    try {
      const result = action();
      if (this.changesState) throw new Unsupported(node, `${this.textOf(node)} may change what is spread before it`);
      return result;
    } finally {
      this.changesState ||= changesState;
    }
  }

  /** Notes that `node` has been evaluated. */
  keep(node: Node, value: Value, role?: SavedOperand["role"]): Value {
    this.operands.push({ ...value, node, role });
    return value;
  }

  /** The operands that `action` notes are forgotten after it. */
  keeping<T>(action: () => T): T {
    const mark = this.operands.length;
    try {
      return action();
    } finally {
      this.operands.length = mark;
    }
  }

  /** For work on the syntax of another function, whose places mean nothing in this one's source. */
  blaming<T>(node: Node, action: () => T): T {
    const { exits } = this.compilation.pass;
    const reason = "an argument does not fit its parameter";
    const first = exits.length;
    try {
      const result = action();
      for (const { cause } of exits.slice(first)) if (cause.kind === "surprise") Object.assign(cause, { node, reason });
      return result;
    } catch (error) {
      throw error instanceof Unsupported ? new Unsupported(node, "the function's parameters are not compiled") : error;
    }
  }

  leave(cause: Cause): void {
    const step = this.step as NonNullable<Builder["step"]>;
    const { exits } = this.compilation.pass;
    const isOver = cause.kind === "outcome" || cause.kind === "return";
    const operands = this.hasEffects || cause.kind === "return" ? this.operands : [];
    const first = this.declared.length;
    if (first + operands.length > MOST.saved) throw new Refusal("too many variables are used");
    for (const [index, { type, code }] of operands.entries()) {
      this.save(type, code, CELLS.saved, FIRST_SAVED_REFERENCE, first + index);
    }
    const variables = this.declared.map(({ name, owner, isConstant, isOptional, content }) => ({
      ...{ name, owner, isConstant, isOptional },
      type: isOver ? UNDEFINED : (this.compilation.typeIn(content) ?? UNDEFINED),
    }));
    const saved = operands.map(({ node, type, role }) => ({ node, type, role }));
    exits.push({ region: this.region, owner: this.owner, at: step.at, variables, operands: saved, cause });
    step.isLeft = true;
    this.emit(["set", this.exitIndex, exits.length - 1], ["br", step.leave]);
  }

  leaveIf(test: Code, cause: Cause): void {
    this.when(test, () => this.leave(cause));
  }

  surpriseIf(test: Code, node: Node, reason: string, more?: Pick<Surprise, "guess" | "isPassing">): void {
    this.leaveIf(test, { kind: "surprise", node, reason, ...more });
  }

  /** After a call of the host, or of a function that may have left. */
  leaveIfFailed(cause: Cause): void {
    this.leaveIf(this.word(CELLS.isLeaving), cause);
  }

  poll(place: number, cost: number, cause: Cause): void {
    this.usesFuel = true;
    this.emit(["set", this.fuel, ["i32.sub", this.fuel, Math.min(cost, FUEL)]]);
    this.when(["i32.lt_s", this.fuel, 0], () => {
      this.emit(["set", this.fuel, FUEL]);
      this.leaveIf(not(this.compilation.callHost({ name: "poll" }, "integers", [place], "poll")), cause);
    });
  }

  private get declared(): Variable[] {
    return this.variables.filter(({ isDeclared }) => isDeclared);
  }

  private handOver(): void {
    for (const [index, { content, storage, isOptional }] of this.declared.entries()) {
      if (isOptional) this.store("i32", CELLS.savedFlags + 4 * index, storage.isSet);
      if (content.type && storage.value)
        this.save(content.type, storage.value, CELLS.saved, FIRST_SAVED_REFERENCE, index);
    }
    this.emit(["drop", this.compilation.callHost({ name: "leave" }, "integers", [this.exitIndex], "leave")]);
    this.emit(["br", this.end]);
  }
}
