import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kernelspec, kernelspecFolder } from "../../../kernel/jupyter/kernelspec.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { CLI } from "./client.ts";

test.each([
  ["linux", {}, {}, "/home/u/.local/share/jupyter/kernels/gluepad"],
  ["linux", { user: true }, { XDG_DATA_HOME: "/data" }, "/data/jupyter/kernels/gluepad"],
  ["linux", {}, { JUPYTER_DATA_DIR: "/j", XDG_DATA_HOME: "/data" }, "/j/kernels/gluepad"],
  ["darwin", {}, {}, "/home/u/Library/Jupyter/kernels/gluepad"],
  ["darwin", {}, { JUPYTER_PLATFORM_DIRS: "1" }, "/home/u/Library/Application Support/jupyter/kernels/gluepad"],
  ["win32", {}, { APPDATA: "C:\\Roaming" }, "C:\\Roaming\\jupyter\\kernels\\gluepad"],
  ["linux", { prefix: "/opt" }, {}, "/opt/share/jupyter/kernels/gluepad"],
  ["linux", { sysPrefix: true }, { VIRTUAL_ENV: "/venv" }, "/venv/share/jupyter/kernels/gluepad"],
  ["win32", { sysPrefix: true }, { CONDA_PREFIX: "C:\\conda" }, "C:\\conda\\share\\jupyter\\kernels\\gluepad"],
])("on %s, %j with %j is %s", (platform, place, env, folder) => {
  expect(kernelspecFolder(place, { platform, env, home: "/home/u" })).toBe(folder);
});

test.each([
  [{ user: true, prefix: "/opt" }, "only one"],
  [{ sysPrefix: true }, "no Python environment"],
])("%j is refused", (place, cause) => {
  expect(() => kernelspecFolder(place, { platform: "linux", env: {}, home: "/home/u" })).toThrow(cause);
});

test("extra certificates are kept for plugins, which alone can reach a network", () => {
  expect(kernelspec([], ["--memory=512"]).env).toEqual({ NODE_EXTRA_CA_CERTS: "" });
  expect(kernelspec([], ["--plugin=/a.ts"]).env).toEqual({});
});

const install = (cwd, ...args) =>
  spawnSync(process.execPath, [CLI, "install", ...args], { cwd, env: { PATH: "" }, encoding: "utf8" });

test("install needs no Python, and carries limits, permissions and plugins with whole paths", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "mine.ts"), "export const one = 1;");
  const flags = ["--memory", "512", "--timeout", "9", "--allow-write=out", "--plugin", "mine.ts"];
  expect(install(folder, "--prefix", ".", ...flags).status).toBe(0);
  const spec = JSON.parse(readFileSync(join(folder, "share/jupyter/kernels/gluepad/kernel.json"), "utf8"));
  expect(spec.language).toBe("typescript");
  expect(spec.argv.slice(0, 4)).toEqual([process.execPath, CLI, "kernel", "{connection_file}"]);
  const carried = spec.argv.slice(4).join("=");
  for (const flag of [
    "--memory=512",
    "--timeout=9",
    `--allow-write=${join(folder, "out")}`,
    `--plugin=${join(folder, "mine.ts")}`,
  ]) {
    expect(carried).toContain(flag);
  }
});

test("install says what is in force and what it dropped, and brings the logos", () => {
  const folder = scratchFolder();
  const report = (...flags) =>
    install(folder, "--prefix", ".", ...flags)
      .stdout.split("\n")
      .slice(1, -1);
  expect(report("--memory", "2048", "--timeout=9")).toEqual(["In force:", "  --memory=2048", "  --timeout=9"]);
  expect(report("--timeout", "9")).toEqual([
    "In force:",
    "  --timeout=9",
    "  1024 MB of memory (the default)",
    expect.stringMatching(/^Dropped/),
    "  --memory=2048",
    expect.stringMatching(/^Restart/),
  ]);
  const files = readdirSync(join(folder, "share/jupyter/kernels/gluepad"));
  expect(files).toEqual(["kernel.json", "logo-32x32.png", "logo-64x64.png", "logo-svg.svg"]);
});

test("install names a folder that it cannot make", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "file"), "");
  expect(install(folder, "--prefix", "file")).toMatchObject({ status: 1, stderr: expect.stringContaining(folder) });
});
