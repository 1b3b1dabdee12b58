import { expect, test } from "vitest";
import { Matrix } from "../../../stdlib/index.ts";
import { session } from "../../support/sandbox.ts";

test("large data that crosses stays with its sender too, and its views still share it", async () => {
  const A = Matrix.random(400, 400, { seed: 1 });
  const bytes = Buffer.alloc(2 ** 21, 7).subarray(5);
  const { sandbox } = await session();
  const globals = { A, row: A.row(3), bytes, same: (x) => x, later: async (x) => x };
  const code = "const kept = A; row[0] = 9; [await later(same(A)), A, row, bytes]";
  const [relayed, copy, row, bytesBack] = await sandbox.evaluate(code, { globals });
  expect([relayed.get(3, 0), copy.get(3, 0), bytes.equals(bytesBack)]).toEqual([9, 9, true]);
  row.set(0, 1);
  expect([copy.get(3, 0), await sandbox.evaluate("kept.get(3, 0)")]).toEqual([1, 9]);
  expect(A.toArray()).toEqual(Matrix.random(400, 400, { seed: 1 }).toArray());
});
