import { afterAll, beforeAll, onTestFinished } from "vitest";
import { Sandbox } from "../../kernel/index.ts";

/** A sandbox that ends with the test, with what it prints and ways to run numbered cells. */
export async function session(options = {}) {
  const sandbox = await Sandbox.create(options);
  onTestFinished(() => sandbox.dispose());
  return toolsFor(sandbox);
}

/** One session for all tests of a file or a group, since each start takes a tenth of a second. */
export function sharedSession(options = {}) {
  const shared = {};
  beforeAll(async () => void Object.assign(shared, toolsFor(await Sandbox.create(options))));
  afterAll(() => shared.sandbox.dispose());
  return shared;
}

function toolsFor(sandbox) {
  const printed = { stdout: "", stderr: "" };
  sandbox.on("stream", ({ name, text }) => {
    printed[name] += text;
  });
  let count = 0;
  const execute = (code, more = {}) => sandbox.execute(code, { count: ++count, ...more });
  /** The text of a cell's value, or its error's traceback. */
  const shown = async (code) => {
    const result = await execute(code);
    return result.status === "ok" ? result.value?.data["text/plain"] : result.error.traceback.join("\n");
  };
  /** Interrupts the cell once it is under way. */
  const interrupted = (code) => {
    const stop = () => {
      sandbox.off("stream", stop);
      setTimeout(() => sandbox.interrupt(), 30);
    };
    sandbox.on("stream", stop);
    return execute(`console.log("running");\n${code}`);
  };
  return { sandbox, printed, execute, shown, interrupted, evaluate: (code) => sandbox.evaluate(code) };
}
