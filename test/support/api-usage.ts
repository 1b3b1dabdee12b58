import ts from "typescript";

const parse = (text) => ts.createSourceFile("api.d.ts", text, ts.ScriptTarget.Latest, true).statements;
const isType = (node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
const has = (node, flags) => ts.getCombinedModifierFlags(node) & flags;
const textsOf = (nodes = []) => nodes.map((node) => node.getText());
const angled = (texts) => (texts.length > 0 ? `<${texts}>` : "");

/**
 * A script that uses every function, member and option that a declaration file declares, with that file's own argument
 * and result types. It compiles against any declarations that accept what these accept.
 */
export function usageOf(declarations) {
  const statements = parse(declarations);
  const classNames = [...declarations.matchAll(/\bclass (\w+)/g)].map(([, name]) => name);
  const types = statements.filter((node) => isType(node) && !classNames.includes(node.name.text));
  const constants = statements.filter((node) => node.getText().startsWith("declare const"));
  const calls = callsWith(new Map(types.map((node) => [node.name.text, node.type ?? node])));
  const usage = (nodes, prefix) =>
    nodes.flatMap((node) => {
      if (ts.isClassDeclaration(node)) return classUsage(node, calls);
      if (ts.isModuleDeclaration(node)) return usage(node.body.statements, `${prefix}${node.name.text}.`);
      if (ts.isVariableStatement(node) && prefix) {
        const [{ name, type }] = node.declarationList.declarations;
        return `(): ${type.getText()} => ${prefix}${name.text};`;
      }
      if (!ts.isFunctionDeclaration(node)) return [];
      const renamed = new RegExp(`export { ${node.name.text} as (\\w+)`).exec(declarations)?.[1];
      return calls([], [], prefix.replace("Gluepad.", "") + (renamed ?? node.name.text), node, node.type.getText());
    });
  return [...textsOf([...constants, ...types]), ...usage(statements, "")].join("\n");
}

/** A script that names each type of a declaration file, or each that a module exports, and each of its fields. */
export function typeUsageOf(declarations) {
  const statements = parse(declarations);
  const exported = statements.filter((node) => has(node, ts.ModifierFlags.Export));
  return (exported.length > 0 ? exported : statements)
    .filter(isType)
    .map((node) => {
      const type = node.name.text + angled((node.typeParameters ?? []).map(() => "any"));
      const fields = fieldsOf(node.type ?? node).map((field) => `${type}["${field}"]`);
      return `(uses: [${[type, ...fields].join(", ")}]) => uses;`;
    })
    .join("\n");
}

function fieldsOf({ members = [] }) {
  return members.flatMap(({ name }) => (name && ts.isIdentifier(name) ? [name.text] : []));
}

function classUsage(node, calls) {
  const name = node.name.text;
  const generics = textsOf(node.typeParameters);
  const instance = name + angled((node.typeParameters ?? []).map((one) => one.name.text));
  const self = `self: ${instance}`;
  const withSelf = (parameters, rest) => `${angled(generics)}(${[self, ...parameters]})${rest};`;
  const heritage = (node.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((base) => withSelf([], `: ${base.getText()} => self`)),
  );
  const members = node.members.flatMap((member) => {
    if (has(member, ts.ModifierFlags.NonPublicAccessibilityModifier)) return [];
    const type = member.type?.getText().replace(/\bthis\b/g, instance);
    if (ts.isConstructorDeclaration(member)) {
      return has(node, ts.ModifierFlags.Abstract) ? [] : calls(generics, [], `new ${name}`, member, instance);
    }
    const key = ts.isIndexSignatureDeclaration(member) ? "[0]" : member.name.getText().replace(/^(?!\[)/, ".");
    const isStatic = has(member, ts.ModifierFlags.Static);
    if (ts.isMethodDeclaration(member)) {
      return isStatic ? calls([], [], name + key, member, type) : calls(generics, [self], `self${key}`, member, type);
    }
    const place = (isStatic ? name : "self") + key;
    const write = withSelf([`value: ${type}`], ` => { ${place} = value; }`);
    return [withSelf([], `: ${type} => ${place}`), ...(has(member, ts.ModifierFlags.Readonly) ? [] : [write])];
  });
  return [...heritage, ...members];
}

/** One call with every argument, one with only those that are required, and one that spells out each option. */
function callsWith(types) {
  return (generics, receiver, callee, { parameters, typeParameters }, result) => {
    const head = angled([...generics, ...textsOf(typeParameters)]);
    const call = (given, isSpelled) => {
      const pairs = given.map(({ dotDotDotToken, questionToken, type }, index) => {
        const name = `${dotDotDotToken ? "..." : ""}a${index}`;
        // The compiler refuses an unknown option only where its name is written.
        const fields = isSpelled ? fieldsOf(types.get(type.typeName?.text) ?? type) : [];
        const spelled = `{ ...${name}, ${fields.map((field) => `${field}: ${name}.${field}`).join(", ")} }`;
        return [`${name}${questionToken && !isSpelled ? "?" : ""}: ${type.getText()}`, fields.length ? spelled : name];
      });
      const [declared, passed] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
      return `${head}(${[...receiver, ...declared].join(", ")}): ${result} => ${callee}(${passed.join(", ")});`;
    };
    const firstOptional = parameters.findIndex((one) => one.questionToken);
    const required = firstOptional < 0 ? parameters : parameters.slice(0, firstOptional);
    return [...new Set([call(parameters, false), call(required, false), call(parameters, true)])];
  };
}
