// JupyterLab with its default settings, in Chromium.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, vi } from "vitest";
import { freshJupyter } from "./support.ts";

/** Where `.ci/run` installs JupyterLab, and where screenshots are left for people to look at. */
export const CACHE = resolve("node_modules/.cache/gluepad");
const JUPYTERLAB = process.env.JUPYTERLAB ?? join(CACHE, "jupyterlab/bin/jupyter-lab");

/** The server and the browser, which the tests of a file share. */
let shared: ReturnType<typeof startShared> | undefined;
const endings = [];
afterAll(async () => {
  for (const end of endings.toReversed()) await end();
});

async function startShared() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "gluepad-")));
  endings.push(() => rmSync(folder, { recursive: true, force: true }));
  const { env, install } = freshJupyter(folder);
  const [address, context] = await Promise.all([serve(folder, env), openBrowser()]);
  return { folder, install, address, context };
}

/** Opens a new notebook with these cells, in a page and a workspace of its own. */
export async function openNotebook(sources) {
  shared ??= startShared();
  const { folder, install, address, context } = await shared;
  const name = randomUUID();
  const metadata = { kernelspec: { name: "gluepad", display_name: "Gluepad" } };
  const cells = sources.map((source) => ({
    id: randomUUID(),
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  writeFileSync(join(folder, `${name}.ipynb`), JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells }));
  const page = await context.newPage();
  onTestFinished(() => page.close());
  await page.goto(address(`lab/workspaces/${name}/tree/${name}.ipynb`));
  const notebook = new Notebook(page, folder, install);
  await notebook.until("idle");
  return notebook;
}

class Notebook {
  constructor(page, folder, install) {
    Object.assign(this, { page, folder, install });
  }

  cell(index) {
    return this.page.locator(".jp-CodeCell").nth(index);
  }

  /** Does not wait for the command to end. */
  command(name, args = {}) {
    return this.page.evaluate(([name, args]) => void jupyterapp.commands.execute(name, args), [name, args]);
  }

  async start(index) {
    await this.page.evaluate((index) => {
      jupyterapp.shell.currentWidget.content.activeCellIndex = index;
    }, index);
    await this.command("notebook:run-cell");
  }

  /** Gives the cell's outputs once it has its number and the kernel is idle. */
  async finished(index) {
    await expect.poll(async () => (await this.stored(index)).execution_count, { timeout: 60_000 }).not.toBeNull();
    await this.until("idle");
    return (await this.stored(index)).outputs;
  }

  async run(index) {
    await this.start(index);
    return this.finished(index);
  }

  /** Gives a function that clicks Stop. A locator's own checks would take many frames of a busy page. */
  async stopButton() {
    const button = this.page.locator('[data-command="notebook:interrupt-kernel"]:visible').first();
    const { x, y, width, height } = await button.boundingBox();
    return () => this.page.mouse.click(x + width / 2, y + height / 2);
  }

  accept() {
    return this.page.locator(".jp-Dialog .jp-mod-accept").click();
  }

  /** Exports it as HTML and gives a page that shows the file without a network. The default sanitises it. */
  async exported({ sanitized = true } = {}) {
    const downloading = this.page.waitForEvent("download");
    await this.command("notebook:export-to-format", { format: "html" });
    if (!sanitized) await this.page.locator(".jp-Dialog").getByRole("checkbox").uncheck();
    await this.accept();
    const download = await downloading;
    expect(download.url().includes("sanitize_html=true")).toBe(sanitized);
    const page = await this.page.context().newPage();
    await page.route("**", (route) => route.abort());
    await page.setContent(readFileSync(await download.path(), "utf8"));
    return page;
  }

  /** Saves it, and loads the page again. The kernel lives on. */
  async reload() {
    await this.page.evaluate(() => jupyterapp.shell.currentWidget.context.save());
    await this.page.reload();
    await this.until("idle");
  }

  /** The cell as it would be saved. */
  stored(index) {
    return this.page.evaluate((index) => jupyterapp.shell.currentWidget.model.cells.get(index).toJSON(), index);
  }

  until(status) {
    const has = (status) => window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === status;
    return this.page.waitForFunction(has, status, { polling: 50, timeout: 60_000 });
  }
}

async function serve(cwd, env) {
  if (!existsSync(JUPYTERLAB)) throw new Error(`There is no ${JUPYTERLAB}: run .ci/run, or set JUPYTERLAB`);
  const token = randomUUID();
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    // Where the port is taken, the server finds another.
    "--port=28888",
    "--expose-app-in-browser",
    // These three would ask the internet.
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const server = spawn(JUPYTERLAB, flags, { cwd, env: { ...env, JUPYTER_TOKEN: token } });
  const ended = once(server, "exit");
  endings.push(async () => {
    server.kill();
    await ended;
  });
  let log = "";
  server.stderr.on("data", (text) => {
    log += text;
  });
  await vi.waitFor(() => expect(log).toMatch(/http:\/\/127.0.0.1:\d+\//), { timeout: 60_000 });
  return (path) => `${/http:\/\/127.0.0.1:\d+\//.exec(log)[0]}${path}?token=${token}`;
}

async function openBrowser() {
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
  endings.push(() => browser.close());
  return browser.newContext({ viewport: { width: 1200, height: 1400 } });
}
