import ts from "typescript";
import { SET_ASIDE } from "../glue/rename.ts";
import type { Alias } from "../glue/type.ts";
import { type Export, flatten } from "./exports.ts";
import { isLibrary } from "./program.ts";
import type { Refusals, Unbindable } from "./refusal.ts";

/** What the parts of the generator share: the compiler, and the names that classes and aliases go by. */
export class Scope {
  readonly checker: ts.TypeChecker;
  /** The aliases to emit. One that is still being described has no value yet. */
  readonly aliases: Map<string, Alias | undefined> = new Map();
  readonly refusedAliases: Map<ts.Symbol, Unbindable> = new Map();
  /** Types that are being written out in place, to notice one that contains itself. */
  readonly open: ts.Type[] = [];
  /** While a class is described: what it writes for the type parameters of its bases that are not exported. */
  hiddenArguments: Map<ts.Type, ts.TypeNode> = new Map();
  private readonly paths: Map<ts.Symbol, string> = new Map();
  private readonly values: Set<ts.Symbol> = new Set();
  private readonly inherited: Set<ts.Symbol>;

  /** `inherited` are the exports of the module whose map will be extended. */
  constructor(
    private readonly program: ts.Program,
    own: Export[],
    inherited: Export[],
    readonly refusals: Refusals,
  ) {
    this.checker = program.getTypeChecker();
    this.inherited = new Set(flatten(inherited).map(({ symbol }) => symbol));
    const taken = new Set(own.filter(({ symbol }) => !this.inherited.has(symbol)).map(({ name }) => name));
    const aside = (one: Export): Export => (taken.has(one.path) ? { ...one, path: `${SET_ASIDE}.${one.path}` } : one);
    for (const { symbol, path, isValue } of [...flatten(inherited).map(aside), ...flatten(own)]) {
      // Of several names for one class, the one that it was declared with comes first.
      const isBetter = isValue && (!this.values.has(symbol) || (path === symbol.name && !this.inherited.has(symbol)));
      if (!this.paths.has(symbol) || isBetter) this.paths.set(symbol, path);
      if (isValue) this.values.add(symbol);
    }
  }

  /** The dotted name of a class that scripts have. */
  classPath(symbol: ts.Symbol | undefined): string | undefined {
    return symbol && symbol.flags & ts.SymbolFlags.Class && this.values.has(symbol)
      ? this.paths.get(symbol)
      : undefined;
  }

  /** The base classes, nearest first, with the type arguments that they have in this class. */
  ancestorsOf(type: ts.Type): ts.Type[] {
    const declared = ((type as ts.TypeReference).target ?? type) as ts.InterfaceType;
    if (!declared.isClassOrInterface()) return [];
    const bases = this.checker.getBaseTypes(declared).flatMap((base) => (base.isIntersection() ? base.types : [base]));
    return bases.filter((base) => base.getSymbol()).flatMap((base) => [base, ...this.ancestorsOf(base)]);
  }

  /** The classes that scripts have of a base that they do not. */
  subclassesOf(base: ts.Symbol): ts.InterfaceType[] {
    return [...this.values]
      .filter((symbol) => symbol.flags & ts.SymbolFlags.Class)
      .map((symbol) => this.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType)
      .filter((type) => this.ancestorsOf(type).some(({ symbol }) => symbol === base));
  }

  /** The name of an alias. One that is not exported gets its own, with a number if that is taken. */
  aliasPath(symbol: ts.Symbol): string {
    let path = this.paths.get(symbol);
    if (path === undefined) {
      const taken = new Set(this.paths.values());
      path = symbol.name;
      for (let number = 2; taken.has(path); number++) path = symbol.name + number;
      this.paths.set(symbol, path);
    }
    return path;
  }

  isInherited(symbol: ts.Symbol): boolean {
    return this.inherited.has(symbol);
  }

  /** Declared by the language or by Node, not by the module or a package that it uses. */
  isStandard(symbol: ts.Symbol | undefined): boolean {
    const file = symbol?.declarations?.[0]?.getSourceFile();
    return !!file && (isLibrary(this.program, file) || file.fileName.includes("/@types/node/"));
  }
}
