import { type Control, type ControlValue, checkedValue, startingValue } from "../api/controls.ts";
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

/** The functions behind the controls that `interact` has put on show. */
export class Panels<Value> {
  private readonly open: Map<string, { controls: Control[]; presenter: Presenter<Value> }> = new Map();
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
    // A front end's controls outlive the worker, so a count would not do.
    const id = crypto.randomUUID();
    this.open.set(id, { controls, presenter: keepPresenter() });
    this.output.controls({ id, controls });
    return undefined;
  }

  present(id: string, values: unknown[]): Value {
    const panel = this.open.get(id);
    if (!panel) throw new Error("These controls have lost their function, as in a reset. Run their cell again");
    return panel.presenter.call(byName(panel.controls, values));
  }

  close(id: string): void {
    this.open.get(id)?.presenter.release();
    this.open.delete(id);
  }
}

function byName(controls: Control[], values: unknown[]): Values {
  return Object.fromEntries(controls.map((control, index) => [control.name, checkedValue(control, values[index])]));
}
