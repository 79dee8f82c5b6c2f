/** What a station has to tell in its log. Neighbours are named by id. */
export type StoryEvent =
  | { kind: 'started' | 'reseeded'; round: number; neighbours: string[]; buckets: number; load: number }
  | { kind: 'round'; round: number; load: number; residual: number }
  | { kind: 'settled' | 'woke'; round: number; load: number; residual: number }
  | { kind: 'resend'; round: number; neighbour: string; copy: number }
  | { kind: 'timeout'; round: number; neighbours: string[] }
  | { kind: 'down' | 'up'; round: number; neighbour: string; load: number }
  | { kind: 'restarted' | 'caught-up'; round: number; neighbour: string };
