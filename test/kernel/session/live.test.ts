import { EventEmitter } from "node:events";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { glue, t } from "../../../bindings/index.ts";
import { CpuLimitError, live, OutOfMemoryError, SandboxPool } from "../../../kernel/index.ts";
import { mat, Vector, vec } from "../../../stdlib/index.ts";
import { sharedSession } from "../../support/sandbox.ts";

class Account extends EventEmitter {
  #pin = 1234;
  _audit = [];
  balance = 0;
  tags = ["new"];
  constructor(owner) {
    super();
    this.owner = owner;
  }
  get isRich() {
    return this.balance > 100;
  }
  deposit(amount) {
    if (!(amount > 0)) throw Object.assign(new RangeError("Not a deposit"), { amount });
    this.balance += amount;
    return this;
  }
  pay(other, amount) {
    this.balance -= amount;
    other.deposit(amount);
  }
  close() {
    this.closedBy = this.#pin > 0 && "pin";
  }
}

class Savings extends Account {
  deposit(amount) {
    return super.deposit(2 * amount);
  }
  async statement() {
    return { owners: [this.owner], at: vec(this.balance) };
  }
  async *[Symbol.asyncIterator]() {
    yield this.owner;
  }
  async *pages() {
    yield* [1, 2];
  }
  *history() {
    yield* [this.owner, 2];
  }
}

class Person {
  constructor(name) {
    this.name = name;
  }
  rename(name) {
    this.name = name;
  }
  toJSON() {
    return this.name;
  }
}

const shared = sharedSession();
const evaluate = (code, globals) => shared.sandbox.evaluate(code, { globals });
const savings = () => live(new Savings(new Person("Ada")));

