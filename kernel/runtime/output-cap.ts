import type { Rendering } from "../api/events.ts";
import { SCRIPT } from "../api/mime.ts";
import { charactersIn } from "../display/size.ts";

/** Pictures are counted apart, since a dozen photographs are as long as all the text that anyone could read. */
const CAP = { characters: 8_000_000, pictures: 64_000_000, displays: 10_000 };
/** The part of the cap by which updates and the result may pass it, so that the last state shows after a cut. */
const RESERVE = 1 / 8;
/** What is shown of a value that does not fit. */
const EXCERPT = 10_000;

type Size = { characters: number; pictures: number };

const NOTHING: Size = { characters: 0, pictures: 0 };

/** How much a cell may still show. `onCut` is told why output is left out, once for each reason. */
export class OutputCap {
  private readonly used: Size = { ...NOTHING };
  /** By display id. An update takes the room of what it replaces. */
  private readonly shown: Map<string, Size> = new Map();
  private readonly notices: Set<string> = new Set();

  constructor(private readonly onCut: (notice: string) => void) {}

  /** Calls `write` with as much of the text's length as fits. */
  admitText(length: number, write: (length: number) => void): void {
    const fitting = Math.max(0, Math.min(length, CAP.characters - this.used.characters));
    this.used.characters += fitting;
    write(fitting);
    if (fitting < length) this.cutAfter("characters");
  }

  admitDisplay(id: string, isUpdate: boolean, render: () => Rendering): Rendering | undefined {
    const earlier = this.shown.get(id);
    if (!earlier && this.shown.size >= CAP.displays) return this.cutAfter("displays");
    const rendering = this.withinOneValue(render());
    const size = sizeOf(rendering);
    const exceeded = this.charge(size, earlier ?? NOTHING, isUpdate);
    if (exceeded) return this.cutAfter(exceeded);
    this.shown.set(id, size);
    return rendering;
  }

  /** A result always shows, if need be in part. */
  admitResult(whole: Rendering): Rendering {
    const rendering = this.withinOneValue(whole);
    const exceeded = this.charge(sizeOf(rendering), NOTHING, true);
    if (!exceeded) return rendering;
    this.cutAfter(exceeded);
    return excerptOf(rendering);
  }

  /** Takes the room, or names the kind that there is too little of. */
  private charge(size: Size, freed: Size, mayUseReserve: boolean): keyof Size | undefined {
    const kinds = ["characters", "pictures"] as const;
    const growth = (kind: keyof Size): number => size[kind] - freed[kind];
    const exceeded = kinds.find(
      (kind) => growth(kind) > 0 && this.used[kind] + growth(kind) > CAP[kind] * (mayUseReserve ? 1 + RESERVE : 1),
    );
    if (!exceeded) for (const kind of kinds) this.used[kind] += growth(kind);
    return exceeded;
  }

  private withinOneValue(rendering: Rendering): Rendering {
    if (charactersIn(rendering.data) <= CAP.characters) return rendering;
    this.notify(`A value takes more than ${CAP.characters.toLocaleString("en")} characters to show, so it was cut.`);
    return excerptOf(rendering);
  }

  private cutAfter(kind: keyof typeof CAP): undefined {
    const unit = kind === "pictures" ? "characters of pictures" : kind;
    this.notify(`The output was cut after ${CAP[kind].toLocaleString("en")} ${unit}. The script goes on.`);
  }

  private notify(notice: string): void {
    if (!this.notices.has(notice)) this.onCut(notice);
    this.notices.add(notice);
  }
}

function sizeOf({ data }: Rendering): Size {
  const size = { ...NOTHING };
  for (const [type, form] of Object.entries(data)) {
    size[type.startsWith("image/") || type === SCRIPT ? "pictures" : "characters"] += charactersIn({ [type]: form });
  }
  return size;
}

/** Markup cannot be cut at just any place, so only plain text is left. */
function excerptOf({ data }: Rendering): Rendering {
  const text = data["text/plain"];
  return { data: { "text/plain": text.length > EXCERPT ? `${text.slice(0, EXCERPT)}…` : text }, metadata: {} };
}
