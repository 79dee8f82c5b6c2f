import { safeName } from '@faircell/model';

/** The subjects of one named testbed. Testbeds with different names can share a server. */
export interface Subjects {
  /** Messages from a station's neighbours. */
  station(id: string): string;
  /** Asks a station for its buckets and its latest log lines. */
  inspect(id: string): string;
  /** Stations hand in their reports here, and get their assignments in reply. */
  sync: string;
  /** The coordinator asks all stations to sync now. */
  nudge: string;
  /** Status, faults and restarts. */
  control: string;
}

export function subjectsOf(name: string): Subjects {
  const root = `faircell.${safeName(name)}`;
  return {
    station: (id) => `${root}.station.${safeName(id)}`,
    inspect: (id) => `${root}.inspect.${safeName(id)}`,
    sync: `${root}.sync`,
    nudge: `${root}.nudge`,
    control: `${root}.control`,
  };
}
