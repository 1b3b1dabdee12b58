import type { Function as FunctionNode, Identifier, Node, Program, VariableDeclaration } from "@babel/types";
import { checkInterrupt } from "../../../stdlib/core/host.ts";
import { childrenOf, isTypeOnly, targetsOf, unwrap } from "./ast.ts";

export interface Binding {
  /** The expressions whose values it is given. `undefined` stands for one that cannot be seen, such as an argument. */
  values: (Node | undefined)[];
}

interface Scope {
  parent?: Scope;
  /** `var` is hoisted up to here. */
  isBody: boolean;
  bindings: Map<string, Binding>;
}

/** Which variable each identifier of a program means, and what is ever assigned to it. */
export class Scopes {
  readonly bindings: Binding[] = [];
  /** The identifiers that are assigned to, other than in their declarations. */
  readonly assigned: Set<Identifier> = new Set();
  /** The enums and namespaces whose name an earlier declaration has. */
  readonly merged: Set<Node> = new Set();
  /** `eval` or `with` can give any variable any value. */
  isDynamic: boolean = false;
  private readonly top: Scope = { isBody: true, bindings: new Map() };
  private readonly scopeOf: Map<Identifier, Scope> = new Map();
  private readonly writes: [Identifier, Node | undefined][] = [];

  /** A script's top-level variables are globals, which other scripts see. */
  constructor(private readonly program: Program) {
    this.visitChildren(program, this.top);
    for (const [target, value] of this.writes) this.localFor(target)?.values.push(value);
  }

  /** Undefined for a global. */
  localFor(identifier: Identifier): Binding | undefined {
    for (let scope = this.scopeOf.get(identifier); scope; scope = scope.parent) {
      const binding = scope.bindings.get(identifier.name);
      if (binding) return scope === this.top && this.program.sourceType === "script" ? undefined : binding;
    }
    return undefined;
  }

  /** Whether the node is a local that gets its value in one place. */
  isNeverReassigned(node: Node): boolean {
    return node.type === "Identifier" && !this.isDynamic && this.localFor(node)?.values.length === 1;
  }

  declaresAtTop(name: string): boolean {
    return this.top.bindings.has(name);
  }

  private visit(node: Node, scope: Scope): void {
    checkInterrupt();
    if (isTypeOnly(node)) return;
    const inner = (isBody: boolean = false): Scope => ({ parent: scope, isBody, bindings: new Map() });
    switch (node.type) {
      case "Identifier":
        this.scopeOf.set(node, scope);
        this.isDynamic ||= node.name === "eval";
        return;
      case "WithStatement":
        this.isDynamic = true;
        break;
      case "VariableDeclaration":
        this.declareVariables(node, scope);
        break;
      case "ImportDeclaration":
      case "ClassDeclaration":
        this.declareOpaque(node, scope);
        break;
      case "TSEnumDeclaration":
      case "TSModuleDeclaration":
        if (targetsOf(node).some(({ name }) => scope.bindings.has(name))) this.merged.add(node);
        this.declareOpaque(node, scope);
        break;
      case "AssignmentExpression":
        this.assign(node.left, unwrap(node.left).type === "Identifier" ? node : undefined);
        break;
      case "UpdateExpression":
        this.assign(node.argument, node);
        break;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        this.visitFunction(node, scope);
        return;
      case "ClassExpression":
        scope = inner();
        this.declareOpaque(node.id, scope);
        break;
      case "CatchClause":
        scope = inner();
        this.declareOpaque(node.param, scope);
        break;
      case "ForInStatement":
      case "ForOfStatement":
        scope = inner();
        if (node.left.type !== "VariableDeclaration") this.assign(node.left, undefined);
        else for (const target of targetsOf(node.left)) this.writes.push([target, undefined]);
        break;
      case "SwitchStatement": {
        this.visit(node.discriminant, scope);
        const cases = inner();
        for (const clause of node.cases) this.visit(clause, cases);
        return;
      }
      case "BlockStatement":
      case "ForStatement":
        scope = inner();
        break;
      case "StaticBlock":
      case "TSModuleBlock":
        scope = inner(true);
        break;
    }
    this.visitChildren(node, scope);
  }

  private visitChildren(node: Node, scope: Scope): void {
    for (const child of childrenOf(node)) this.visit(child, scope);
  }

  private visitFunction(node: FunctionNode, scope: Scope): void {
    const head: Scope = { parent: scope, isBody: false, bindings: new Map() };
    if ("key" in node) this.visit(node.key, scope);
    if (node.type === "FunctionExpression") this.declareOpaque(node.id, head);
    if (node.type === "FunctionDeclaration") {
      // Outside strict mode, a function in a block is a `var` as well.
      for (const holder of [scope, bodyAround(scope)]) this.declareOpaque(node, holder);
    }
    for (const parameter of node.params) {
      this.declareOpaque(parameter, head);
      this.visit(parameter, head);
    }
    // A `var` in the body that has a parameter's name starts with its value.
    const body: Scope = { parent: head, isBody: true, bindings: new Map(head.bindings) };
    if (node.body.type === "BlockStatement") this.visitChildren(node.body, body);
    else this.visit(node.body, body);
  }

  private declareVariables(node: VariableDeclaration, scope: Scope): void {
    for (const { id, init } of node.declarations) {
      for (const target of targetsOf(id)) {
        this.declare(target.name, node.kind === "var" ? bodyAround(scope) : scope);
        if (init) this.writes.push([target, id === target ? init : undefined]);
      }
    }
  }

  private declareOpaque(pattern: Node | null | undefined, scope: Scope): void {
    for (const { name } of targetsOf(pattern)) this.declare(name, scope).values.push(undefined);
  }

  private declare(name: string, scope: Scope): Binding {
    let binding = scope.bindings.get(name);
    if (!binding) {
      binding = { values: [] };
      scope.bindings.set(name, binding);
      this.bindings.push(binding);
    }
    return binding;
  }

  private assign(pattern: Node, value: Node | undefined): void {
    for (const target of targetsOf(pattern)) {
      this.assigned.add(target);
      this.writes.push([target, value]);
    }
  }
}

function bodyAround(scope: Scope): Scope {
  return scope.isBody ? scope : bodyAround(scope.parent as Scope);
}
