import type { Bucket, Neighbour, Share, Standing, StationView } from '@faircell/methods';
import { elasticity, hash32, logMarginal, type Marginal } from '@faircell/model';
import type { Payload } from '@faircell/wire';
import type { Slice } from './slice.ts';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

interface OwnShare extends Writable<Share> {
  heard: number[] | undefined;
  bucket: OwnBucket;
  tie: Tie;
}

interface OwnBucket extends Writable<Bucket> {
  key: string;
  allShares: OwnShare[];
}

/** What this station shares with one neighbour. */
export interface Tie {
  neighbour: Writable<Neighbour>;
  shares: OwnShare[];
  /** A digest of the common buckets. A payload can be read only by a station that has the same. */
  layout: number;
  alive: boolean;
}

const STANDING_LENGTH = 6;
/** An amount that tends to zero may never get there, and an empty station would then never know that it is empty. */
export const DUST = 1e-12;

/** A station's picture of itself and its neighbours: what a method sees, and what goes in and out of payloads. */
export class Neighbourhood {
  readonly view: Writable<StationView> & { own: Writable<Standing> };
  ties = new Map<string, Tie>();
  private buckets: OwnBucket[] = [];
  private marginal: Marginal;

  constructor(
    private slice: Slice,
    private readonly valuesPerShare: number,
  ) {
    const own = { load: 0, marginal: 0, loadPerLevel: 0, evenLoad: 0, evenMarginal: 0, evenElasticity: 0 };
    this.view = { id: slice.id, utility: slice.utility, round: 0, diameter: 0, fixedLoad: 0, own, buckets: [] };
    this.marginal = logMarginal(slice.utility);
    this.reshape(slice);
  }

  /** Takes on a new slice. Buckets that keep their holders keep their state. */
  reshape(slice: Slice): void {
    const oldBuckets = new Map(this.buckets.map((bucket) => [bucket.key, bucket]));
    const oldTies = this.ties;
    this.slice = slice;
    this.marginal = logMarginal(slice.utility);
    this.ties = new Map();
    for (const id of [...new Set(slice.buckets.flatMap(({ others }) => others))].sort()) {
      const neighbour = { id, fresh: false, ...this.view.own };
      const tie = oldTies.get(id) ?? { neighbour, shares: [], layout: 0, alive: true };
      this.ties.set(id, Object.assign(tie, { shares: [], layout: 0 }));
    }
    this.buckets = slice.buckets.map(({ others, demand }) => {
      const key = JSON.stringify([slice.id, ...others].sort());
      const bucket = oldBuckets.get(key) ?? this.newBucket(key, others, demand);
      const growth = demand / bucket.demand;
      bucket.demand = demand;
      bucket.amount *= growth;
      const digest = hash32(`${key}${demand}`);
      for (const share of bucket.allShares) {
        share.amount *= growth;
        share.tie.shares.push(share);
        share.tie.layout = (Math.imul(share.tie.layout, 31) + digest) >>> 0;
      }
      return bucket;
    });
    this.rebuildView();
    // Until a neighbour has spoken, the best guess is that it is like this station.
    for (const [id, { neighbour }] of this.ties) if (!oldTies.has(id)) Object.assign(neighbour, this.view.own);
  }

  setAlive(tie: Tie, alive: boolean): void {
    tie.alive = alive;
    for (const share of tie.shares) Object.assign(share, { amount: 0, heard: undefined, state: undefined });
    this.rebuildView();
  }

  /** The y of each bucket of the slice, in its order. */
  amounts(): number[] {
    return this.buckets.map(({ amount }) => amount);
  }

  /** Brings the station's own standing up to date with its amounts. */
  measure(): void {
    const { view, marginal } = this;
    let load = view.fixedLoad;
    for (const bucket of view.buckets) {
      if (bucket.amount < DUST * bucket.demand) bucket.amount = 0;
      load += bucket.amount;
    }
    view.own.load = load;
    view.own.marginal = marginal.at(load);
    view.own.loadPerLevel = marginal.loadPerLevel(view.own.marginal);
  }

  /** An opening payload leaves out the method's values: it has not yet spoken to this neighbour. */
  payloadFor(tie: Tie, opening: boolean): Payload {
    const { own } = this.view;
    const { shares } = tie;
    const values = opening ? 0 : this.valuesPerShare;
    // At its full length from the start: growing it would leave twice as much garbage.
    const payload = new Array<number>(STANDING_LENGTH + shares.length * (1 + values));
    payload[0] = own.load;
    payload[1] = own.marginal;
    payload[2] = own.loadPerLevel;
    payload[3] = own.evenLoad;
    payload[4] = own.evenMarginal;
    payload[5] = own.evenElasticity;
    let at = STANDING_LENGTH + shares.length;
    for (let index = 0; index < shares.length; index++) {
      const { bucket, say } = shares[index]!;
      payload[STANDING_LENGTH + index] = bucket.amount;
      for (let value = 0; value < values; value++) payload[at++] = say[value]!;
    }
    return payload;
  }

  fits(tie: Tie, payload: Payload): boolean {
    const valueCount = payload.length - STANDING_LENGTH - tie.shares.length;
    const sized = valueCount === 0 || valueCount === tie.shares.length * this.valuesPerShare;
    return sized && payload[3]! > 0 && payload[5]! > 0;
  }

  absorb({ neighbour, shares }: Tie, payload: Payload): void {
    neighbour.fresh = true;
    neighbour.load = payload[0]!;
    neighbour.marginal = payload[1]!;
    neighbour.loadPerLevel = payload[2]!;
    neighbour.evenLoad = payload[3]!;
    neighbour.evenMarginal = payload[4]!;
    neighbour.evenElasticity = payload[5]!;
    const { valuesPerShare } = this;
    let at = STANDING_LENGTH + shares.length;
    const opening = at === payload.length;
    for (let index = 0; index < shares.length; index++) {
      const share = shares[index]!;
      const heard = opening ? undefined : (share.heard ?? share.say.slice());
      share.amount = payload[STANDING_LENGTH + index]!;
      share.heard = heard;
      if (heard) for (let value = 0; value < valuesPerShare; value++) heard[value] = payload[at++]!;
    }
  }

  private newBucket(key: string, others: string[], demand: number): OwnBucket {
    const amount = demand / (others.length + 1);
    const silence = (): number[] => new Array<number>(this.valuesPerShare).fill(0);
    const bucket: OwnBucket = { key, demand, amount, shares: [], allShares: [], say: silence(), state: undefined };
    bucket.allShares = others.toSorted().map((id) => {
      const tie = this.ties.get(id)!;
      const say = silence();
      return { neighbour: tie.neighbour, amount, heard: undefined, say, state: undefined, bucket, tie };
    });
    return bucket;
  }

  private rebuildView(): void {
    const { view, slice } = this;
    view.utility = slice.utility;
    view.diameter = slice.diameter;
    view.fixedLoad = slice.fixedLoad;
    let evenLoad = slice.fixedLoad;
    for (const bucket of this.buckets) {
      bucket.shares = bucket.allShares.filter(({ tie }) => tie.alive);
      evenLoad += bucket.demand / (bucket.shares.length + 1);
      if (bucket.shares.length > 0) continue;
      bucket.amount = bucket.demand;
      bucket.state = undefined;
      view.fixedLoad += bucket.demand;
    }
    view.buckets = this.buckets.filter(({ shares }) => shares.length > 0);
    view.own.evenLoad = evenLoad;
    view.own.evenMarginal = this.marginal.at(evenLoad);
    view.own.evenElasticity = elasticity(slice.utility, evenLoad);
    this.measure();
  }
}