describe("a live object", () => {
  test("ends up as the same calls leave one in Node", async () => {
    const step = fc.oneof(
      ...[
        "a.deposit(N).balance",
        "b.deposit(N) === b",
        "a.pay(b, N)",
        "b.pay(a, N)",
        "b.balance = N",
        "a.isRich",
        "a.owner.rename('N')",
        "b.owner = a.owner, b.owner.name",
      ].map((code) => fc.integer({ min: 1, max: 99 }).map((n) => `(${code.replace("N", n)})`)),
    );
    for (const steps of fc.sample(fc.array(step, { maxLength: 8 }), { seed: 3, numRuns: 25 })) {
      const [ours, theirs] = [0, 1].map(() => ({ a: savings(), b: live(new Account(new Person("Bo"))) }));
      expect(await evaluate(`[${steps}]`, ours)).toEqual(
        new Function("a", "b", `return [${steps}]`)(theirs.a, theirs.b),
      );
      expect(ours).toEqual(theirs);
    }
  });

  test("is one object on both sides, and so are the instances that it gives", async () => {
    const a = savings();
    const [self, owner, ...same] = await evaluate(
      "const { owners, at } = await a.statement(); [a, owners[0], a === b, owners[0] === a.owner, [...a.history()][0] === a.owner, at instanceof Vector]",
      { a, b: a },
    );
    expect([self === a, owner === a.owner, ...same]).toEqual(Array(6).fill(true));
  });

  test("can be iterated asynchronously", async () => {
    const code =
      "const all = []; for await (const one of a) all.push(one.name); [...all, ...(await Array.fromAsync(a.pages()))]";
    expect(await evaluate(code, { a: savings() })).toEqual(["Ada", 1, 2]);
  });

  test("lists, prints and serialises its fields, and shows those that come later", async () => {
    const code = "const before = 'closedBy' in a; a.close(); [Object.keys(a), JSON.stringify(a), before, a.closedBy]";
    expect(await evaluate(code, { a: savings() })).toEqual([
      ["balance", "tags", "owner"],
      '{"balance":0,"tags":["new"],"owner":"Ada"}',
      false,
      "pin",
    ]);
    await evaluate("console.log(who)", { who: live(new Person("Ada")) });
    expect(shared.printed.stdout).toBe("Person { name: 'Ada' }\n");
  });

  test("may be a plain object or a map", async () => {
    const [state, seen] = [
      live({
        count: 1,
        twice() {
          return 2 * this.count;
        },
      }),
      live(new Map([["a", 1]])),
    ];
    expect(
      await evaluate("state.count++; seen.set('b', state.twice()); [seen.size, ...seen]", { state, seen }),
    ).toEqual([2, ["a", 1], ["b", 4]]);
    expect([state.count, seen.get("b")]).toEqual([2, 4]);
  });

  test("shows nothing else of the host's", async () => {
    const a = savings();
    const hidden =
      "a._audit, a.pin, a.emit, a._events, a.prototype, a.__proto__.prototype, a.constructor.constructor('return globalThis.process')()";
    expect(await evaluate(`a.__proto__.__proto__.polluted = 1; [${hidden}]`, { a })).toEqual(Array(7).fill(undefined));
    expect(["polluted" in a, Object.getPrototypeOf(a)]).toEqual([false, Savings.prototype]);
    await shared.sandbox.reset();
  });

  test.each([
    ["a.isRich = true", "Savings.isRich is read-only"],
    ["a._audit = 1", 'has no public property "_audit"'],
    ["a.extra = 1", 'has no public property "extra"'],
    ["a.deposit.call(a.owner, 1)", "needs a Savings"],
    ["new a.constructor()", "cannot be constructed"],
    ["a.deposit(-1)", "Not a deposit"],
    ["holder.process", "one of Node's own objects"],
    ["holder.base", "is a prototype"],
    ["holder.tools", "only in a glue.map that is one of the globals"],
    ["copy.rename('Bo')", "copy of this Person's fields, without its method rename. The program can pass live(object)"],
  ])("%s is an error", async (code, message) => {
    const globals = {
      a: savings(),
      holder: live({ process, base: Object.getPrototypeOf(new (class extends Person {})()), tools: glue.map({}) }),
      copy: new Person("Ada"),
    };
    await expect(evaluate(code, globals)).rejects.toThrow(message);
  });

  test("is not made of what is always copied", async () => {
    for (const value of [[], new Uint8Array(), new Date(), () => {}, null])
      expect(() => live(value)).toThrow("live takes");
    await expect(evaluate("v", { v: live(vec(1)) })).rejects.toThrow("is copied and cannot be live");
  });
});

