import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { Matrix, Vocabulary } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { failure } from "../geometry/support.ts";

const FIXTURE = fileURLToPath(new URL("../../fixtures/vocabulary-v1.voc", import.meta.url));
const python = pythonWith("cv2");

/** Nodes and words are out of order, as DBoW2 may write them. */
const YAML = `%YAML:1.0
---
vocabulary:
   k: 2
   L: 2
   scoringType: 4
   weightingType: 2
   nodes:
      - { nodeId:1, parentId:0, weight:0., descriptor:"0 0 1 " }
      - { nodeId:4, parentId:1, weight:2.5000000000000000e-01,
          descriptor:"0 15 1 " }
      - { nodeId:2, parentId:0, weight:2., descriptor:"255 255 254 " }
      - { nodeId:3, parentId:1, weight:1.5, descriptor:"7 0 1 " }
   words:
      - { wordId:1, nodeId:3 }
      - { wordId:0, nodeId:2 }
      - { wordId:2, nodeId:4 }
`;
const CONTENT = {
  settings: [2, 2, "idf", "bhattacharyya", "binary"],
  words: [
    { node: 2, ancestors: [0], weight: 2, descriptor: [255, 255, 254] },
    { node: 3, ancestors: [1, 0], weight: 1.5, descriptor: [7, 0, 1] },
    { node: 4, ancestors: [1, 0], weight: 0.25, descriptor: [0, 15, 1] },
  ],
};

const contentOf = (vocabulary) => ({
  settings: ["branching", "depth", "weighting", "scoring", "descriptorType"].map((name) => vocabulary[name]),
  words: vocabulary.wordsUnder(0).map((word) => ({
    node: vocabulary.nodeOf(word),
    ancestors: vocabulary.ancestorsOf(word),
    weight: vocabulary.weightOf(word),
    descriptor: vocabulary.descriptorOf(word).toArray(),
  })),
});

function loaderOf(content) {
  const path = join(scratchFolder(), "words");
  writeFileSync(path, content);
  return () => Vocabulary.load(path);
}

function saved(vocabulary, name) {
  const path = join(scratchFolder(), name);
  vocabulary.save(path);
  return path;
}

describe.each(["words.voc", "words.voc.gz", "words.yml", "words.YAML.gz"])("saving as %s", (name) => {
  const random = (seed) => Matrix.random(200, 33, { seed });
  it.each([
    ["binary", [1, 2, 3].map((seed) => random(seed).mul(255).cast("u8"))],
    ["float", [random(1), random(2).mul(-1e25), random(3).mul(1e-20)]],
    ["whole float", [[[1, 2]], [[3, 4]], [[5, 6]]]],
  ])("keeps a %s vocabulary exactly", (_, images) => {
    const vocabulary = Vocabulary.train(images, { branching: 5, scoring: "chi-square" }).withStopWords(0.5);
    const loaded = Vocabulary.load(saved(vocabulary, name));
    expect(contentOf(loaded)).toEqual(contentOf(vocabulary));
    expect(loaded.score(loaded.transform(images[0]), vocabulary.transform(images[0]))).toBe(1);
  });
});

describe("the binary format", () => {
  const bytes = readFileSync(FIXTURE);

  it("reads and writes version 1", () => {
    expect(contentOf(Vocabulary.load(FIXTURE))).toEqual(CONTENT);
    expect(readFileSync(saved(loaderOf(YAML)(), "words.voc"))).toEqual(bytes);
  });

  it("names a later version", () => {
    expect(loaderOf(bytes.with(8, 2))).toThrow(failure("FormatError", /version 2, and only 1/));
  });

  it("notices a change or a cut at any byte", () => {
    for (let at = 0; at < bytes.length; at++) {
      expect(loaderOf(bytes.with(at, bytes[at] ^ 0x40))).toThrow(failure("FormatError", /^Cannot load/));
      expect(loaderOf(bytes.subarray(0, at))).toThrow(failure("FormatError", /^Cannot load/));
    }
  });
});

