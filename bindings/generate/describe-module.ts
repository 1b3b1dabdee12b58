import { resolve } from "node:path";
import ts from "typescript";
import type { Described, Description, Refusal } from "../glue/description.ts";
import { isBindingName } from "../glue/format.ts";
import { describeAlias } from "./aliases.ts";
import { describeClass } from "./classes.ts";
import { docOfSymbol, isHiddenSymbol } from "./comments.ts";
import { type Export, exportsOfFile, hasDefaultValue } from "./exports.ts";
import { describeMember, isFunction } from "./members.ts";
import { memberName } from "./objects.ts";
import type { DescribeOptions } from "./options.ts";
import { isLibrary, openProgram } from "./program.ts";
import { Refusals, Unbindable } from "./refusal.ts";
import { Scope } from "./scope.ts";
import { refuseScriptOperators } from "./script-operators.ts";

export interface DescribedModule {
  description: Description;
  /** The files that the description was derived from, apart from the compiler's own. */
  inputs: string[];
  leftOut: Refusal[];
  hasDefaultExport: boolean;
}

const TYPE = ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum;

/** Describes a module's exports. Unless it `isLenient`, it throws a `BindingError` that lists whatever cannot be bound. */
export function describeModule(
  file: string,
  options: DescribeOptions = {},
  isLenient: boolean = false,
): DescribedModule {
  const files = [file, ...(options.extends ? [options.extends] : [])].map((path) => resolve(path));
  const program = openProgram(files, options.imports ?? {});
  const [own, inherited = []] = files.map((path) => exportsOfFile(program, path));
  const scope = new Scope(program, own, inherited, new Refusals(isLenient));
  const entries = describeExports(scope, own);
  if (!isLenient) scope.refusals.throwIfAny();
  // The library itself is type-checked, and plugins are not.
  if (options.extends) refuseScriptOperators(program);
  const defaultName = own.find(({ isDefault }) => isDefault)?.name;
  const sources = program.getSourceFiles().filter((source) => !isLibrary(program, source));
  return {
    // Through JSON, which drops the fields that are undefined.
    description: JSON.parse(JSON.stringify({ entries, types: [...scope.aliases], defaultName })),
    inputs: sources.map(({ fileName }) => fileName),
    leftOut: scope.refusals.all,
    hasDefaultExport: hasDefaultValue(program, files[0]),
  };
}

function describeExports(scope: Scope, exports: Export[]): Described[] {
  return exports
    .filter(({ symbol }) => !scope.isInherited(symbol))
    .flatMap((one) => scope.refusals.attempt(one.path, one.symbol.declarations?.[0], () => describeExport(scope, one)))
    .flat();
}

function describeExport(scope: Scope, exported: Export): Described[] {
  const { name, path, symbol, isValue, inner, doc } = exported;
  const isClass = (symbol.flags & ts.SymbolFlags.Class) !== 0;
  if (isValue && name === path && !isBindingName(name)) throw new Unbindable("a global cannot have this name");
  if (!symbol.declarations?.length) throw new Unbindable("it was not found in the module that it comes from");
  if (symbol.flags & TYPE && !isClass) scope.refusals.tolerate(() => describeAlias(scope, symbol));
  const entries = inner && describeExports(scope, inner);
  if (!isValue) return [];
  if (entries) return [{ kind: "map", name, entries, doc }];
  if (isClass) {
    const first = scope.classPath(symbol) ?? path;
    if (first === path) return [describeClass(scope, exported)];
    return [{ kind: "property", name, type: { kind: "constructor", name: first }, doc }];
  }
  return [describeValue(scope, exported)];
}

/** An object literal with functions in it serves as a namespace. Other values are copied to the script. */
function describeValue(scope: Scope, { name, path, symbol, doc }: Omit<Export, "isValue">): Described {
  const type = scope.checker.getTypeOfSymbol(symbol);
  const members = type
    .getProperties()
    .filter((member) => !isHiddenSymbol(member) && memberName(member) === member.name);
  if (type.getCallSignatures().length > 0 && members.length > 0) {
    const names = members.map((member) => `${path}.${member.name}`).join(", ");
    scope.refusals.add(names, symbol.declarations?.[0], "a function cannot have properties of its own");
    return describeMember(scope, name, symbol, doc);
  }
  const owner = type.flags & ts.TypeFlags.Object ? type.getSymbol() : undefined;
  const isPlain = owner && !(owner.flags & ts.SymbolFlags.Class) && !scope.isStandard(owner);
  if (!isPlain || !members.some((member) => isFunction(scope, member))) return describeMember(scope, name, symbol, doc);
  const entries = members.flatMap((member) => {
    const inner = { name: member.name, path: `${path}.${member.name}`, symbol: member, doc: docOfSymbol(member) };
    return scope.refusals.attempt(inner.path, member.declarations?.[0], () => describeValue(scope, inner));
  });
  return { kind: "map", name, entries, doc };
}