describe("writes into copies", () => {
  class Scene {
    M = mat([
      [1, 2],
      [3, 4],
    ]);
    pose = { at: vec(1, 2), tags: new Map([["a", [1]]]), since: new Date(0) };
    items = [{ n: 2 }, { n: 1 }];
    #level = vec(1, 1);
    get level() {
      return this.#level;
    }
    set level(level) {
      if (level.min() < 0) throw new RangeError("Too low");
      this.#level = level;
    }
    get corner() {
      return this.M.row(0);
    }
    total() {
      return this.M.sum() + this.pose.at.x + this.items[0].n;
    }
    step() {
      this.M.set(0, 0, this.total());
    }
    fill(out, value) {
      return out.fill(value);
    }
    async fillLater(out, value) {
      await null;
      out.fill(value);
    }
    tidy(data) {
      data.rows.reverse()[0].push(9);
      data.seen.add(9);
      delete data.old;
      return data.rows[0];
    }
  }
  /** Through references that were taken before, so that an assigned copy does not pass for the data itself. */
  const partsOf = ({ M, pose, items }) => [M, pose, pose.at, pose.tags.get("a"), pose.since, items, ...items];

  test.each([
    "s.M.set(0, 1, 5)",
    "s.M.row(1).fill(9), s.total()",
    "(row = s.M.row(1)), s.total(), row.fill(0), s.total(), row.fill(2), 0",
    "s.pose.at.x = 7, s.pose.more = [1], s.pose.at.y = 8, s.total()",
    "s.pose.tags.get('a').push(2), s.pose.since.setTime(5)",
    "s.items.sort((a, b) => a.n - b.n)[0].n = 6, s.total()",
    "s.items.push({ n: 3 }), peek()",
    "s.M.fill(0), peek()",
    "s.level.x = 4, s.level.toArray()",
    "s.fill((out = [0, 0]), 1) === out, out",
    "s.fill((out = new Float64Array(3)).subarray(1), 1), out",
    "s.fill((out = vec(0, 0)), 1) === out, out.toArray()",
    "s.fill(s.M, 1), s.total()",
    "(out = mat([[0], [0]])), await Promise.all([1, 2].map((n) => s.fillLater(out.row(n - 1), n))), out.toArray()",
    "(out = { rows: [[1], (row = [2])], seen: new Set([1]), old: 1 }), s.tidy(out) === row, out",
  ])("%s does what it does in Node", async (steps) => {
    const [ours, theirs] = [live(new Scene()), new Scene()];
    const parts = [ours, theirs].map(partsOf);
    const code = `let row, out; return JSON.stringify([${steps}].filter((one) => !(one instanceof Vector || one?.grid || one?.det)), (_, one) => one instanceof Set ? [...one] : one)`;
    const inNode = new (async () => {}).constructor("s", "peek", "vec", "mat", "Vector", code);
    const peekAt = (scene) => () => [scene.M.sum(), scene.items.length];
    expect(await evaluate(`(async () => { ${code} })()`, { s: ours, peek: peekAt(ours) })).toEqual(
      await inNode(theirs, peekAt(theirs), vec, mat, Vector),
    );
    expect([parts[0], ours]).toEqual([parts[1], theirs]);
  });

  test.each([
    ["s.corner.fill(0); 0", "corner gives a copy and is read-only"],
    ["s.level.x = -1; 0", "Too low"],
    ["{ const old = s.M; s.step(); old[0, 0] += 1 }", "M gave a copy, and has changed since"],
    ["s.frozen.n = 2; 0", "read only"],
    ["s.base.rename = 1; 0", "cannot be changed"],
    ["s.base.added = 1; 0", "cannot be changed"],
    ["s.fill(Object.freeze([0]), 1)", "frozen"],
  ])("%s fails its evaluation", async (code, message) => {
    const s = live(Object.assign(new Scene(), { frozen: Object.freeze({ n: 1 }), base: Person.prototype }));
    await expect(evaluate(code, { s })).rejects.toThrow(message);
    expect([s.level.x, s.M.get(0, 1), await evaluate("1")]).toEqual([1, 2, 1]);
  });

  test("a view still leads to its matrix after many copies have been dropped, and in a later evaluation", async () => {
    const s = live(new Scene());
    const large = live({
      get fresh() {
        return Vector.zeros(1e6);
      },
    });
    await shared.sandbox.evaluate("var view = s.M.row(1); for (let i = 0; i < 6; i++) large.fresh", {
      globals: { s, large },
      memoryMb: 40,
    });
    await evaluate("view[0] = 7");
    expect(s.M.get(1, 0)).toBe(7);
  });
});

test("a plain object that a function throws keeps its fields", async () => {
  const fail = () => {
    throw { message: "no", code: 7 };
  };
  expect(await evaluate("try { fail() } catch (e) { [e.message, e.code] }", { fail })).toEqual(["no", 7]);
});

test("an instance that is not live is still a plain copy", async () => {
  const code = "copy.name = 'Bo'; [Object.keys(copy), JSON.stringify(copy), echo(copy)]";
  const copy = new Person("Ada");
  expect(await evaluate(code, { copy, echo: (value) => value })).toEqual([["name"], '{"name":"Bo"}', { name: "Bo" }]);
  expect(copy.name).toBe("Ada");
});

