import ts from "typescript";

/** These classes of the promised API are made by the library. It declares no constructor for them only to be short. */
const CONSTRUCTED_BARE = ["LkTracker", "EllipseExtractor"];

/**
 * A script that uses every function and member that a declaration file declares, with that file's own argument and
 * result types. It compiles against any declarations that accept what these accept.
 */
export function usageOf(declarations) {
  const source = ts.createSourceFile("api.d.ts", declarations, ts.ScriptTarget.Latest, true);
  return source.statements
    .flatMap((node) => {
      // A local alias hides the global one, so both are tried.
      if (ts.isTypeAliasDeclaration(node))
        return [node.getText(), `(value: ${node.name.text}): Global${node.name.text} => value;`];
      if (ts.isFunctionDeclaration(node)) return calls("", [], node.name.text, node, node.type.getText());
      return ts.isClassDeclaration(node) ? classUsage(node) : [];
    })
    .join("\n");
}

/** Global declarations of the names by which `usageOf` reaches the global aliases. */
export function globalAliasesOf(declarations) {
  return [...declarations.matchAll(/^type (\w+)/gm)].map(([, name]) => `type Global${name} = ${name};`).join("\n");
}

function classUsage(node) {
  const name = node.name.text;
  const generics = node.typeParameters ? `<${node.typeParameters.map((one) => one.getText())}>` : "";
  const self = `self: ${name}${generics}`;
  const heritage = (node.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((base) => `(${self}): ${base.getText()} => self;`),
  );
  const members = node.members.flatMap((member) => {
    const has = (flag) => ts.getCombinedModifierFlags(member) & flag;
    const type = member.type?.getText();
    if (ts.isConstructorDeclaration(member)) return calls(generics, [], `new ${name}`, member, name + generics);
    const key = ts.isIndexSignatureDeclaration(member) ? "[0]" : member.name.getText().replace(/^(?!\[)/, ".");
    if (ts.isMethodDeclaration(member)) {
      return has(ts.ModifierFlags.Static)
        ? calls("", [], name + key, member, type)
        : calls(generics, [self], `self${key}`, member, type);
    }
    const write = has(ts.ModifierFlags.Readonly) ? [] : [`(${self}, value: ${type}) => { self${key} = value; };`];
    return [`(${self}): ${type} => self${key};`, ...write];
  });
  return [...heritage, ...members, ...(CONSTRUCTED_BARE.includes(name) ? [`new ${name}();`] : [])];
}

/** One call with every argument, and one with only those that are required. */
function calls(generics, receiver, callee, { parameters }, result) {
  return [parameters, parameters.filter((one) => !one.questionToken)].map((given) => {
    const args = given.map((one) => (one.dotDotDotToken ? "..." : "") + one.name.getText());
    return `${generics}(${[...receiver, ...given.map((one) => one.getText())].join(", ")}): ${result} => ${callee}(${args.join(", ")});`;
  });
}
