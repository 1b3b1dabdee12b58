import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test, vi } from "vitest";
import { freshJupyter, PYTHON } from "./support.ts";

/** Left for people to look at. */
const SCREENSHOT = "node_modules/.cache/gluepad/jupyter-notebook.png";

/** Gives the address of an empty notebook. */
async function serveNotebook() {
  const { folder, env } = freshJupyter();
  const metadata = { kernelspec: { name: "gluepad", display_name: "Gluepad" } };
  writeFileSync(join(folder, "a.ipynb"), JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata, cells: [] }));
  const token = randomUUID();
  // Where the port is taken, the server finds another.
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    "--port=28888",
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const server = spawn(PYTHON, ["-m", "notebook", ...flags], { cwd: folder, env: { ...env, JUPYTER_TOKEN: token } });
  const ended = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await ended;
  });
  let log = "";
  server.stderr.on("data", (text) => {
    log += text;
  });
  await vi.waitFor(() => expect(log).toMatch(/http:\/\/127.0.0.1:\d+\//), { timeout: 30_000 });
  return `${/http:\/\/127.0.0.1:\d+\//.exec(log)[0]}notebooks/a.ipynb?token=${token}`;
}

async function openPage(address) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 1000 } });
  await page.goto(address);
  return page;
}

test("in Jupyter Notebook a plot shows, Tab completes a name, and the stop button ends a loop", async () => {
  const page = await openPage(await serveNotebook());
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'");
  const cell = (index) => page.locator(".code_cell").nth(index);
  const enter = async (index, code, key) => {
    await cell(index).locator(".CodeMirror").click();
    await page.keyboard.insertText(code);
    await page.keyboard.press(key);
  };

  await enter(0, 'const squares = vec(0, 1, 4, 9, 16)\nplot(squares, { title: "Squares" })', "Shift+Enter");
  await cell(0).locator(".output_svg").waitFor();
  expect((await cell(0).locator(".output_svg :is(svg, img)").boundingBox()).width).toBe(600);
  expect(await cell(0).locator(".cm-keyword").first().innerText()).toBe("const");

  await enter(1, "squares.toArr", "Tab");
  await expect.poll(() => cell(1).locator(".CodeMirror-line").innerText(), { timeout: 30_000 }).toBe("squares.toArray");
  await page.keyboard.insertText("()");
  await page.keyboard.press("Shift+Enter");

  await enter(2, 'console.log("looping")\nfor (;;);', "Shift+Enter");
  await cell(2).locator(".output_stdout").waitFor();
  await page.locator('button[data-jupyter-action="jupyter-notebook:interrupt-kernel"]').click();
  expect(await cell(2).locator(".output_error").innerText()).toMatch(/interrupt/i);

  await enter(3, "mat([squares, squares * 2])", "Control+Enter");
  expect(await cell(3).locator(".output_html td").last().innerText()).toBe("32");
  await page.screenshot({ path: SCREENSHOT });
});
