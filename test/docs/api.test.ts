// When the public API changes on purpose, `npm run api` rewrites both files.
import { expect, test } from "vitest";
import { referenceOf } from "../../bindings/help/reference.ts";
import { withBuiltins } from "../../kernel/library/builtins.ts";
import { scriptDeclarations } from "../../kernel/library/declarations.ts";
import { libraryMap } from "../../kernel/library/map.ts";

const INTRODUCTION = `# API reference

Every global of a script. \`gluepad doc NAME\` and \`NAME?\` show the same text, and \`gluepad/stdlib\` exports the library
part to Node. A class also has the members of the class that it extends. \`npm run api\` generates this page from the
doc comments.

`;

test("the declarations are those of the snapshot", async () => {
  await expect(scriptDeclarations(libraryMap())).toMatchFileSnapshot("../fixtures/gluepad.d.ts");
});

test("the API reference is up to date", async () => {
  await expect(INTRODUCTION + referenceOf(withBuiltins(libraryMap()))).toMatchFileSnapshot("../../docs/reference.md");
});
