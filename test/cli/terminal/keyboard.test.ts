import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { Keyboard } from "../../../cli/terminal/keyboard.ts";

test("keys wait for a quick job, but not for one that hangs, and none is lost", async () => {
  const input = new PassThrough();
  const keyboard = new Keyboard(input);
  const hanging = keyboard.unlessTypedOver(new Promise(() => {}));
  input.write("a");
  expect(await hanging).toBeUndefined();
  expect(await keyboard.unlessTypedOver(new Promise((resolve) => setImmediate(resolve, 1)))).toBe(1);
  expect(await keyboard.keys.take()).toEqual({ name: "text", text: "a" });
});
