import type { Node } from "@babel/types";
import { type Binding, CELLS } from "../model/program.ts";
import { nodeKey, type Region } from "../model/region.ts";
import { describe, isKnown, isLibrary, keyOf, kindOf, type Path, pathTo, type Type } from "../model/types.ts";
import { type Code, type Local, not } from "../wasm/code.ts";
import type { Builder, Storage, Value, Variable } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { coerce } from "./conversions.ts";

/** Something that can be read and assigned. Its object and its keys have been evaluated. */
export interface Place {
  read(): Value;
  write(value: Value): void;
  /** Leaves now where the interpreter would throw before it evaluates what is assigned. */
  check?(): void;
  /** Whether reading would give undefined, for an element of an array. */
  isMissing?(): Code;
}

/** Brings a variable into scope, which it leaves when `builder.variables` is cut back. */
export function addVariable(
  builder: Builder,
  node: Node,
  traits: Pick<Variable, "name" | "owner" | "isConstant" | "isOptional" | "isDeclared">,
): Variable {
  const origin = originOf(builder.region, node, traits.name);
  const content = builder.compilation.content(origin, builder.key);
  const variable = { ...traits, content, storage: newStorage() };
  builder.variables.push(variable);
  return variable;
}

/** Names a variable in the feedback. */
export function originOf(region: Region, declaration: Node, name: string): string {
  return `${name} ${nodeKey(region, declaration)}`;
}

export function localPlace(builder: Builder, variable: Variable, node: Node): Place {
  const { name, content, storage, isOptional } = variable;
  return {
    read: () => {
      const type = typeOfRead(builder.compilation.typeIn(content), node, name);
      if (isOptional) checkSet(builder, storage.isSet, node, name);
      return { ...builder.value(type, localOf(storage, type)), origin: content.key };
    },
    write: (value) => {
      const [type, code] = fitted(builder, content, content.key, value, node, name);
      builder.emit(["set", localOf(storage, type), code]);
      if (isOptional) builder.emit(["set", storage.isSet, 1]);
    },
  };
}

/** A variable of the compiler's own, which lasts for one step. `name` is for messages. */
export function hiddenPlace(builder: Builder, name: string, node: Node): Place {
  const traits = { name, owner: node, isConstant: false, isOptional: false, isDeclared: false };
  addVariable(builder, node, traits);
  return localPlace(builder, builder.variables.pop() as Variable, node);
}

/** A variable by its name, or `this`. */
export function namedPlace(builder: Builder, node: Node, name: string): Place {
  const variable = builder.variables.findLast((one) => one.name === name);
  if (variable?.isDeclared === false) throw new Unsupported(node, `${name} is used before its declaration`);
  const place = variable
    ? localPlace(builder, variable, node)
    : outerPlace(builder, pathTo("variable", builder.owner, name), node, name);
  return {
    read: place.read,
    write: (value) => {
      const isConstant = node.type === "Identifier" && builder.region.source.emitter.isConstant(node);
      if (variable ? variable.isConstant : isConstant) throw new Unsupported(node, `${name} is a constant`);
      place.write(value);
      if (variable) builder.hasEffects = true;
      else builder.noteChange();
    },
  };
}

