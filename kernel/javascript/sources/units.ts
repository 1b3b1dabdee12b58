import type { Catalog } from "../../../bindings/glue/catalog.ts";
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import { overloadedOperators } from "../../../bindings/quickjs/operators.ts";
import { Mask, Matrix, Vector } from "../../../stdlib/linalg/index.ts";
import type { Settings } from "../../link/protocol.ts";
import type { Source } from "../../runtime/source.ts";
import { compileCell } from "../compiler/cell.ts";
import { givesMask } from "../compiler/conditions.ts";
import { type CompileOptions, Emitter } from "../compiler/emitter.ts";
import { mostTokensFor } from "../compiler/limits.ts";
import { compileModule } from "../compiler/module.ts";
import { CompileError, parseCell, parseModule } from "../compiler/parse.ts";
import { assemble, type Compiled } from "../compiler/pieces.ts";

/** Sources are kept for the code frames of later errors, in a few per cent of the memory limit. */
const KEPT = { charactersPerMb: 4000, mostCharacters: 1_000_000, overheadOfUnit: 200, continuations: 1024 };
/** The copies of the text that compiling makes. Its tree has a limit of its own, in tokens. */
const BYTES_PER_CHARACTER = 16;
/** Most spots get hot in their cell's own run, so a small syntax tree is kept until the collector takes it. */
const LONGEST_WITH_TREE = 8000;

/** A cell or a file, compiled. */
export interface Unit extends Source, Compiled {
  /** The engine's name for it: the title, made unique. */
  name: string;
  /** The numbers of its hot spots start here. */
  firstSpot: number;
  /** Gives its syntax again. Absent where it did not parse. */
  reopen?: () => Emitter;
  /** It is ours, and traces leave it out. */
  isHidden?: boolean;
  /** It finishes the work of a hot spot, whose own frame comes next in a trace. */
  standsIn?: boolean;
}