describe("the formats of other programs", () => {
  const [u8, u32, f32] = [Uint8Array, Uint32Array, Float32Array].map((type) => type.of.bind(type));
  const header = (count, isCompressed = 0) =>
    packed(BigUint64Array.of(88877711233n), u8(isCompressed), u32(count, 2, 2, 4, 2));
  const packed = (...parts) =>
    Buffer.concat(parts.map((part) => Buffer.from(part.buffer, part.byteOffset, part.byteLength)));
  /** The tree of YAML, with its words in the order of the nodes. */
  const TEXT = "2 2  4 2\n0 0 0 0 1  0\n0 1 255 255 254  2\n1 1 7 0 1  1.5\n1 1 0 15 1  0.25\n";
  const SLOTTED = packed(
    header(7),
    u32(3, 1, 0),
    ...[
      [2, 0],
      [2, 0],
      [0, 2],
      [0, 1.5],
      [0, 0.25],
      [0, 0],
      [0, 0],
    ].flatMap(([count, weight]) => [u32(count), f32(weight)]),
    u8(0, 0, 0, 0, 0, 1, 255, 255, 254, 7, 0, 1, 0, 15, 1, 0, 0, 0, 0, 0, 0),
  );
  const LINKED = packed(
    header(5),
    u32(3, 1, 0),
    ...[
      [0, 0, 0, 0, 1],
      [0, 2, 255, 255, 254],
      [1, 1.5, 7, 0, 1],
      [1, 0.25, 0, 15, 1],
    ].flatMap(([parent, weight, ...row]) => [u32(parent, 0), f32(weight), u8(...row)]),
    u32(3, 2, 0, 3, 0, 4, 0),
  );
  const warnings = () => {
    const found = [];
    onTestFinished(installHost({ warn: (message) => found.push(message) }));
    return found;
  };

  it("are read", () => {
    for (const content of [TEXT, TEXT.replaceAll("\n", " \r\n"), gzipSync(TEXT), LINKED]) {
      expect(contentOf(loaderOf(content)())).toEqual(CONTENT);
    }
    const [first, ...others] = CONTENT.words;
    expect(contentOf(loaderOf(SLOTTED)())).toEqual({ ...CONTENT, words: [...others, first] });
  });

  it("are written, with a warning of what does not fit", () => {
    const found = warnings();
    expect(readFileSync(saved(loaderOf(YAML)(), "words.txt"), "utf8")).toBe(TEXT);
    expect(readFileSync(saved(loaderOf(YAML)(), "words.gbow"))).toEqual(SLOTTED);
    expect(found).toEqual(
      [/32 bytes/, /multiples of 8/, /numbers of the words/].map((text) => expect.stringMatching(text)),
    );
  });

  it.each(["a.txt", "a.TXT.gz", "a.gbow", "a.gbow.gz"])("keep the words of a trained vocabulary in %s", (name) => {
    const found = warnings();
    for (const type of ["u8", "f32"]) {
      const images = [1, 2, 3].map((seed) => Matrix.random(30, 32, { seed }).mul(255).cast(type));
      const vocabulary = Vocabulary.train(images, { branching: 4, depth: 4 });
      const wordsOf = (one) =>
        contentOf(one).words.map(({ weight, descriptor, ancestors }) => [
          Math.fround(weight),
          descriptor,
          ancestors.length,
        ]);
      const loaded = Vocabulary.load(saved(vocabulary, name));
      expect(wordsOf(loaded)).toEqual(wordsOf(vocabulary));
      expect(contentOf(loaded).settings).toEqual(contentOf(vocabulary).settings);
      expect(loaded.transform(images[0]).words).toEqual(vocabulary.transform(images[0]).words);
      if (type === "u8") expect(found).toEqual([]);
    }
  });

  it.each(["a.txt", "a.gbow", "a.yml"])("give way to the first release's own format under the name %s", (name) => {
    const path = saved(Vocabulary.load(FIXTURE), "words.voc").replace("words.voc", name);
    writeFileSync(path, readFileSync(FIXTURE));
    expect(contentOf(Vocabulary.load(path))).toEqual(CONTENT);
  });

  it.each([
    ["compressed", packed(header(5, 1), u32(1))],
    ["plain", packed(header(5), u32(1, 0), Float64Array.of(0), u32(3, 1, 0), u8(0, 0, 1))],
    ["YAML", YAML.replaceAll('descriptor:"', 'descriptor:"dbw3 0 3 ')],
  ])("include DBoW3's, which is named: %s", (_, content) => {
    expect(loaderOf(content)).toThrow(failure("FormatError", /DBoW3/));
  });

  it("are refused when cut off, and never fail in another way when damaged", () => {
    for (const bytes of [SLOTTED, LINKED]) {
      for (let at = 0; at < bytes.length; at++) {
        expect(loaderOf(bytes.subarray(0, at))).toThrow(failure("FormatError", /^Cannot load/));
        try {
          loaderOf(bytes.with(at, bytes[at] ^ 0x84))();
        } catch (error) {
          expect(error.name).toBe("FormatError");
        }
      }
    }
    expect(loaderOf(TEXT.slice(0, -8))).toThrow(/line 5 has 1 elements/);
    expect(loaderOf(TEXT.slice(0, 22))).toThrow(/no words/);
    expect(loaderOf(TEXT.replace("1 1 7", "1 2 7"))).toThrow(/line 4, .* is not a parent/);
  });
});

