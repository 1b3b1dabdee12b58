import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { CACHE, openNotebook } from "./jupyterlab.ts";

const soon = (read, interval = 50) => expect.poll(read, { timeout: 60_000, interval });
const textOf = (outputs) => outputs.map(({ text, data, ename }) => text ?? data?.["text/plain"] ?? ename);

test("plots, tables and pictures show and survive the default export; Run All, Tab and Restart work", async () => {
  const notebook = await openNotebook([
    'const squares = vec(0, 1, 4, 9, 16)\nplot(squares, { title: "Squares", height: 200 })',
    `display(scatter3d([[1, 2, 3]], { width: 200, height: 150 }))
    display(mat([squares, squares * 2]), Channel.zeros(3, 8).map((_, row, col) => row * col))`,
    "plugged",
    "2",
    "squares.toArr",
  ]);
  const { page } = notebook;
  await notebook.command("notebook:run-all-cells");
  expect(textOf(await notebook.finished(2))).toEqual(["ReferenceError"]);
  const prompts = () => page.locator(".jp-CodeCell .jp-InputPrompt").allInnerTexts();
  await soon(prompts).toEqual(["[1]:", "[2]:", "[3]:", "[ ]:", "[ ]:"]);
  await soon(() => notebook.cell(0).locator(".jp-RenderedSVG img").boundingBox()).toMatchObject({ width: 600 });
  expect(await notebook.cell(1).locator("td").last().innerText()).toBe("32");

  await notebook.cell(4).locator(".cm-content").click();
  await page.keyboard.press("End");
  // JupyterLab waits only a second for an answer, and the first takes longer.
  const afterTab = () => page.keyboard.press("Tab").then(() => notebook.cell(4).locator(".cm-line").innerText());
  await soon(afterTab, 2000).toBe("squares.toArray");
  await page.screenshot({ path: join(CACHE, "jupyterlab.png") });
  await page.keyboard.press("Escape");

  const exported = await notebook.exported();
  await exported.screenshot({ path: join(CACHE, "jupyterlab-export.png") });
  // Its parser gives every table a tbody, which the sanitiser then prints. No other tag may show.
  expect(await exported.locator("body").innerText()).not.toMatch(/base64|<\/?(?!tbody)[a-z]/);
  expect(await exported.locator("tr").first().locator("td").allInnerTexts()).toEqual(["2×5", "0", "1", "2", "3", "4"]);
  const widths = await exported.locator(".jp-OutputArea img").evaluateAll((all) => all.map((one) => one.naturalWidth));
  expect(widths).toEqual([600, 200, 320]);
  await exported.close();

  const plugin = join(notebook.folder, "plugin.ts");
  writeFileSync(plugin, "export const plugged = 42;");
  notebook.install("--plugin", plugin);
  await notebook.command("notebook:restart-clear-output");
  await notebook.accept();
  await soon(async () => (await notebook.stored(2)).execution_count).toBeNull();
  await notebook.until("idle");
  expect(textOf(await notebook.run(2))).toEqual(["42"]);
});

