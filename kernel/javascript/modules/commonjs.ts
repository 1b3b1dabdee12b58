import { GuestException } from "../../../bindings/backend/errors.ts";
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { GuestModule } from "../../../bindings/quickjs/guest-module.ts";
import type { Source } from "../../runtime/source.ts";
import type * as Guest from "../guest/index.ts";

/** Two functions, so that a file may declare a `process` or a `self` of its own. On one line, which keeps the numbers. */
const OPENING =
  "(function (process, global, self) { return function (exports, require, module, __filename, __dirname) { ";
const MODULE_SYNTAX = /(^|[;}\s])(import\s*[\w${*"'.]|export\s*[\w{*])/;

/** Runs CommonJS files inside the engine. */
export class CommonJs {
  /** In a cycle, these give what they have exported so far. */
  private readonly running: Set<string> = new Set();

  constructor(
    private readonly backend: Backend,
    private readonly guest: GuestModule<typeof Guest>,
  ) {}

  hasStarted(name: string): boolean {
    return this.running.has(name) || this.guest.test("isLoaded", this.backend.toGuest(name));
  }

  exportsOf(name: string): Handle {
    return this.guest.call("exportsOf", this.backend.toGuest(name));
  }

  /** Gives false for what turns out to be an ES module. As in Node, that is a file which compiles as nothing else. */
  run(name: string, { title, text }: Source, require: (specifier: string) => Handle): boolean {
    const { backend, guest } = this;
    const { engine } = backend;
    let body: Handle;
    try {
      body = engine.evaluate(`${OPENING}${text.replace(/^#!/, "//")}\n} })`, name);
    } catch (error) {
      const isSyntax = error instanceof GuestException && backend.support.headingOf(error.value).name === "SyntaxError";
      if (isSyntax && !/\.cjs$/i.test(title) && MODULE_SYNTAX.test(text)) return false;
      throw error;
    }
    const guestRequire = backend.boundary.newFunction("require", (_self, argc, argv) => {
      if (argc > 0 && engine.typeOf(argv) === "string") return require(engine.readString(argv));
      throw new TypeError("require takes a path or the name of a package");
    });
    this.running.add(name);
    try {
      guest.call("runCommonJs", engine.newString(name), body, guestRequire, engine.newString(title));
      return true;
    } finally {
      this.running.delete(name);
    }
  }

  /** They are read off a file that has run, so UMD and computed names count too. */
  exportNamesOf(name: string): string[] {
    const { backend, guest } = this;
    return guest.list("exportNamesOf", backend.toGuest(name)).map((key) => backend.support.textOf(key));
  }
}
