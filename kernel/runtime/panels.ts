import { type Control, type ControlValue, checkedValue, type Panel, startingValue } from "../api/controls.ts";
import type { Rendering } from "../api/events.ts";
import { renderFigure, turnable } from "../display/figure.ts";
import type { Settings } from "../link/protocol.ts";
import type { Output } from "./output.ts";
import { readControls } from "./read-controls.ts";

const MOST_PER_CELL = 20;

type Values = Record<string, ControlValue>;

/** A script's function that shows the result for some values. It gives something to wait for. */
export interface Presenter<Value> {
  call(values: Values): Value;
  release(): void;
}

interface Behind<Value> {
  present(values: unknown[]): Value;
  release?(): void;
}

/** The functions behind the controls on show: those of `interact`, and the keys that turn a 3-D figure. */
export class Panels<Value> {
  private readonly open: Map<string, Behind<Value>> = new Map();
  /** How many the running cell has opened. Front ends take controls from cells alone. */
  private openedByCell: number | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly output: Output,
  ) {}

  async duringCell<T>(cell: () => Promise<T>): Promise<T> {
    this.openedByCell = 0;
    try {
      return await cell();
    } finally {
      this.openedByCell = undefined;
    }
  }

  /** Hands controls to the front end. Where there is none to take them, it gives the starting values instead. */
  offer(description: unknown, keepPresenter: () => Presenter<Value>): Values | undefined {
    const controls = readControls(description);
    if (!this.settings.display.controls || this.openedByCell === undefined) {
      return byName(controls, controls.map(startingValue));
    }
    if (++this.openedByCell > MOST_PER_CELL) throw new RangeError(`A cell may call interact ${MOST_PER_CELL} times`);
    const { call, release } = keepPresenter();
    this.hand({ controls }, { present: (values) => call(byName(controls, values)), release });
    return undefined;
  }

  /** Hands a cell's value to the front end if its keys can turn it, and says so. `nothing` is the language's own. */
  offerView(result: Rendering, nothing: () => Value): boolean {
    const figure = turnable.get(result);
    if (!figure || !this.settings.display.controls) return false;
    const present = (values: unknown[]): Value => {
      const [azimuth, elevation, zoom] = values.map(Number);
      const turned = figure.withView({ azimuth, elevation, zoom });
      this.output.display(crypto.randomUUID(), false, () => renderFigure(turned, this.settings.display));
      return nothing();
    };
    const { azimuth, elevation, zoom, center } = figure.description;
    this.hand({ controls: [], view: { azimuth, elevation, zoom, center } }, { present });
    return true;
  }

  present(id: string, values: unknown[]): Value {
    const panel = this.open.get(id);
    if (!panel) throw new Error("These controls have lost their function, as in a reset. Run their cell again");
    return panel.present(values);
  }

  close(id: string): void {
    this.open.get(id)?.release?.();
    this.open.delete(id);
  }

  private hand(panel: Omit<Panel, "id">, behind: Behind<Value>): void {
    // A front end's controls outlive the worker, so a count would not do.
    const id = crypto.randomUUID();
    this.open.set(id, behind);
    this.output.controls({ id, ...panel });
  }
}

function byName(controls: Control[], values: unknown[]): Values {
  return Object.fromEntries(controls.map((control, index) => [control.name, checkedValue(control, values[index])]));
}
