// Seeded programs that mix what the tier compiles with what surprises it.

const NUMBERS =
  "0 1 2 3 5 7 -1 -3 0.5 -0.5 1.5 2.5 -0 255 256 1e9 2147483647 -2147483648 4294967295 1e19 1e300 1e-7 NaN Infinity".split(
    " ",
  );
const SMALL = "0 1 2 3 4".split(" ");
const OPERATORS = "+ + + - - * * / % ** & | ^ << >> >>>".split(" ");
const COMPARISONS = "< <= > >= === !== == !=".split(" ");
const UNARY_MATH =
  "abs floor ceil round trunc sign sqrt fround clz32 sin cos tan exp log log2 atan tanh cbrt expm1".split(" ");
const BINARY_MATH = "min max pow atan2 hypot imul".split(" ");
const TYPED = {
  f64: "Float64",
  f32: "Float32",
  i32: "Int32",
  u32: "Uint32",
  i16: "Int16",
  u8: "Uint8",
  c8: "Uint8Clamped",
};

const SET_UP = `
var a = 1, b = 2.5, c = 0, t = true, late = undefined, log = [], mode = "wrap", settings = { edge: null };
var ${Object.entries(TYPED).map(([name, type]) => `${name} = ${type}Array.from([1, 2, 3, 4, 5, 6])`)};
var bits = new Uint32Array(f64.buffer), list = [1, 2, 3, 4, 5, 6], stack = [], flags = [true, false, true, false, true];
var rows = [[1, 2, 3, 4, 5], [6, 7, 8, 9, 10], [0.5, 1, 2, 3, 4], [0, 0, 0, 0, 0], [1, 1, 1, 1, 1]], row = rows[0];
var p = { x: 1, y: 0.5 }, points = [{ x: 1, y: 2 }, { x: 3, y: 4 }, p, { x: 0, y: 0 }, { x: 0.5, y: 7 }];
var M = Matrix.fromFunction(5, 5, (y, x) => y - x / 4), big = Matrix.fromFunction(20, 20, (y, x) => y * x), view = big.block(1, 1, 18, 18);
var C = Channel8.fromFunction(6, 6, (y, x) => 40 * y + x), F = Channel.fromFunction(20, 20, (y, x) => y / 3 + x), col = M.col(1);
var v = vec(1, 2, 3), w = vec(0.5, -1, 2), R = mat([[0, 1, 0], [-1, 0, 0], [0, 0, 1]]), vs = [v, vec(0, 1, 0), w, vec(1, 1, 1), vec(2, 0, 1)];
class Counter { n = 0; add(k) { this.n += k; return this.n } }
var counter = new Counter();
function note(x) { log.push(typeof x === "number" ? x : String(x)); return 1 }`;

/** Everything that a program can change, with the bits of its floats. */
export const STATE = `[a, b, c, t, late, log, ${Object.keys(TYPED)}, bits, list, stack, flags, rows, row, row === rows[0], p, points, counter.n,
  ...[M, big, C, F, v, w, R, ...vs].map((one) => one?.toArray?.() ?? one), v === w, vs.indexOf(v)]`;

