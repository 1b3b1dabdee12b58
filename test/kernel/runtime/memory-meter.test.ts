import { expect, test, vi } from "vitest";
import { MEGABYTE, MemoryMeter } from "../../../kernel/runtime/memory-meter.ts";

test("large arrays are recycled every few megabytes, and small ones never", () => {
  const relief = { collect: vi.fn(), collectYoung: vi.fn() };
  const meter = new MemoryMeter(1024, relief);
  meter.begin();
  for (let i = 0; i < 10_000; i++) meter.reserve(8000);
  expect(relief.collectYoung).not.toHaveBeenCalled();
  for (let i = 0; i < 40; i++) meter.reserve(MEGABYTE);
  expect(relief.collectYoung).toHaveBeenCalledTimes(10);
  expect(relief.collect).not.toHaveBeenCalled();
});
