// Dates and times as people and loggers write them, to seconds.
import { FormatError } from "../core/errors.ts";
import { allocate, checkInterrupt } from "../core/host.ts";

/** How `Table.seconds` reads dates. */
export interface DateOptions {
  /** The order of day, month and year in dates such as 01/02/03. By default the only one that fits the whole column. */
  order?: "dmy" | "mdy" | "ymd";
}
type Order = NonNullable<DateOptions["order"]>;

export const ORDERS: readonly Order[] = ["dmy", "mdy", "ymd"];
const MONTHS = "january february march april may june july august september october november december".split(" ");
const LONGEST_DATE = 64;
const CLOCK =
  /(?:^|(?<=[\s_]|\dt))(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(?:z|utc|gmt)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[t_ -]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)(z?))?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+/;
const DATE = /^(\d+|[a-z]+)(?:st|nd|rd|th)?[-/.,\s年]+(\d+|[a-z]+)(?:st|nd|rd|th)?[-/.,\s月]+(\d+)[.,\s_t日]*$/;
const FOR_TEXT = "Write it as 2024-12-31 23:59:59, with any zone as +01:00";
const FOR_NUMBERS =
  "Take numbers(name): Unix time is seconds already, and a spreadsheet's days are (x - 25569) * 86400";

interface Stamp {
  /** The three parts of the date as they stand, or none for a time alone. */
  parts: string[];
  /** Since midnight in UTC. */
  seconds: number;
}

/** Seconds since 1970 in UTC, or since midnight for times alone. An empty cell is NaN. */
export function secondsOf(cells: readonly string[], name: string, { order }: DateOptions): Float64Array {
  const fault = (row: number, problem: string): FormatError =>
    new FormatError(`Column "${name}", row ${row}: ${JSON.stringify(cells[row].slice(0, LONGEST_DATE))} ${problem}`);
  let readings = (order ? [order] : ORDERS).map((one) => ({
    order: one,
    values: allocate(Float64Array, cells.length),
  }));
  let hasDates: boolean | undefined;
  for (let row = 0; row < cells.length; row++) {
    checkInterrupt();
    if (cells[row] === "") {
      for (const { values } of readings) values[row] = NaN;
      continue;
    }
    const stamp = stampOf(cells[row]);
    if (!stamp) throw fault(row, `is no date or time. ${Number.isNaN(Number(cells[row])) ? FOR_TEXT : FOR_NUMBERS}`);
    hasDates ??= stamp.parts.length > 0;
    if (hasDates !== stamp.parts.length > 0)
      throw fault(row, `has ${hasDates ? "no" : "a"} date, unlike the rows above`);
    for (const reading of readings) reading.values[row] = midnightOf(stamp.parts, reading.order) + stamp.seconds;
    const fitting = readings.filter(({ values }) => !Number.isNaN(values[row]));
    if (fitting.length === 0) {
      throw fault(
        row,
        `is no day of the calendar${readings.length === 1 ? ` in the order "${readings[0].order}"` : ""}`,
      );
    }
    readings = fitting;
  }
  const [{ values }] = readings;
  const doubtful = values.findIndex((value, row) => readings.some((other) => !Object.is(other.values[row], value)));
  if (doubtful < 0) return values;
  throw fault(doubtful, `is ambiguous: pass ${readings.map((one) => `{ order: "${one.order}" }`).join(" or ")}`);
}

function stampOf(cell: string): Stamp | undefined {
  if (cell.length > LONGEST_DATE) return undefined;
  const text = cell
    .trim()
    .toLowerCase()
    .replace(WEEKDAY, "")
    .replace(
      COMPACT,
      (_, y, m, d, hour = "0", minute = "00", second = "00") => `${y}-${m}-${d} ${hour}:${minute}:${second}`,
    );
  const clock = CLOCK.exec(text);
  const date = text.slice(0, clock?.index);
  const parts = clock && date === "" ? [] : DATE.exec(date)?.slice(1);
  const seconds = clock ? secondsOfClock(clock, date !== "") : 0;
  return parts && !Number.isNaN(seconds) ? { parts, seconds } : undefined;
}

/** Without a date it may be a duration, whose hours go on past 24. */
function secondsOfClock(clock: string[], hasDate: boolean): number {
  const [, hourText, minuteText, secondText = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] = clock;
  const [hour, minute, second] = [hourText, minuteText, secondText.replace(",", ".")].map(Number);
  const sinceMidnight = 3600 * (half ? (hour % 12) + (half === "p" ? 12 : 0) : hour) + 60 * minute + second;
  if (minute > 59 || second >= 61 || (half && hour > 12) || (hasDate && sinceMidnight > 86_400)) return NaN;
  if (Number(zoneHours) > 14 || Number(zoneMinutes) > 59) return NaN;
  return sinceMidnight - (sign === "-" ? -1 : 1) * (3600 * Number(zoneHours) + 60 * Number(zoneMinutes));
}

/** NaN where the parts make no date in this order. A year of four digits in front, or a month's name, overrules it. */
function midnightOf(parts: string[], order: Order): number {
  if (parts.length === 0) return 0;
  const isWord = (part: string): boolean => part >= "a";
  let layout = order;
  if (isWord(parts[0])) layout = "mdy";
  else if (parts[0].length === 4) layout = "ymd";
  else if (isWord(parts[1]) && (order === "mdy" || parts[2].length === 4)) layout = "dmy";
  const [yearText, monthText, dayText] = [..."ymd"].map((letter) => parts[layout.indexOf(letter)]);
  if ((yearText.length !== 2 && yearText.length !== 4) || dayText.length > 2) return NaN;
  // As in POSIX, two digits stand for 1969 to 2068.
  const year = Number(yearText) + (yearText.length === 4 ? 0 : Number(yearText) < 69 ? 2000 : 1900);
  const month = isWord(monthText)
    ? MONTHS.findIndex((name) => monthText.length > 2 && name.startsWith(monthText))
    : Number(monthText) - 1;
  const date = new Date(0);
  date.setUTCFullYear(year, month, Number(dayText));
  return date.getUTCMonth() === month ? date.getTime() / 1000 : NaN;
}