export function programFor(seed) {
  let state = seed * 2654435761 + 1;
  const random = () => {
    state = (Math.imul(state ^ (state >>> 15), 2246822507) + 0x9e3779b9) >>> 0;
    return (state >>> 8) / 2 ** 24;
  };
  const pick = (items) => items[Math.floor(random() * items.length)];
  const oneOf = (...makers) => pick(makers)();
  const some = (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make);
  // A calm program meets few surprises, so that it stays in compiled code for long.
  const wildness = pick([0, 0.01, 0.05]);
  const isWild = () => random() < wildness;
  let [serial, scope] = [0, { counters: [], locals: [], labels: [], functions: [], inLoop: false, inFunction: false }];
  const within = (changes, make) => {
    const outer = scope;
    scope = { ...scope, locals: [...scope.locals], ...changes };
    const text = make();
    scope = outer;
    return text;
  };

  const index = (depth) => {
    if (isWild()) return number(depth - 1);
    return oneOf(
      () => pick(SMALL),
      () => pick([...scope.counters, "1"]),
      () => `(${number(depth - 1)} & 3)`,
    );
  };
  const place = (depth) =>
    oneOf(
      () => pick(["a", "b", "c", ...scope.locals]),
      () => pick(["a", "b", "c", ...scope.locals, ...scope.locals]),
      () => `${pick([...Object.keys(TYPED), "bits", "list", "list", "row"])}[${index(depth)}]`,
      () => `rows[${index(depth)}][${index(depth)}]`,
      () =>
        `${oneOf(
          () => "p",
          () => `points[${index(depth)}]`,
        )}.${pick(["x", "y"])}`,
      () => `${pick(["M", "big", "view", "C", "F"])}[${index(depth)}${pick([", ", "]["])}${index(depth)}]`,
      () =>
        oneOf(
          () => `col[${index(depth)}]`,
          () => `${pick(["v", "w", `vs[${index(depth)}]`])}${pick([".x", ".z", "[1]"])}`,
        ),
    );
  const vector = (depth) => {
    if (depth <= 0) return pick(["v", "w"]);
    const [u, n] = [() => vector(depth - 1), () => number(depth - 1)];
    return oneOf(
      () => `vec(${n()}, ${n()}, ${n()})`,
      () => `(${u()} ${pick(["+", "-"])} ${u()})`,
      () => pick([`(${u()} * ${n()})`, `(${n()} * ${u()})`, `(${u()} / ${n()})`]),
      () =>
        oneOf(
          () => `(R * ${u()})`,
          () => `(-${u()})`,
          () => `${u()}.cross(${u()})`,
          () => `R.solve(${u()})`,
        ),
      () =>
        oneOf(
          () => `vs[${index(depth)}]`,
          () => `R[${pick([0, 1, 2])}]`,
          () => `(${test(depth - 1)} ? v : ${u()})`,
        ),
    );
  };
  const call = (depth) => {
    const [name, count] = pick([["counter.add", 1], ...scope.functions]);
    return `${name}(${Array.from({ length: count }, () => number(depth - 1)).join(", ")})`;
  };
  const overArray = (depth) => {
    const [array, x, k] = [pick(["list", "row", "stack", "f32", "u8"]), `e${serial++}`, `k${serial++}`];
    const body = (make) =>
      within({ locals: [...scope.locals, x], counters: [...scope.counters, k] }, () => make(depth - 1));
    return oneOf(
      () => `${array}.map((${x}, ${k}) => ${body(number)})[${index(depth)}]`,
      () =>
        `${array}.reduce((sum, ${x}, ${k}) => sum ${pick(OPERATORS)} ${body(number)}${pick(["", `, ${number(depth - 1)}`])})`,
      () => `(+${array}.${pick(["some", "every", "findIndex"])}((${x}, ${k}) => ${body(test)}))`,
      () => `${array}.filter((${x}, ${k}) => ${body(test)}).length`,
      () => `Array.from({ length: 5 }, (_, ${k}, ${x} = 1) => ${body(number)})[${index(depth)}]`,
      () => `[${number(depth - 1)}, ...${array}.slice(${index(depth)}), ${number(depth - 1)}][${index(depth)}]`,
      () =>
        `(+${array}.${pick(["indexOf", "includes"])}(Math.${pick(["min", "max"])}(...${array}, ${number(depth - 1)})))`,
    );
  };
  const number = (depth) => {
    if (isWild())
      return oneOf(
        () => `note(${number(depth - 1)})`,
        () => pick(["late", "undefined", '"7"', "t", "null"]),
      );
    if (depth <= 0)
      return oneOf(
        () => `(${pick(NUMBERS)})`,
        () => pick(SMALL),
        () => pick(["a", "b", "c", ...scope.counters, ...scope.locals]),
      );
    const n = () => number(depth - 1 - Math.floor(random() * 2));
    return oneOf(
      () => `(${n()} ${pick(OPERATORS)} ${n()})`,
      () => `(${n()} ${pick(OPERATORS)} ${n()})`,
      () => place(depth),
      () => place(depth),
      () =>
        oneOf(
          () => `(${pick(["-", "+", "~"])}${n()})`,
          () => `(${n()} ** 2)`,
          () => `(${n()} ${pick(["&&", "||", "??"])} ${n()})`,
        ),
      () =>
        oneOf(
          () => `Math.${pick(UNARY_MATH)}(${n()})`,
          () => `Math.${pick(BINARY_MATH)}(${n()}, ${n()})`,
        ),
      () =>
        oneOf(
          () => `(${test(depth - 1)} ? ${n()} : ${n()})`,
          () => `(${n()}, ${n()})`,
          () => `(+${test(depth - 1)})`,
        ),
      () =>
        oneOf(
          () => `(${assignment(depth - 1)})`,
          () => `(${place(depth - 1)}${pick(["++", "--"])})`,
          () => `(--${place(depth - 1)})`,
        ),
      () => call(depth),
      () => overArray(depth),
      () =>
        oneOf(
          () =>
            pick([
              "list.length",
              "stack.length",
              "f32.length",
              "M.rows",
              "C.width",
              "v.length",
              "Math.PI",
              "counter.n",
            ]),
          () =>
            oneOf(
              () => `big.get(${index(depth)}, ${index(depth)})`,
              () => `C.at([${index(depth)}, ${index(depth)}])`,
            ),
          () => `F.sample({ x: ${index(depth)} / 1.5 - 0.5, y: ${index(depth)} * 0.7 })`,
          () =>
            oneOf(
              () => `${vector(depth - 1)}.norm()`,
              () => `(${vector(depth - 1)} * ${vector(depth - 1)})`,
              () => pick(["M.trace()", "view.sum()"]),
            ),
          () => `(${pick(["stack", "list", "f32"])}[${number(depth - 1)} & 7] ${pick(["??", "||"])} ${n()})`,
          () => `(stack.length > 0 ? stack.${pick(["pop", "shift"])}() : 0)`,
        ),
    );
  };
  const test = (depth) =>
    oneOf(
      () => `(${number(depth)} ${pick(COMPARISONS)} ${number(depth)})`,
      () => `(${number(depth)} ${pick(COMPARISONS)} ${number(depth)})`,
      () => (depth > 0 ? `(${test(depth - 1)} ${pick(["&&", "||"])} ${test(depth - 1)})` : "t"),
      () =>
        `(${oneOf(
          () => `stack[${index(depth)}]`,
          () => pick(["mode", "late", "settings.edge", "a"]),
        )} ${pick(["===", "!==", "==", "||"])} ${pick(["undefined", "null", '"wrap"', "mode"])})`,
      () =>
        oneOf(
          () => `(!${number(depth)})`,
          () => `flags[${index(depth)}]`,
          () => `${pick(["isNaN", "Number.isInteger", "isFinite"])}(${number(depth)})`,
        ),
    );
  const assignment = (depth) =>
    `${place(depth)} ${pick(["", "", "+", "-", "||", "&&", pick(OPERATORS)])}= ${number(depth)}`;

  const declaration = () => {
    const [name, other] = [`x${serial++}`, `x${serial++}`];
    const [text, ...names] = oneOf(
      () => [`${pick(["let", "let", "var"])} ${name} = ${number(2)}, ${other} = ${number(1)};`, name, other],
      () => [`let ${name}; if (${isWild() ? test(1) : "true"}) ${name} = ${number(2)};`, name],
      () => [
        `let [${name}, ${other}] = ${oneOf(
          () => `[${number(1)}, ${number(1)}]`,
          () => `rows[${index(1)}]`,
          () => vector(1),
          () => `pair(${number(1)})`,
        )};`,
        name,
        other,
      ],
      () => [
        `let { x: ${name}, y: ${other} } = ${oneOf(
          () => `points[${index(1)}]`,
          () => `point(${number(1)})`,
        )};`,
        name,
        other,
      ],
      () => [`const ${name} = ${number(2)};`, ...(isWild() ? [name] : [])],
    );
    scope.locals.push(...names);
    return text;
  };
  const block = (depth, changes = {}) =>
    within(changes, () => `{\n${some(4, () => (random() < 0.25 ? declaration() : statement(depth))).join("\n")}\n}`);
  const loop = (depth) => {
    const [i, label] = [`i${serial++}`, `l${serial++}`];
    const body = (name) =>
      block(depth - 1, { counters: [...scope.counters, ...name], labels: [...scope.labels, label], inLoop: true });
    const extra = () => (random() < 0.3 ? `, ${assignment(1)}` : "");
    return oneOf(
      () =>
        `${label}: for (${pick(["let", "let", "var"])} ${i} = 0; (${random() < 0.2 ? `${number(1)}, ` : ""}${i} < 5); ${i}++${extra()}) ${body([i])}`,
      () => `${label}: for (let ${i} = 4; ${i} >= 0; ${i} -= 1) ${body([i])}`,
      () => `{ let ${i} = -1; ${label}: while (++${i} < 4) ${body([i])} }`,
      () => `{ let ${i} = 0; ${label}: do ${body([i])} while (${i}++ < 3${extra() && " && note(0)"}); }`,
      () =>
        `${label}: for (${pick(["const", "let"])} ${i} of ${pick(["[3, 1, 2]", "u8", "col", "flags"])}) ${within({ locals: scope.locals }, () => `{ c += ${i}; ${body([])} }`)}`,
      () =>
        `${label}: for (const [${i}, ${i}x] of ${pick(["flags", "u8.subarray(1)", "row"])}.entries()) { a += ${i}x; ${body([i])} }`,
      () => `${label}: for (const { x: ${i} } of points) { b -= ${i}; ${body([])} }`,
    );
  };
  const jump = () => {
    const jumps = scope.inLoop ? ["break", "continue", `${pick(["break", "continue"])} ${pick(scope.labels)}`] : [];
    return `if (${test(1)}) ${pick([...jumps, scope.inFunction ? `return ${number(2)}` : "c++"])};`;
  };
  const surprise = () =>
    oneOf(
      () => `note(${number(1)});`,
      () =>
        `${pick(["late", "mode", "settings.edge", "a", "p.x", "list[2]", "rows[1]", "v"])} = ${pick(["0.25", '"text"', '"wrap"', '""', "null", "undefined", "3", "[1, 2, 3, 4, 5]"])};`,
      () => `log.push(() => ${pick([...scope.counters, ...scope.locals, "a"])});`,
      () =>
        pick([
          "throw new Error('thrown');",
          "list.length = 3;",
          "delete p.x;",
          "points[1] = { y: 1, x: 2 };",
          "Object.freeze(p);",
          "M.fill(2);",
          "C = C.convert('f32');",
        ]),
    );
  const statement = (depth) => {
    if (isWild() || isWild()) return `if (${test(0)}) ${surprise()}`;
    const simple = [
      () => `${assignment(3)};`,
      () => `${assignment(2)};`,
      () =>
        oneOf(
          () => `t = ${test(1)};`,
          () => `flags[${index(1)}] = ${test(1)};`,
          () => `${call(2)};`,
          () => `${test(1)} && ${call(1)};`,
        ),
      () => `[${place(1)}, ${place(1)}] = [${number(1)}, ${number(1)}];`,
      () =>
        oneOf(
          () => `stack.push(${some(2, () => number(1))});`,
          () =>
            pick([
              `row = rows[${index(1)}];`,
              "[rows[0], rows[1]] = [rows[1], rows[0]];",
              `rows[${index(1)}] = [a, 1, 2, 3, ${number(1)}];`,
              "list.fill(c);",
            ]),
          () =>
            pick([
              `points[${index(1)}] = { x: ${number(1)}, y: 1 };`,
              `row = new Array(5).fill(${number(1)});`,
              "f32 = new Float32Array(6);",
            ]),
        ),
      () =>
        oneOf(
          () => `${pick(["v", "w", `vs[${index(1)}]`])} ${pick(["=", "=", "+="])} ${vector(2)};`,
          () =>
            pick([
              `C.set(${index(1)}, ${index(1)}, ${number(2)});`,
              `F.setAt([1, ${index(1)}], ${number(2)});`,
              "v.addInPlace(w);",
              "view.scaleInPlace(0.5);",
              "[v, w] = [w, v];",
              "F = F + 1;",
            ]),
        ),
      jump,
    ];
    if (depth <= 0) return oneOf(...simple);
    const cases = () =>
      [0, 1, 2].map(
        (value) =>
          `${value === 1 && random() < 0.5 ? "default" : `case ${value}`}: ${block(depth - 1)} ${pick(["break;", ""])}`,
      );
    return oneOf(
      ...simple,
      () => loop(depth),
      () => loop(depth),
      () => `if (${test(2)}) ${block(depth - 1)}${random() < 0.5 ? ` else ${block(depth - 1)}` : ""}`,
      () =>
        oneOf(
          () => `switch (${index(2)}) { ${cases().join("\n")} }`,
          () => `try ${block(depth - 1)} catch (error) { note(error.message) }`,
        ),
    );
  };

  const functions = some(3, () => {
    const name = `f${serial++}`;
    const inner = { locals: ["m", "n"], inFunction: true };
    const text = oneOf(
      () => `const ${name} = (m, n) => ${within(inner, () => number(3))};`,
      () => `function ${name}(m, n = 2) { ${block(1, inner)} return ${within(inner, () => number(2))}; }`,
      () =>
        `function ${name}(m, n, depth = 0) { if (depth > 2) return m; ${block(0, inner)} return ${within(inner, () => `${number(1)} + ${name}(n, ${number(1)}, depth + 1) * ${number(1)}`)}; }`,
    );
    scope.functions = [...scope.functions, [name, 2]];
    return text;
  });
  const main = oneOf(
    () => some(2, () => loop(3)).join("\n"),
    () =>
      `(function (m, n) { ${pick(['"use strict";', ""])} ${within({ locals: ["m", "n"], inFunction: true }, () => `${declaration()} ${loop(3)} note(m); note(n);`)} })(1, 0.5);`,
  );
  const helpers = "const pair = (m) => [m, m / 2], point = (x) => ({ x, y: x + 1 });";
  return { setUp: SET_UP, code: [helpers, ...functions, main, "void 0"].join("\n") };
}