export function outerPlace(builder: Builder, path: Path, node: Node, name: string, isLoopVariable?: boolean): Place {
  const { compilation } = builder;
  const { binding, isWritable } = compilation.bindingAt(path, node, name);
  const origin = `outer ${name}`;
  if (!builder.isHotSpot) compilation.learn(`shared ${binding.index}`);
  const storage = compilation.knows(`shared ${binding.index}`) ? undefined : cachedStorage(builder, binding);
  return {
    read: () => {
      const type = typeOfRead(binding.type, node, name);
      if (binding.isOptional) checkSet(builder, storage?.isSet ?? flagOf(builder, binding), node, name);
      const value = builder.value(type, storage ? localOf(storage, type) : cellOf(builder, binding, type));
      return { ...value, origin, path: binding.isAssigned ? undefined : path };
    },
    write: (value) => {
      if (!isWritable && !isLoopVariable) throw new Unsupported(node, `${name} is a constant`);
      if (isKnown(value.type) || value.type.kind === "undefined")
        throw new Unsupported(node, `${name} is given ${describe(value.type)}`);
      const isBlank = !binding.type || binding.type.kind === "undefined" || binding.type.kind === "setting";
      if (isBlank) [binding.type, binding.isOptional] = [undefined, true];
      const [type, code] = fitted(builder, binding, origin, value, node, name);
      // Only what leads to other values has used its path, or its lack of a value.
      compilation.hasLearnt ||= !binding.isAssigned && (isBlank || type.kind === "object");
      binding.isAssigned = true;
      binding.isLoopVariable ||= isLoopVariable === true;
      if (storage) builder.emit(["set", localOf(storage, type), code], ["set", storage.isSet, 1]);
      else writeCell(builder, binding, type, code, 1);
    },
  };
}

/** The hot spot keeps in locals those outer variables that none of its callees uses. */
export function loadCached(builder: Builder): void {
  for (const [binding, storage] of builder.cached) {
    if (binding.type) builder.emit(["set", localOf(storage, binding.type), cellOf(builder, binding, binding.type)]);
    if (binding.isOptional) builder.emit(["set", storage.isSet, flagOf(builder, binding)]);
  }
}

export function storeCached(builder: Builder): void {
  for (const [binding, storage] of builder.cached) {
    const { type, isAssigned } = binding;
    if (type && isAssigned) writeCell(builder, binding, type, localOf(storage, type), storage.isSet);
  }
}

export function localOf(storage: Storage, type: Type): Local {
  storage.value ??= { kind: kindOf(type) };
  return storage.value;
}

const newStorage = (): Storage => ({ isSet: { kind: "i32" } });

function cachedStorage(builder: Builder, binding: Binding): Storage {
  const storage = builder.cached.get(binding) ?? newStorage();
  builder.cached.set(binding, storage);
  return storage;
}

function typeOfRead(type: Type | undefined, node: Node, name: string): Type {
  if (type) return type;
  throw new Unsupported(node, `${name} has no value yet, or one of a kind that is not compiled`, true);
}

function checkSet(builder: Builder, isSet: Code, node: Node, name: string): void {
  builder.surpriseIf(not(isSet), node, `${name} has no value yet`, { isPassing: true });
}

/** Widens the variable's type for the value, unless its elements have proved to be worth the page cache. */
function fitted(
  builder: Builder,
  holder: { type?: Type },
  origin: string,
  value: Value,
  node: Node,
  name: string,
): [Type, Code] {
  const { compilation } = builder;
  const cached = compilation.feedback.get(origin);
  if (cached && isLibrary(value.type)) holder.type ??= cached;
  const staysCached = cached && isLibrary(value.type) && keyOf(holder.type as Type) === keyOf(cached);
  if (!staysCached && !compilation.widen(holder, value.type)) {
    const change = `${describe(holder.type as Type)} and then ${describe(value.type)}`;
    throw new Unsupported(node, `${name} holds ${change}`, true);
  }
  return [holder.type as Type, coerce(builder, value, holder.type as Type, node)];
}

function cellOf(builder: Builder, { index }: Binding, type: Type): Code {
  return builder.saved(type, CELLS.bindings, 0, index);
}

function flagOf(builder: Builder, { index }: Binding): Code {
  return builder.word(CELLS.bindingFlags + 4 * index);
}

function writeCell(builder: Builder, binding: Binding, type: Type, code: Code, isSet: Code): void {
  builder.save(type, code, CELLS.bindings, 0, binding.index);
  if (binding.isOptional) builder.store("i32", CELLS.bindingFlags + 4 * binding.index, isSet);
}
