import type { Node } from "@babel/types";
import type { Live } from "../live/live.ts";
import { EVERY_GUESS, type Feedback } from "../model/feedback.ts";
import {
  type Binding,
  type Exit,
  type Import,
  MOST,
  type Program,
  type Service,
  type Surprise,
} from "../model/program.ts";
import type { Region } from "../model/region.ts";
import {
  type Content,
  isLibrary,
  isNumeric,
  keyOf,
  NUMBER,
  type Path,
  type SettingType,
  type Type,
} from "../model/types.ts";
import type { Code, Kind, WasmFunction } from "../wasm/code.ts";
import type { Sampler } from "./sampler.ts";
import { SmallKernels } from "./small-kernels.ts";

/** Ends the compiling of one statement, which the interpreter will run instead. */
export class Unsupported {
  readonly cause: Surprise;

  constructor(node: Node, reason: string, isPassing: boolean = false, region?: Region) {
    this.cause = { kind: "surprise", node, region, reason, isPassing, isCertain: true };
  }
}

/** Ends the compiling of the whole hot spot. */
export class Refusal {
  constructor(
    readonly reason: string,
    /** The statement that is to blame, if one is. */
    readonly cause?: Surprise,
  ) {}
}

/** A function of the script's, compiled for one list of argument types. */
export interface Specialization {
  wasm: WasmFunction;
  isFinished: boolean;
  /** It has a loop or recurses, or calls a function that does. */
  usesFuel: boolean;
  /** It may change something besides its own variables, as far as is known yet. */
  changesState: boolean;
  /** Of one call, apart from its loops. */
  cost: number;
  /** Why it would always leave at once, if so. */
  failure?: Surprise;
}

type Holder = { type?: Type };

/** What one pass over the code makes. Only that of the last pass is kept. */
export class Pass {
  readonly exits: Exit[] = [];
  readonly imports: Map<string | Service, Import> = new Map();
  readonly bindings: Set<Binding> = new Set();
  readonly shapes: Program["shapes"] = [];
  readonly pools: string[] = [];
  readonly builtIns: Map<string, Program["builtIns"][number]> = new Map();
  readonly settings: Set<SettingType> = new Set();
  readonly members: Set<string> = new Set();
  readonly specializations: Map<string, Specialization> = new Map();
  readonly kernels: Map<string, WasmFunction> = new Map();
  readonly callees: Set<Region> = new Set();
  /** The facts and types that the code so far depends on, so that learning better means another pass. */
  readonly doubted: Set<string> = new Set();
  readonly consulted: Set<Holder> = new Set();
  expressionCount: number = 0;
}

const SIGNATURES = {
  integers: [["i32", "i32"], "i32"],
  references: [["ref", "ref", "ref"], "ref"],
  unary: [["f64"], "f64"],
  binary: [["f64", "f64"], "f64"],
  /** A C function of the engine's: context, `this`, count and address of the arguments. */
  generic: [["i32", "i64", "i32", "i32"], "i64"],
} satisfies Record<string, [Kind[], Kind]>;

/**
 * Types only ever grow, so the code is lowered again and again until a pass learns nothing new. This is what lasts
 * from one pass to the next.
 */
export class Compilation {
  pass: Pass = new Pass();
  hasLearnt: boolean = false;
  readonly kernels: SmallKernels = new SmallKernels(this);
  private readonly contents: Map<string, Content> = new Map();
  private readonly facts: Set<string> = new Set();
  private readonly bindings: Map<number, Binding> = new Map();

  constructor(
    readonly live: Live,
    readonly sampler: Sampler,
    readonly feedback: Feedback,
  ) {}

  mayGuess(key: string): boolean {
    return !this.feedback.has(key) && !this.feedback.has(EVERY_GUESS);
  }

  knows(fact: string): boolean {
    this.pass.doubted.add(fact);
    return this.facts.has(fact);
  }

  learn(fact: string): void {
    this.hasLearnt ||= !this.facts.has(fact) && this.pass.doubted.has(fact);
    this.facts.add(fact);
  }

  /** Notes that the code has gone by the holder's type, or by its lack of one. */
  typeIn(holder: Holder): Type | undefined {
    this.pass.consulted.add(holder);
    return holder.type;
  }