/** Compiles what the engine runs, and remembers it so that positions can be traced back. */
export class Units {
  /** The globals that were last declared with `const`. */
  readonly constants: Set<string> = new Set();
  /** The `firstSpot` of the next unit. */
  nextSpot: number = 0;
  private readonly units: Map<string, Unit> = new Map();
  /** Those of files and unnumbered cells, which come again even after their units are forgotten. */
  private readonly titles: Set<string> = new Set();
  /** Code that finishes what the numeric tier has left. */
  private readonly continuations: Map<string, Unit> = new Map();
  private characters: number = 0;
  private serial: number = 1;
  private operators: { watched: Set<string>; classCount: number } | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly settings: Settings,
    private readonly onNewCode: () => void,
  ) {}

  named(name: string): Unit | undefined {
    return this.units.get(name) ?? this.continuations.get(name);
  }

  withSpot(id: number): Unit | undefined {
    return [...this.units.values()].find(
      (unit) => id >= unit.firstSpot && id - unit.firstSpot <= (unit.wrapped ?? unit).text.length,
    );
  }

  /** A title that has been used gets a suffix, which `titleIn` takes off again. */
  uniqueName(title: string): string {
    const isUsed = this.units.has(title) || this.titles.has(title);
    if (!title.startsWith("In[")) this.titles.add(title);
    return isUsed ? this.numberedName(title) : title;
  }

  numberedName(title: string): string {
    return `${title}#${++this.serial}`;
  }

  addCell(source: Source & Pick<Unit, "isHidden">): Unit {
    return this.add(this.uniqueName(source.title), source, parseCell, (text, options, program) => {
      const cell = compileCell(text, options, program);
      for (const [name, isConstant] of cell.declared) this.constants[isConstant ? "add" : "delete"](name);
      return cell;
    });
  }

  addModule(name: string, source: Source): Unit {
    return this.add(name, source, parseModule, compileModule);
  }

  addContinuation(origin: Unit, compiled: Compiled, standsIn: boolean): Unit {
    const unit = { ...origin, ...unwrapped(compiled, origin), name: this.numberedName(origin.title), standsIn };
    this.onNewCode();
    const [oldest] = this.continuations.keys();
    if (this.continuations.size === KEPT.continuations) this.continuations.delete(oldest);
    this.continuations.set(unit.name, unit);
    return unit;
  }

  private add(name: string, source: Source, parse: typeof parseCell, compile: typeof compileModule): Unit {
    const { text = source.text, shift = 0 } = source.wrapped ?? {};
    this.backend.host.reserve(BYTES_PER_CHARACTER * text.length);
    this.onNewCode();
    const firstSpot = this.nextSpot;
    this.nextSpot += text.length + 1;
    const options: CompileOptions = {
      language: /\.m?js$/i.test(source.path ?? "") ? "javascript" : "typescript",
      mostTokens: mostTokensFor(this.settings.memoryMb),
      operators: this.watchedOperators(),
      constants: this.constants,
      firstSpot: this.settings.compile === "never" ? undefined : firstSpot,
    };
    try {
      const program = parse(text, options);
      const { assignedConstants: constants, ...compiled } = compile(text, options, program);
      const tree = text.length <= LONGEST_WITH_TREE ? new WeakRef(program) : undefined;
      const reopen = (): Emitter => new Emitter(text, tree?.deref() ?? parse(text, options), { ...options, constants });
      return this.remember({ ...source, ...unwrapped(compiled, source), name, firstSpot, reopen });
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const asWritten = assemble({ start: 0, end: source.text.length }, source.text);
      const unit = this.remember({ ...source, ...asWritten, name, firstSpot });
      throw this.syntaxError(error.message, unit, error.offset - shift);
    }
  }

  /** A map among an evaluation's globals may bring more. */
  private watchedOperators(): Set<string> {
    const { catalog } = this.backend;
    const classCount = [...catalog.classes].length;
    if (this.operators?.classCount !== classCount) {
      this.operators = { watched: operatorsIn(catalog, this.settings.optionalPlugins.size > 0), classCount };
    }
    return this.operators.watched;
  }

  /** An error of the guest's, with a stack such as the engine writes, so that an `import()` can catch it. */
  private syntaxError(message: string, unit: Unit, offset: number): Error {
    const { backend } = this;
    const { engine } = backend;
    const lines = unit.code.slice(0, Math.max(0, offset) + 1).split("\n");
    const column = Buffer.byteLength(lines[lines.length - 1]) + (lines.length > 1 ? 1 : 0);
    const error = backend.toGuest(new SyntaxError(message));
    const stack = engine.newString(`    at ${unit.name}:${lines.length}:${column}\n`);
    backend.support.define(error, "stack", stack);
    return engine.exceptionFor(engine.keep(error));
  }

  private remember(unit: Unit): Unit {
    const most = Math.min(KEPT.mostCharacters, KEPT.charactersPerMb * this.settings.memoryMb);
    for (const [name, oldest] of this.units) {
      if (this.characters < most) break;
      this.units.delete(name);
      this.characters -= oldest.text.length + KEPT.overheadOfUnit;
    }
    this.units.set(unit.name, unit);
    this.characters += unit.text.length + KEPT.overheadOfUnit;
    return unit;
  }
}

export function titleIn(name: string): string {
  return name.replace(/#\d+$/, "");
}

/** The offset in the source for a place in the code. The engine's columns count bytes. */
export function offsetIn({ code, sourceOffset }: Unit, line: number, column: number): number {
  let start = 0;
  for (let skipped = 1; skipped < line && code.includes("\n", start); skipped++) start = code.indexOf("\n", start) + 1;
  const bytes = Math.max(0, line === 1 ? column : column - 1);
  const before = Buffer.from(code.slice(start, start + bytes)).toString("utf8", 0, bytes);
  return sourceOffset(start + before.length);
}

/** How many more characters come before the code in what was compiled than in the source. */
export const shiftOf = ({ wrapped }: Source): number => wrapped?.shift ?? 0;

function unwrapped({ code, sourceOffset }: Compiled, source: Source): Compiled {
  return { code, sourceOffset: (offset) => sourceOffset(offset) - shiftOf(source) };
}

/** The compiler has cheaper ways to watch the operators of masks, unless a plugin defines them too, or yet may. */
function operatorsIn({ classes }: Catalog, mayGrow: boolean): Set<string> {
  const all = [...classes];
  if (mayGrow) return overloadedOperators(all);
  const ofOthers = overloadedOperators(all.filter(({ host }) => host !== Vector && host !== Matrix && host !== Mask));
  return new Set([...overloadedOperators(all)].filter((operator) => !givesMask(operator) || ofOthers.has(operator)));
}
