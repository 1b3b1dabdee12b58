// The text of PNM files: words between white space, with comments from "#" to the end of the line.
import { type ByteReader, END } from "../bytes/byte-reader.ts";
import { cutOff, damaged } from "../codec/codec.ts";

const HASH = 0x23;
const ZERO = 0x30;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const LONGEST_WORD = 64;

function isSpace(byte: number): boolean {
  return byte === 0x20 || (byte >= 0x09 && byte <= CARRIAGE_RETURN);
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function endsWord(byte: number): boolean {
  return byte === END || byte === HASH || isSpace(byte);
}

/** Stops before the line's end. */
export function skipComment(input: ByteReader): void {
  if (input.peek() !== HASH) return;
  while (![LINE_FEED, CARRIAGE_RETURN, END].includes(input.peek())) input.next();
}

function skipBlanks(input: ByteReader): void {
  for (let byte = input.peek(); endsWord(byte); byte = input.peek()) {
    if (byte === END) throw cutOff();
    if (byte === HASH) skipComment(input);
    else input.next();
  }
}

export function readWord(input: ByteReader): string {
  skipBlanks(input);
  return restOfWord(input);
}

function restOfWord(input: ByteReader): string {
  let word = "";
  while (!endsWord(input.peek()) && word.length < LONGEST_WORD) word += String.fromCharCode(input.next());
  return word;
}

/** `what` names the number in an error. */
export function readWholeNumber(input: ByteReader, what: string): number {
  skipBlanks(input);
  const start = input.position;
  let value = 0;
  while (isDigit(input.peek())) value = 10 * value + input.next() - ZERO;
  if (!endsWord(input.peek())) throw notANumber(input, what, input.position > start ? String(value) : "");
  return value;
}

/** The pixels of a plain bitmap need no space between them. */
export function readBit(input: ByteReader): number {
  skipBlanks(input);
  if (!isDigit(input.peek())) throw notANumber(input, "a pixel", "");
  return input.next() - ZERO;
}

function notANumber(input: ByteReader, what: string, digits: string): Error {
  const position = input.position;
  return damaged(
    `${what} must be a whole number, not ${JSON.stringify(digits + restOfWord(input))} (byte ${position})`,
  );
}
