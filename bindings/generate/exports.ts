import ts from "typescript";
import { docOfSymbol, isHiddenSymbol } from "./comments.ts";

/** One public name of a module or a namespace. */
export interface Export {
  name: string;
  /** With the names of the namespaces around it: `geo.Shape`. */
  path: string;
  symbol: ts.Symbol;
  /** It exists when the module runs. */
  isValue: boolean;
  isDefault?: boolean;
  /** The names inside a namespace or an enum. */
  inner?: Export[];
  doc?: string;
}

const NAMESPACE = ts.SymbolFlags.Module | ts.SymbolFlags.Enum;
/** What a namespace of the same name only adds to. */
const NO_NAMESPACE = ts.SymbolFlags.Class | ts.SymbolFlags.Function | ts.SymbolFlags.Variable;

/** The exports of a file, as a tree. A default export counts if it is a class or a function with a name of its own. */
export function exportsOfFile(program: ts.Program, file: string): Export[] {
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) return [];
  const named = exportsOf(checker, [module], "");
  const exported = checker.tryGetMemberInModuleExports("default", module);
  const symbol = exported && resolved(checker, exported);
  const declaration = symbol?.declarations?.find((one) => ts.isClassDeclaration(one) || ts.isFunctionDeclaration(one));
  const name = declaration?.name?.text;
  if (!symbol || name === undefined || isHiddenSymbol(symbol)) return named;
  const twin = named.find((one) => one.symbol === symbol);
  if (twin) return named.map((one) => (one === twin ? { ...one, isDefault: true } : one));
  if (named.some((one) => one.name === name)) return named;
  return [...named, { name, path: name, symbol, isValue: true, isDefault: true, doc: docOfSymbol(symbol) }];
}

/** Whether the file's default export, if any, exists when it runs. */
export function hasDefaultValue(program: ts.Program, file: string): boolean {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile);
  const exported = module && checker.tryGetMemberInModuleExports("default", module);
  return !!exported && (resolved(checker, exported).flags & ts.SymbolFlags.Value) !== 0;
}

export function flatten(exports: Export[]): Export[] {
  return exports.flatMap((one) => [one, ...flatten(one.inner ?? [])]);
}

/** `modules` runs from the outermost to the one to list. One that contains itself is listed once. */
function exportsOf(checker: ts.TypeChecker, modules: ts.Symbol[], prefix: string): Export[] {
  return checker.getExportsOfModule(modules[modules.length - 1]).flatMap((exported): Export[] => {
    const symbol = resolved(checker, exported);
    const { name } = exported;
    if (name === "default" || isHiddenSymbol(symbol) || modules.includes(symbol)) return [];
    // What `export *` takes from the declarations of a CommonJS package.
    if (name === "export=")
      return symbol.flags & ts.SymbolFlags.Module ? exportsOf(checker, [...modules, symbol], prefix) : [];
    const path = prefix + name;
    const isValue = (symbol.flags & ts.SymbolFlags.Value) !== 0 && !isTypeOnly(checker, exported);
    const isNamespace = symbol.flags & NAMESPACE && !(symbol.flags & NO_NAMESPACE);
    const inner = isNamespace ? exportsOf(checker, [...modules, symbol], `${path}.`) : undefined;
    const isFile = symbol.valueDeclaration !== undefined && ts.isSourceFile(symbol.valueDeclaration);
    return [{ name, path, symbol, isValue, inner, doc: docOfSymbol(isFile ? exported : symbol) }];
  });
}

function resolved(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function isTypeOnly(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): boolean {
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return false;
  if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
  return isTypeOnly(checker, checker.getImmediateAliasedSymbol(symbol));
}
