import { runInThisContext } from "node:vm";
import { expect, test } from "vitest";
import { session, sharedSession } from "../../support/sandbox.ts";

const shared = sharedSession();

test.each([
  "const a = { m: new Map([[1, new Set([new Date(5)])]]), r: /a/g, l: [1, , 3] }; a.a = a; const b = structuredClone(a); return [b !== a, b.a === b, b.m, b.r, 1 in b.l]",
  "const bytes = new Uint8Array([1, 2, 3, 4]), [a, b] = structuredClone([bytes, bytes.subarray(2)]); a[2] = 9; return [b, bytes]",
  "const e = structuredClone(new RangeError('m', { cause: 1 })); return [e instanceof RangeError, e.message, e.cause]",
  "try { structuredClone({ f() {} }) } catch (e) { return e.name }",
  "return [new TextEncoder().encode('a\\0é😀\\ud800'), new TextEncoder().encodeInto('aé😀', new Uint8Array(5))]",
  "const d = new TextDecoder(), b = new TextEncoder().encode('é😀'); return [d.decode(b.subarray(0, 3), { stream: true }), d.decode(b.subarray(3)), d.decode(), d.decode(b.buffer)]",
  "return [new TextDecoder('utf-16le').decode(new Uint16Array([0xfeff, 65])), new TextDecoder('latin1').encoding]",
  "try { new TextDecoder('utf-8', { fatal: true }).decode(new Uint8Array([255])) } catch (e) { return e.name }",
  "return [btoa('\\xff\\0'), atob('/wA=')]",
  `const log = []; clearTimeout(setTimeout(() => log.push("cleared"))); setTimeout((a) => log.push(a), 0, "timer");
   queueMicrotask(() => log.push("microtask")); let ticks = 0;
   await new Promise((done) => { const id = setInterval(() => { log.push(++ticks); if (ticks === 2) done(clearInterval(id)) }, 5) });
   return log`,
  "const start = performance.now(); await new Promise((done) => setTimeout(done, 20)); return performance.now() - start > 15",
])("built-ins work as in Node: %s", async (body) => {
  const code = `(async () => { ${body} })()`;
  expect(await shared.evaluate(code)).toEqual(await runInThisContext(code));
});

test("structuredClone copies library values", async () => {
  const { evaluate } = await session();
  expect(await evaluate("const v = vec(1, 2), copy = structuredClone({ v }); v.x = 5; copy.v.toArray()")).toEqual([
    1, 2,
  ]);
});

test.each(["windows-1252", "latin1", "iso-8859-1", "ascii"])("%s is decoded as the web decodes it", async (label) => {
  const decoder = `new TextDecoder("${label}", { ignoreBOM: true, fatal: true })`;
  expect(await shared.evaluate(`${decoder}.decode(Uint8Array.of(0xff, 0x80, 0x93, 0x81, 0x9f))`)).toBe("ÿ€“\x81Ÿ");
});

test("help takes a function, a class, a value or a name", async () => {
  const { sandbox, evaluate } = await session();
  const pages = [];
  sandbox.on("display", ({ data }) => pages.push(data["text/plain"]));
  await evaluate("help(mat([[1]]).solve); help(Vector3); help(vec(1, 2)); help('Matrix.det'); help(display)");
  expect(pages.map((page) => /Matrix\.\w+|Vector\d|display/.exec(page)[0])).toEqual([
    "Matrix.solve",
    "Vector3",
    "Vector2",
    "Matrix.det",
    "display",
  ]);
  await expect(evaluate("help('Matrix.slove')")).rejects.toThrow("Did you mean Matrix.solve");
});

test("prompt waits for the user, and fails where there is none", async () => {
  const { evaluate } = await session({ ask: async ({ message }) => `${message}!` });
  expect(await evaluate("prompt('Name')")).toBe("Name!");
  await expect(shared.evaluate("prompt()")).rejects.toThrow("nobody to answer");
});

test("long texts and lists cross whole, wherever their pieces end", async () => {
  const text = `${"a".repeat(2 ** 18 - 1)}😀\0\ud800${"é".repeat(2 ** 19)}`;
  const bytes = Array.from({ length: 3 * 147_456 - 1 }, (_, i) => String.fromCharCode((i * i) % 256)).join("");
  const numbers = Array.from({ length: 5000 }, (_, i) => [i / 3, -0, NaN][i % 3]);
  const { evaluate } = await session({ globals: { text, bytes, lists: [numbers, numbers] } });
  expect(await evaluate("[text, text.length, lists, lists[0] === lists[1]]")).toEqual([
    text,
    text.length,
    [numbers, numbers],
    true,
  ]);
  expect(await evaluate("btoa(bytes)")).toBe(btoa(bytes));
  expect(await evaluate("[atob(btoa(bytes)), atob(btoa(bytes).replace(/.{75}/g, '$&\\n'))]")).toEqual([bytes, bytes]);
  for (const digits of [196_602, 196_606]) {
    await expect(evaluate(`atob("A".repeat(${digits}) + "==AAAA")`)).rejects.toThrow(/invalid character/i);
  }
});