describe("a map", () => {
  const made = [];
  const amount = [["amount", t.number]];
  const bank = glue.map({
    // The library has a class of this name too.
    Table: glue.class(Account, {
      members: {
        balance: glue.property(t.number, { get: (self) => self.balance }),
        deposit: glue.method({ parameters: amount, returns: t.instance(Account) }, (self, n) => self.deposit(n)),
        rest: glue.method({ parameters: amount, returns: t.number }, (self, n) => self.balance % n),
      },
      operators: { "+": "deposit", "%": "rest" },
    }),
    Savings: glue.class(Savings, { construct: { create: () => made[made.push(new Savings()) - 1] } }),
    sizeOf: glue.function(
      {
        parameters: [
          ["account", t.instance(Account)],
          ["weights", t.instance(Vector)],
        ],
        returns: t.number,
      },
      (account, weights) => account.balance * weights.sum(),
    ),
    hex: glue.map({}, { extends: (name) => glue.value(t.number, Number.parseInt(name, 16)) }),
  });

  test("gives its classes, with their bases, operators and checks, and only the members that it names", async () => {
    const main = new Account();
    const code = `const s = new bank.Savings() + 5; main.deposit(1);
      [s instanceof bank.Table, s % 7, bank.sizeOf(s, vec(1, 2)), bank.hex.ff, s.tags, s.close, Table !== bank.Table]`;
    expect(await evaluate(code, { main, bank })).toEqual([true, 3, 30, 255, undefined, undefined, true]);
    expect([made[0].balance, main.balance]).toEqual([10, 1]);
    await expect(evaluate("main.deposit('1')", { main, bank })).rejects.toThrow(/amount.*number/s);
    await expect(evaluate("bank.sizeOf({ balance: 1 }, vec(1))", { bank })).rejects.toThrow(TypeError);
  });

  test("gives only the declared fields of an instance that it has no class for", async () => {
    const named = t.object({ name: t.string });
    const ada = Object.assign(new Person("Ada"), { password: "secret" });
    const people = glue.map({
      one: glue.value(t.nullable(named), ada),
      all: glue.function({ returns: t.promise(t.object({ list: t.array(named) })) }, async () => ({ list: [ada] })),
    });
    expect(await evaluate("[one, await all()]", people)).toEqual([{ name: "Ada" }, { list: [{ name: "Ada" }] }]);
  });

  test("may be the globals itself, and is part of a pool's clean state, while its objects stay the program's", async () => {
    const pool = await SandboxPool.create({ size: 1, globals: bank, setup: "const kept = new Savings()" });
    onTestFinished(() => pool.dispose());
    const code =
      "const mark = Savings.prototype.mark; Savings.prototype.mark = 1; [mark, kept.deposit(1).balance, me.name]";
    for (const [index, name] of ["Ada", "Bo", "Cy"].entries()) {
      expect(await pool.evaluate(code, { globals: { me: live(new Person(name)) } })).toEqual([
        undefined,
        2 * (index + 1),
        name,
      ]);
    }
  });
});

test("a pool of Lua has clean states, live objects, maps and errors with fields", async () => {
  const tools = glue.map({ twice: glue.function({ parameters: [["n", t.number]], returns: t.number }, (n) => 2 * n) });
  const pool = await SandboxPool.create({ size: 1, language: "lua", memoryMb: 16, setup: "n = 0", globals: { tools } });
  onTestFinished(() => pool.dispose());
  const globals = { a: savings() };
  const code = "n = n + 1; a:deposit(tools.twice(1)); return { n, a.balance, a.owner.name, string.extra == nil }";
  expect(await pool.evaluate(code, { globals })).toEqual([1, 4, "Ada", true]);
  await expect(pool.evaluate("string.extra = 1; while true do end", { cpuMs: 20 })).rejects.toThrow(CpuLimitError);
  await expect(pool.evaluate("return ('x'):rep(1e8)")).rejects.toThrow(OutOfMemoryError);
  await expect(pool.evaluate("a:deposit(-3)", { globals })).rejects.toMatchObject({ name: "RangeError", amount: -6 });
  expect(await pool.evaluate(code, { globals })).toEqual([1, 8, "Ada", true]);
});