test("interact: controls change the picture, survive an error, Stop and a reload, and leave a picture in the export", async () => {
  const notebook = await openNotebook([
    `interact({ level: [0, 1, 0.2], "<b>$x$</b>": ["grey", "<i>$y$</i>", "endless"], invert: false }, (values) => {
      if (values["<b>$x$</b>"] === "endless") for (;;);
      if (values["<b>$x$</b>"] !== "grey") throw new Error("no such " + values["<b>$x$</b>"])
      console.log("level", values.level)
      return Channel.zeros(120, 160).fill(values.invert ? 1 - values.level : values.level)
    })`,
  ]);
  const { page } = notebook;
  const output = notebook.cell(0).locator(".jp-Cell-outputArea");
  const greyIn = (images) =>
    images.map((image) => {
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context.drawImage(image, 0, 0);
      return context.getImageData(0, 0, 1, 1).data[0];
    });
  const expectGrey = (grey) => soon(() => output.locator("img").evaluateAll(greyIn)).toEqual([grey]);
  const expectText = (text) => soon(() => output.innerText()).toContain(text);
  const slide = async (share) => {
    const { x, y, width } = await output.locator(".noUi-base").boundingBox();
    await output.locator(".noUi-handle").hover();
    await page.mouse.down();
    await page.mouse.move(x + share * width, y, { steps: 10 });
    await page.mouse.up();
  };
  await notebook.run(0);
  await expectGrey(102);
  await slide(0.8);
  await expectGrey(204);
  await expectText("level 0.8");
  await output.locator("select").selectOption({ label: "<i>$y$</i>" });
  await expectText("Error: no such <i>$y$</i>");
  await page.screenshot({ path: join(CACHE, "jupyterlab-interact.png") });
  expect(await output.locator(".widget-dropdown label").innerHTML()).toBe("&lt;b&gt;＄x＄&lt;/b&gt;");
  const stop = await notebook.stopButton();
  await notebook.until("idle");
  await output.locator("select").selectOption({ label: "endless" });
  await notebook.until("busy");
  await stop();
  await expectText("Interrupted");
  await output.locator("select").selectOption({ label: "grey" });
  await output.getByRole("checkbox").check();
  await expectGrey(51);

  await notebook.reload();
  await expectGrey(51);
  expect(await output.locator(".widget-readout").innerText()).toBe("0.8");
  await slide(0);
  await expectGrey(255);

  const exported = await notebook.exported();
  expect(await exported.locator(".jp-OutputArea img").evaluateAll(greyIn)).toEqual([102]);
  expect(await exported.locator(".jp-OutputArea").innerText()).toContain("level 0.4");
  await exported.close();

  const comms = () =>
    page.evaluate(async () => {
      const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
      return Object.keys((await kernel.requestCommInfo({ target_name: "jupyter.widget" })).content.comms);
    });
  const before = await comms();
  await page.evaluate(() => {
    const { sharedModel } = jupyterapp.shell.currentWidget.model.cells.get(0);
    sharedModel.setSource(`${sharedModel.getSource()} // edited`);
  });
  await notebook.start(0);
  await expectGrey(102);
  const after = await comms();
  expect([after.length, after.filter((id) => before.includes(id))]).toEqual([before.length, []]);
});

test("viewers turn, zoom and read pixels, also after a reload and in an export, and leave stills in an untrusted notebook", async () => {
  const label = "</script><!-- <img src=x onerror=alert(1)> \u2028 $x$";
  const notebook = await openNotebook([
    `const label = ${JSON.stringify(label)}
    const figure = scatter3d([[0, 0, 0], [1, 2, 3], [3, 1, 2]], { color: ["blue", "red", "lime"], size: 12, height: 300 })
      .with({ title: label, xLabel: label }).line([[0, 0, 0], [3, 2, 0]], { color: "gray", label })
    figure`,
    "inspectPixels(Channel.zeros(30, 40).map((_, row, col) => row + col / 100), { width: 400 })",
    "const shown = display(figure)",
    "shown.update(plot([1, 2], { height: 100 }))",
  ]);
  const { page } = notebook;
  const viewerIn = (place, index) => place.locator(".gluepad-viewer").nth(index);
  const readout = (viewer) => viewer.locator("div").first().innerText();
  const redSpot = (viewer) =>
    viewer.locator("canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const reds = [...Array(data.length / 4).keys()].filter((i) => data[4 * i] > 250 && data[4 * i + 1] < 5);
      const mean = (of) => reds.reduce((sum, i) => sum + of(i) + 0.5, 0) / reds.length;
      return [mean((i) => i % canvas.width), mean((i) => Math.floor(i / canvas.width))];
    });
  const near = (...values) => values.map((value) => expect.closeTo(value, -0.4));
  const drag = async (viewer, dx, dy, button = "left") => {
    const { mouse } = viewer.page();
    await viewer.locator("canvas").hover({ position: { x: 200, y: 150 } });
    const { x, y } = await viewer.boundingBox();
    await mouse.down({ button });
    await mouse.move(x + 200 + dx, y + 150 + dy, { steps: 3 });
    await mouse.up({ button });
  };
  const expectToTurn = async (viewer) => {
    await drag(viewer, 50, -20);
    await soon(() => readout(viewer)).toBe("{ azimuth: -1.547, elevation: 0.324, zoom: 1 }");
  };
  const expectToRead = async (inspector) => {
    await inspector.locator("canvas").hover({ position: { x: 125, y: 75 } });
    await soon(() => readout(inspector)).toBe("x 12, y 7: 7.12");
  };
  const stills = (place) => place.locator(".jp-OutputArea img").count();

  for (const index of [0, 1, 2]) await notebook.run(index);
  const [viewer, inspector] = [0, 1].map((index) => viewerIn(page, index));
  await soon(async () => [await stills(page), await page.locator(".gluepad-viewer").count()]).toEqual([0, 3]);
  await expectToTurn(viewer);
  await page.mouse.wheel(0, 100);
  await soon(() => readout(viewer)).toContain("zoom: 0.8187");
  // The view, given back, shows the same; and a pan moves the picture as far as the mouse.
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const [x, y] = await redSpot(viewer);
  await drag(viewer, 30, 25, "right");
  await soon(() => redSpot(viewer)).toEqual(near(x + 30, y + 25));
  await page.evaluate(
    (code) => jupyterapp.shell.currentWidget.model.sharedModel.addCell({ cell_type: "code", source: code }),
    `shown.update(figure.with(${await readout(viewer)}))`,
  );
  await notebook.run(4);
  await soon(() => redSpot(viewerIn(page, 2))).toEqual(near(x + 30, y + 25));

  await expectToRead(inspector);
  await page.mouse.wheel(0, -800);
  await drag(inspector, -99, 0);
  await inspector.locator("canvas").hover({ position: { x: 125, y: 75 } });
  await soon(() => readout(inspector)).toBe("x 14, y 7: 7.14");
  await page.screenshot({ path: join(CACHE, "jupyterlab-viewers.png") });

  await notebook.run(3);
  await notebook.reload();
  await soon(() => page.locator(".jp-OutputArea img").evaluateAll((all) => all.map((one) => one.height))).toEqual([
    100,
  ]);
  await expectToTurn(viewer);

  const exported = await notebook.exported({ sanitized: false });
  await soon(() => stills(exported)).toBe(1);
  await expectToTurn(viewerIn(exported, 0));
  await expectToRead(viewerIn(exported, 1));
  expect(await exported.locator("canvas").first().getAttribute("aria-label")).toContain("</script><!-- <img");
  await exported.screenshot({ path: join(CACHE, "jupyterlab-viewers-export.png") });
  await exported.close();

  await page.evaluate(() => {
    for (const cell of jupyterapp.shell.currentWidget.model.cells) cell.trusted = false;
  });
  await soon(async () => [await stills(page), await page.locator(".gluepad-viewer").count()]).toEqual([3, 0]);
});

