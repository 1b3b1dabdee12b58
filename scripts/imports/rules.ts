import type { IRegularForbiddenRuleType as Rule } from "dependency-cruiser";

/** Each may import only those before it. */
const LIBRARY_FOLDERS = "core compute linalg signal table optimize image geometry vision io plot".split(" ");

const ENGINE = "^bindings/(quickjs|lua)/|node_modules/(@jitl/|quickjs-|wasmoon/)";

/** What must not import what. Imports of types count. */
export const RULES: Rule[] = [
  forbid("common imports no other layer", "^common/", "^(bindings|cli|kernel|stdlib)/"),
  forbid("stdlib works in plain Node", "^stdlib/", "^(bindings|cli|kernel)/"),
  forbid("bindings know no kernel and no library", "^bindings/", "^(cli|kernel|stdlib)/"),
  forbid("the kernel knows no front end", "^kernel/", "^cli/"),
  forbid("glue and backend know no engine", "^bindings/(glue|backend)/", ENGINE),
  forbid("runtime and display know no language", "^kernel/(runtime|display)/", `${ENGINE}|^kernel/(javascript|lua)/`),
  forbid("stdlib reaches files through core/files", "^stdlib/(?!core/files/)", "^(node:)?fs(/|$)"),
  forbid("a folder of stdlib needs a place in the order", `^stdlib/(?!(${LIBRARY_FOLDERS.join("|")})/)[^/]+/`, "."),
  ...LIBRARY_FOLDERS.map((folder, place) => {
    const allowed = LIBRARY_FOLDERS.slice(0, place + 1).join("|");
    return forbid("a folder of stdlib imports only those before it", `^stdlib/${folder}/`, `^stdlib/(?!(${allowed})/)`);
  }),
];

function forbid(name: string, from: string, to: string): Rule {
  return { name, severity: "error", from: { path: from }, to: { path: to } };
}
