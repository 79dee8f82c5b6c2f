/** What a station has to tell of itself. Neighbours are named by id. The kinds are the `event` names of its log. */
export type StoryEvent =
  /** `reseeded` is a new topology or new demand from the coordinator. */
  | { kind: 'started' | 'reseeded'; round: number; neighbours: string[]; buckets: number; load: number }
  /** `heldUpBy` is the neighbour whose update came last, and `heldUpMs` how long the round waited for it alone. */
  | { kind: 'round'; round: number; load: number; residual: number; heldUpBy: string | undefined; heldUpMs: number }
  | { kind: 'settled' | 'woke'; round: number; load: number; residual: number }
  | { kind: 'waiting'; round: number; neighbours: string[] }
  | { kind: 'timeout'; round: number; neighbours: string[] }
  | { kind: 'down'; round: number; neighbour: string; load: number; heldUpMs: number }
  | { kind: 'up'; round: number; neighbour: string; load: number }
  | { kind: 'restarted'; round: number; neighbour: string; heldUpMs: number }
  | { kind: 'caught-up'; round: number; neighbour: string };