test("floods end with their last state and their result, and Stop ends those that have no end", async () => {
  const lines = Array.from({ length: 40_000 }, (_, i) => `${String(i).padEnd(99, ".")}\n`).join("");
  const finite = [
    ['for (let i = 0; i < 1e5; i++) { clearOutput({ wait: true }); console.log(i) } "result"', ["99999\n", "'result'"]],
    ['const shown = display(0); for (let i = 1; i <= 5000; i++) shown.update(i); "result"', ["5000", "'result'"]],
    ['for (let i = 0; i < 4e4; i++) console.log(String(i).padEnd(99, ".")); "result"', [lines, "'result'"]],
  ];
  const endless = [
    "for (let n = 0; ; ) console.log(n++)",
    "for (let n = 0; ; ) { console.log(n++); console.error(n++) }",
    "for (let n = 0; ; ) display(n++)",
    "for (;;) { clearOutput({ wait: true }); display(Channel.random(300, 400)) }",
  ];
  const notebook = await openNotebook([
    ...finite.map(([code]) => code),
    ...endless,
    "setInterval(() => console.log(1))",
  ]);
  const stop = await notebook.stopButton();
  for (const [index, [code, expected]] of finite.entries()) {
    expect(textOf(await notebook.run(index)), code).toEqual(expected);
    await notebook.command("notebook:clear-cell-output");
  }
  for (const [index, code] of endless.entries()) {
    await notebook.start(finite.length + index);
    await notebook.until("busy");
    // The server measures rates over three seconds.
    await sleep(3000);
    await stop();
    const outputs = textOf(await notebook.finished(finite.length + index));
    expect([outputs.at(-1), outputs.join("").includes("rate exceeded")], code).toEqual(["Interrupted", false]);
    await notebook.command("notebook:clear-cell-output");
  }
  const last = finite.length + endless.length;
  await notebook.run(last);
  await stop();
  const printed = async () => textOf((await notebook.stored(last)).outputs).join("");
  await soon(printed).toContain("Interrupted");
  const before = await printed();
  await sleep(300);
  expect(await printed()).toBe(before);
});