  /** The type so far of a variable, a result, or the elements of an array that the code makes. */
  content(key: string, specialization: string = ""): Content {
    const content = this.contents.get(specialization + key) ?? { key };
    this.contents.set(specialization + key, content);
    return content;
  }

  /** Makes room in `holder` for values of `type`, and says whether that is possible. */
  widen(holder: Holder, type: Type): boolean {
    const joined = holder.type ? this.join(holder.type, type) : type;
    if (joined && joined !== holder.type) {
      this.hasLearnt ||= holder.type !== undefined || this.pass.consulted.has(holder);
      holder.type = joined;
    }
    return joined !== undefined;
  }

  /** A type that holds both. It is `a` itself where that does. */
  join(a: Type, b: Type, depth: number = 0): Type | undefined {
    if (keyOf(a) === keyOf(b)) return a;
    if (isNumeric(a) && isNumeric(b)) return NUMBER;
    if (a.kind === "array" && b.kind === "array") {
      const [ours, theirs] = [a.element.type, b.element.type];
      // Arrays can hold themselves.
      const element = ours && theirs && depth < 4 ? this.join(ours, theirs, depth + 1) : (ours ?? theirs);
      if (element && element !== ours) [a.element.type, this.hasLearnt] = [element, true];
      return a;
    }
    if (!isLibrary(a) || !isLibrary(b)) return undefined;
    const entry = this.live.library.commonBase(a.entry, b.entry);
    const kinds = [a, b].map((type) => (type.kind === "grid" && !type.isSmall ? "library" : type.kind));
    const kind = kinds.includes("small") && !kinds.includes("library") ? "small" : "library";
    return entry && (a.kind === kind && a.entry === entry ? a : { kind, entry });
  }

  /** The outer variable at `path`, which other paths may have reached already. */
  bindingAt(path: Path, node: Node, name: string): { binding: Binding; isWritable: boolean } {
    const slot = this.live.resolve(path);
    if (!slot)
      throw new Unsupported(
        node,
        "step" in path && path.step === "variable" ? `${name} has no value yet` : `${name} is not compiled`,
        true,
      );
    let binding = this.bindings.get(slot.value);
    if (!binding) {
      if (this.bindings.size === MOST.bindings) throw new Refusal("too many variables are used");
      const sampled = this.sampler.variableAt(slot.value, path);
      const type = sampled?.kind === "int" && !this.mayGuess(`outer ${name}`) ? NUMBER : sampled;
      // One that has been a fraction once will be again.
      if (type === NUMBER) this.feedback.set(`outer ${name}`, undefined);
      const index = this.bindings.size;
      binding = { name, paths: [], index, type, isOptional: false, isAssigned: false, isLoopVariable: false };
      this.bindings.set(slot.value, binding);
    }
    if (!binding.paths.some(({ key }) => key === path.key)) binding.paths.push(path);
    this.pass.bindings.add(binding);
    return { binding, isWritable: slot.isWritable };
  }

  /** Few signatures are used, since V8 compiles a wrapper for each. Calls with the same `key` share an import. */
  callHost(service: Service, signature: keyof typeof SIGNATURES, args: Code[], key?: string): Code {
    const [kinds, result] = SIGNATURES[signature];
    const known = this.pass.imports.get(key ?? service);
    const callee = known ?? { service, parameters: kinds.map((kind) => ({ kind })), result };
    this.pass.imports.set(key ?? service, callee);
    return ["call", callee, ...kinds.map((kind, index): Code => args[index] ?? (kind === "ref" ? ["ref.null"] : 0))];
  }

  /** The value of undefined or of a setting, which the guard then checks. `false` stands for any other. */
  valueOf(type: Type): string | null | undefined | false {
    if (type.kind !== "setting") return type.kind === "undefined" ? undefined : false;
    if (type.path) this.pass.settings.add(type);
    return type.value;
  }

  expectBuiltIn(node: Node, holder: string, key: string, expected: string): void {
    if (!this.live.builtIns.isIntact(holder, key, expected)) throw new Unsupported(node, `${key} has been replaced`);
    this.pass.builtIns.set(`${holder} ${key}`, [holder, key, expected]);
  }

  expectMember(node: Node, name: string): void {
    if (!this.live.library.isIntact(name)) throw new Unsupported(node, `the library's ${name} has been replaced`);
    this.pass.members.add(name);
  }
}
