import { describe, expect, test } from "vitest";
import { docOfEntry } from "../../../bindings/help/doc-comment.ts";
import { allTopics } from "../../../bindings/help/topics.ts";
import { withBuiltins } from "../../../kernel/library/builtins.ts";
import { scriptDeclarations } from "../../../kernel/library/declarations.ts";
import { libraryMap } from "../../../kernel/library/map.ts";
import { typecheck } from "../../support/typecheck.ts";

const declarations = scriptDeclarations(libraryMap());

const RIGHT = `
  const A = mat([[4, 1], [2, 3]]), x: Vector = A.solve([1, 2]);
  const { U, s } = A.svd({ full: true });
  const corner: number = U.transpose()[0][1] + s[0] + vec(1, 2).rotate(1).x;
  for (const value of x) console.log(value.toFixed(2));
  const image: Image = readImage(new Uint8Array(8), { region: { x: 0, y: 0, width: 2, height: 2 } });
  const blurred: Channel = image.gray().gaussianBlur(2, { border: "wrap" }).mul(2);
  const { from, to } = matchFeatures(detectFeatures(blurred), detectFeatures(blurred, { max: 5 }));
  const model: ProjectiveTransform2D = new RansacEstimator(ProjectiveTransform2D).estimate(from, to).model;
  display(plot(x)).update(model.apply([1, 2]));
  const name: string = prompt("Name?");
  clearTimeout(setTimeout(() => console.error(performance.now()), 1));
  const copy: number[] = structuredClone([...new TextEncoder().encode(name)]);
  try { A.inv() } catch (error) { if (error instanceof SingularMatrixError) error.message.trim() }`;

const WRONG = [
  'mat("1 2")',
  "vec(1, 2).z",
  "vec(1, 2).cross([1, 2, 3])",
  "Matrix.zeros(2)",
  "Matrix.zeros(2, 2).rows = 3",
  "Matrix.zeros(2, 2).svd({ ful: true })",
  "const v: Vector = Matrix.identity(2).inv()",
  'Channel.from([[1]]).gaussianBlur(1, { border: "edge" })',
  "new LkTracker().track(Channel.from([[1]]))[0].x",
  "new Transform2D()",
  "process.exit()",
];

describe("the library's declarations under tsc --strict", () => {
  const accepted = { "gluepad.d.ts": declarations, "right.ts": RIGHT };
  const errors = typecheck({ ...accepted, ...Object.fromEntries(WRONG.map((code, index) => [`${index}.ts`, code])) });

  test("compile, and accept a right script", () => {
    expect([...errors["gluepad.d.ts"], ...errors["right.ts"]]).toEqual([]);
  });

  test.each(WRONG.map((code, index) => [code, index]))("refuse %s", (_code, index) => {
    expect(errors[`${index}.ts`]).toHaveLength(1);
  });

  test("do the same beside the browser's, which the compiler loads by default", () => {
    const beside = typecheck(accepted, { lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] });
    expect(Object.values(beside).flat()).toEqual([]);
  });
});

test("every public name has a doc comment", () => {
  const bare = allTopics(withBuiltins(libraryMap())).filter(
    ({ subject }) => !(subject.kind === "alias" || docOfEntry(subject)),
  );
  expect(bare.map(({ path }) => path)).toEqual([]);
});