describe("DBoW2's YAML", () => {
  it.skipIf(!python).each([300, 2048])("with %i floats in a descriptor is read by OpenCV", (length) => {
    const vocabulary = Vocabulary.train([1, 2].map((seed) => Matrix.random(1, length, { seed }).mul(-1e-7)));
    const path = saved(vocabulary, "words.yml");
    const program = `
import cv2, json, sys
file = cv2.FileStorage(json.load(sys.stdin), cv2.FILE_STORAGE_READ)
print(json.dumps(file.getNode("vocabulary").getNode("nodes").at(0).getNode("descriptor").string().split()))`;
    expect(python(program, path).map(Math.fround)).toEqual(vocabulary.descriptorOf(0).toArray());
    expect(contentOf(Vocabulary.load(path))).toEqual(contentOf(vocabulary));
  });

  it.skipIf(!hasShared)("is read as in the shared example", () => {
    const vocabulary = Vocabulary.load(sharedPath("cases/vocabulary.yml"));
    expect(vocabulary).toMatchObject({ wordCount: 2, weighting: "tf-idf", scoring: "l1", stopWords: [1] });
    expect([vocabulary.weightOf(0), vocabulary.descriptorOf(0).get(31)]).toEqual([Math.LN2, 16]);
    expect(vocabulary.transform([Array(32).fill(0), Array(32).fill(255)]).words).toEqual([0]);
  });

  it.each([
    ["plain", YAML],
    ["gzipped", gzipSync(YAML)],
    ["gzipped in two parts", Buffer.concat([gzipSync(YAML.slice(0, 150)), gzipSync(YAML.slice(150))])],
    ["with a byte-order mark and Windows line ends", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${YAML}`, "utf16le")],
    ["with comments", YAML.replaceAll("}\n", "} # it's { nodeId:9 }\n# k: 3\n").replace("k: 2", "k: 2 # ok")],
    ["in block style", YAML.replace(/- \{ | \}/g, (mark) => (mark === " }" ? "" : "-\n  ")).replace(/,\s+/g, "\n  ")],
    ["with folded strings in single quotes", YAML.replaceAll('"', "'").replace("0 15 1", "0\n  15\n  1")],
    ["with its keys in another order", YAML.replace("   k: 2\n", "").concat("   k: 2")],
    [
      "inside a database",
      `${YAML}database:\n   nEntries: 1\n   invertedIndex:\n      - [ { imageId:0, weight:1. } ]\n`,
    ],
  ])("is read %s", (_, content) => {
    expect(contentOf(loaderOf(content)())).toEqual(CONTENT);
  });

  it("holds floats if any descriptor does", () => {
    const { settings, words } = contentOf(loaderOf(YAML.replace("7 0 1", "7 -0.5 1e3"))());
    expect([settings[4], words[1].descriptor, words[2].descriptor]).toEqual(["float", [7, -0.5, 1000], [0, 15, 1]]);
  });

  it.each([
    ["   L: 2\n", "", /no "L"/],
    ["L: 2", "L: 1", /node 3 is at level 2/],
    ["scoringType: 4", "scoringType: 6", /scoring is 6/],
    ["weight:1.5", "weight:.Nan", /line 13 holds ".Nan"/],
    ["weight:1.5", "weight:-1", /word 1 has the weight -1/],
    ["weight:1.5,", "", /line 13 has no "weight"/],
    ["7 0 1", "7 0", /line 13 has 2 elements, but the first has 3/],
    ["7 0 1", "7 0 1e99", /not finite/],
    ["nodeId:3, parentId:1", "nodeId:4, parentId:1", /nodeId 4 occurs twice/],
    ["nodeId:3, parentId:1", "nodeId:900000000, parentId:1", /not from 1 to 4/],
    ["nodeId:3, parentId:1", "nodeId:3, parentId:7", /parent of node 3, 7, does not exist/],
    ["nodeId:1, parentId:0", "nodeId:1, parentId:3", /node 1 does not descend from the root/],
    ["wordId:1, nodeId:3", "wordId:1, nodeId:1", /not a leaf/],
    ["wordId:1, nodeId:3", "wordId:1, nodeId:2", /share node 2/],
    [YAML, "name: something else", /neither/],
  ])("with %j changed to %j is refused", (before, after, message) => {
    expect(loaderOf(YAML.replace(before, after))).toThrow(failure("FormatError", message));
  });

  it("is refused when cut off anywhere", () => {
    const path = join(scratchFolder(), "words");
    for (const whole of [Buffer.from(YAML.slice(0, -3)), gzipSync(YAML)]) {
      for (let at = 0; at < whole.length; at++) {
        writeFileSync(path, whole.subarray(0, at));
        expect(() => Vocabulary.load(path)).toThrow(/^Cannot load/);
      }
    }
  });

  it.skipIf(!python)("passes through OpenCV's own reader and writer", () => {
    const path = saved(loaderOf(YAML)(), "words.yml.gz");
    expect(gunzipSync(readFileSync(path)).toString()).toMatch(/^%YAML:1.0\n/);
    python(
      `
import cv2, json, sys
path = json.load(sys.stdin)
source, target = cv2.FileStorage(path, cv2.FILE_STORAGE_READ), cv2.FileStorage(path + ".yml.gz", cv2.FILE_STORAGE_WRITE)
def copy(name, node):
    if node.isMap() or node.isSeq():
        target.startWriteStruct(name, cv2.FileNode_MAP if node.isMap() else cv2.FileNode_SEQ)
        for key in node.keys() if node.isMap() else range(node.size()):
            copy(*((key, node.getNode(key)) if node.isMap() else ("", node.at(key))))
        target.endWriteStruct()
    else:
        target.write(name, node.string() if node.isString() else int(node.real()) if node.isInt() else node.real())
copy("vocabulary", source.getNode("vocabulary"))
target.release()
print("null")`,
      path,
    );
    expect(contentOf(Vocabulary.load(`${path}.yml.gz`))).toEqual(CONTENT);
  });
});

it("saving under DBoW3's ending warns that the format is another", () => {
  const warnings = [];
  onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
  const [vocabulary, path] = [Vocabulary.load(FIXTURE), join(scratchFolder(), "a.dbow3")];
  vocabulary.save(path);
  expect(warnings).toEqual([expect.stringContaining("DBoW3 cannot read")]);
  expect(Vocabulary.load(path).wordCount).toBe(vocabulary.wordCount);
});
