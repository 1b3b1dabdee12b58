import type { MimeBundle } from "../../kernel/api/events.ts";
import type { GraphicsProtocol, Size } from "./capabilities.ts";
import { sanitize } from "./sanitize.ts";
import { asLines, plainText } from "./text.ts";

const PNG_START = Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1");
const KITTY_CHUNK = 4096;
/** From 3.5 on, iTerm2 drops a longer sequence, and takes a picture in parts instead. */
const LONGEST_ITERM2_SEQUENCE = 2 ** 20;
const ITERM2_PART = 2 ** 16;
/** A typical cell in pixels. It only decides how large a picture is drawn: the terminal keeps the proportions. */
const CELL = { width: 8, height: 17 };
/** Rows that a picture leaves to its caption and to what follows it. */
const MARGIN = 4;
/** Half blocks and braille. */
const DRAWN = /[\u2580-\u259f\u2800-\u28ff]/;
/** The first line, and under it the numbers of a tiny picture. */
const CAPTION = /^.*(?:\n +[-(\dNI][-+\w.,() ]*$)*/m;

/** The bundle's PNG under its caption, where the terminal can draw one. */
export function pictureOf(data: MimeBundle, protocol: GraphicsProtocol | undefined, window: Size): string | undefined {
  const room = { columns: window.columns, rows: Math.max(1, window.rows - MARGIN) };
  const sequence = protocol && inlinePicture(data["image/png"], protocol, room);
  if (!sequence) return undefined;
  const caption = CAPTION.exec(plainText(data))?.[0] ?? "";
  return `${DRAWN.test(caption) ? "" : sanitize(asLines(caption), { color: false })}${sequence}\n`;
}

/** The sequence that draws a PNG at the cursor within `room`, or nothing if a script gave something else as one. */
export function inlinePicture(base64: unknown, protocol: GraphicsProtocol, room: Size): string | undefined {
  if (typeof base64 !== "string") return undefined;
  const png = Buffer.from(base64, "base64");
  if (png.length < 24 || !png.subarray(0, PNG_START.length).equals(PNG_START)) return undefined;
  const [width, height] = [png.readUInt32BE(16) / CELL.width, png.readUInt32BE(20) / CELL.height];
  if (width === 0 || height === 0) return undefined;
  const scale = Math.min(1, room.columns / width, room.rows / height);
  // One side is given, the longer, so that rounding it up to a whole cell cannot make the other enormous.
  const [side, extent] = width >= height ? (["width", width] as const) : (["height", height] as const);
  const cells = Math.max(1, Math.floor(extent * scale));
  // Encoded anew, since a terminator hidden in the script's string would end the sequence early.
  const payload = png.toString("base64");
  if (protocol !== "kitty") {
    const controls = `inline=1;size=${png.length};${side}=${cells}`;
    const whole = iterm2Sequence(`File=${controls}:${payload}`);
    return protocol === "iterm2" && whole.length >= LONGEST_ITERM2_SEQUENCE ? iterm2Parts(controls, payload) : whole;
  }
  // q=2 stops the reply, which would arrive as typing.
  return kittyChunks(`a=T,f=100,q=2,${side === "width" ? "c" : "r"}=${cells},`, payload);
}

function iterm2Sequence(command: string): string {
  return `\x1b]1337;${command}\x07`;
}

function iterm2Parts(controls: string, payload: string): string {
  let sequence = iterm2Sequence(`MultipartFile=${controls}`);
  for (let at = 0; at < payload.length; at += ITERM2_PART) {
    sequence += iterm2Sequence(`FilePart=${payload.slice(at, at + ITERM2_PART)}`);
  }
  return sequence + iterm2Sequence("FileEnd");
}

function kittyChunks(controls: string, payload: string): string {
  let sequence = "";
  for (let at = 0; at < payload.length; at += KITTY_CHUNK) {
    const more = at + KITTY_CHUNK < payload.length ? 1 : 0;
    sequence += `\x1b_G${at === 0 ? controls : ""}m=${more};${payload.slice(at, at + KITTY_CHUNK)}\x1b\\`;
  }
  return sequence;
}
