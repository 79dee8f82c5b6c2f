import type { Inspection, Network, ServedRegion } from '@faircell/wire';
import type { Frame, RunningFrame } from '../views.ts';

export interface State {
  phase: Frame['phase'] | 'connecting' | 'offline' | 'locked';
  missing: string[];
  /** The last run that was seen. It stays on show, dimmed, while the phase is not `running`. */
  run?: { frame: RunningFrame; network: Network };
  /** The station in the panel. */
  focus: string;
  /** The stations that a partition would cut off. */
  selection: ReadonlySet<string>;
  /** The links that loss and delay are set on, as an event names them. `both` adds the opposite direction. */
  scope: { from?: string; to?: string; station?: string; both?: boolean };
  inspection?: Inspection;
  regions: ServedRegion[];
  /** The revision that `regions` were read at, once they have been read for the station in focus. */
  regionsRevision?: string;
  region?: number;
  file?: string;
  regionShown: boolean;
  leastLogLevel: number;
  span: string;
  /** The map's magnification, and its shift in pixels. */
  camera: { zoom: number; x: number; y: number };
  /** The corners of a selection that is being dragged, in pixels. */
  marquee?: [number, number, number, number];
  /** Why the last control failed. */
  problem?: string;
}

export type Run = NonNullable<State['run']>;

export const WHOLE_MAP: State['camera'] = { zoom: 1, x: 0, y: 0 };

export const state: State = {
  phase: 'connecting',
  missing: [],
  focus: '',
  selection: new Set(),
  scope: {},
  regions: [],
  regionShown: false,
  leastLogLevel: 30,
  span: '1min',
  camera: WHOLE_MAP,
};

let draw = (): void => {};
let drawQueued = false;

export function drawWith(action: () => void): void {
  draw = action;
}

/** Changes the state, and draws once for all changes of one animation frame. */
export function update(change: Partial<State> = {}): void {
  Object.assign(state, change);
  if (drawQueued) return;
  drawQueued = true;
  requestAnimationFrame(() => {
    drawQueued = false;
    draw();
  });
}

export function focusOn(id: string): void {
  if (id === state.focus) return;
  // Whoever has chosen a link must not find the next fault on all of them.
  const scope = Object.keys(state.scope).length > 0 ? { station: id } : {};
  update({
    focus: id,
    scope,
    inspection: undefined,
    regions: [],
    regionsRevision: undefined,
    region: undefined,
    file: undefined,
  });
}

/** With `adding`, the station joins or leaves the selection. */
export function select(id: string, adding = false): void {
  const selection = new Set(adding ? state.selection : []);
  if (!selection.delete(id)) selection.add(id);
  update({ selection });
  if (!adding) focusOn(id);
}
