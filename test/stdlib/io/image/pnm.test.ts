import { describe, expect, test } from "vitest";
import { hasShared } from "../../../support/shared-data.ts";
import { expectCases, expectRefusal, expectSamples, hasPython, oracle, samplesOf, sharedFiles } from "./support.ts";

const text = (content) => Buffer.from(content, "latin1");

describe.skipIf(!hasShared)("the public files", () => {
  test("plain and binary twins are equal", () => {
    const files = sharedFiles("pnm", /^hopper/);
    for (const name of Object.keys(files).filter((each) => each.includes("_plain"))) {
      expectSamples(samplesOf(files[name]), samplesOf(files[name.replace("_plain", "")]), name);
    }
  });

  test.skipIf(!hasPython)("give Pillow's pixels", () => {
    expectCases(
      oracle("for name, data in given_files(): emit(name, data, by_pillow(data))", sharedFiles("pnm", /\.p.m$/)),
    );
  });
});

test.each([
  ["bits without spaces", "P1 3 1 010", [255, 0, 255]],
  ["comments anywhere", "P2#a\n2#b\r1 # c\n255\n7 #d\n8", [7, 8]],
  ["a byte-order mark and Windows line ends", "\xef\xbb\xbfP2\r\n2 1\r\n255\r\n7 8\r\n", [7, 8]],
  ["a small maximum", "P2 3 1 2 0 1 2", [0, 128, 255]],
  ["10 bits", "P5 2 1 1023\n\x03\xff\x01\x00", [65_535, 16_400]],
  ["a first pixel that looks like a blank", "P5 2 1 255\n\n ", [10, 32]],
  ["a Windows line end before binary pixels", "P5 2 1 255\r\nAB", [65, 66]],
  ["a carriage return before a pixel of 10", "P5 2 1 255\r\nB", [10, 66]],
  ["padded rows of bits", "P4 2 2\n\x80\x40", [0, 255, 255, 0]],
  ["PAM", "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE_ALPHA\nENDHDR\n\x01\x00", [255, 0]],
  ["big-endian PFM, from the bottom up", "Pf\n1 2\n1.0\n\x3f\x80\0\0\xc0\0\0\0", [-2, 1]],
])("reads %s", (_, content, samples) => {
  expect(samplesOf(text(content))).toEqual(samples);
});

test.each([
  ["P2 2 1 255 7 256", "above the maximum"],
  ["P5 1 1 100\n\xff", "above the maximum"],
  ["P2 2 1 255 7 -1", 'not "-1"'],
  ["P2 2 1 255 7 1.5", 'not "1.5"'],
  ["P2 1 1 65536 7", "maximum value is 65536"],
  ["P2 2 2 255 7 8 9", "cut off"],
  ["P6 60000 60000 255\nabc", "cut off"],
])("refuses %j", (content, message) => {
  expectRefusal(text(content), message);
});
