import type { Backend } from "../../../bindings/quickjs/backend.ts";
import { overloadedOperators } from "../../../bindings/quickjs/operators.ts";
import type { Settings } from "../../link/protocol.ts";
import type { Source } from "../../runtime/source.ts";
import { compileCell } from "../compiler/cell.ts";
import type { CompileOptions } from "../compiler/emitter.ts";
import { mostTokensFor } from "../compiler/limits.ts";
import { compileModule } from "../compiler/module.ts";
import { CompileError } from "../compiler/parse.ts";
import { assemble, type Compiled } from "../compiler/pieces.ts";

/** Sources are kept for the code frames of later errors, in a few per cent of the memory limit. */
const KEPT = { charactersPerMb: 4000, mostCharacters: 1_000_000, overheadOfUnit: 200 };
/** The copies of the text that compiling makes. Its tree has a limit of its own, in tokens. */
const BYTES_PER_CHARACTER = 16;

/** A cell or a file, compiled. */
export interface Unit extends Source, Compiled {
  /** The engine's name for it: the title, made unique. */
  name: string;
}

/** Compiles what the engine runs, and remembers it so that positions can be traced back. */
export class Units {
  /** The globals that were last declared with `const`. */
  readonly constants: Set<string> = new Set();
  private readonly units: Map<string, Unit> = new Map();
  /** Those of files and unnumbered cells, which come again even after their units are forgotten. */
  private readonly titles: Set<string> = new Set();
  private characters: number = 0;
  private serial: number = 1;
  private operators: Set<string> | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly settings: Settings,
    private readonly onNewCode: () => void,
  ) {}

  named(name: string): Unit | undefined {
    return this.units.get(name);
  }

  /** A title that has been used gets a suffix, which `titleIn` takes off again. */
  uniqueName(title: string): string {
    const isUsed = this.units.has(title) || this.titles.has(title);
    if (!title.startsWith("In[")) this.titles.add(title);
    return isUsed ? `${title}#${++this.serial}` : title;
  }

  addCell(source: Source): Unit {
    return this.add(this.uniqueName(source.title), source, (text, options) => {
      const cell = compileCell(text, options);
      for (const [name, isConstant] of cell.declared) this.constants[isConstant ? "add" : "delete"](name);
      return cell;
    });
  }

  addModule(name: string, source: Source): Unit {
    return this.add(name, source, compileModule);
  }

  private add(name: string, source: Source, compile: (text: string, options: CompileOptions) => Compiled): Unit {
    const { text = source.text, shift = 0 } = source.wrapped ?? {};
    this.backend.host.reserve(BYTES_PER_CHARACTER * text.length);
    this.onNewCode();
    this.operators ??= overloadedOperators(this.backend.catalog);
    const language = /\.m?js$/i.test(source.path ?? "") ? "javascript" : "typescript";
    const mostTokens = mostTokensFor(this.settings.memoryMb);
    try {
      const { code, sourceOffset } = compile(text, {
        language,
        mostTokens,
        operators: this.operators,
        constants: this.constants,
      });
      return this.remember({ ...source, name, code, sourceOffset: (offset) => sourceOffset(offset) - shift });
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const unit = this.remember({ ...source, name, ...assemble({ start: 0, end: source.text.length }, source.text) });
      throw this.syntaxError(error.message, unit, error.offset - shift);
    }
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
