import type { TableShape } from '@faircell/methods';
import { elasticity, logMarginal, type Marginal } from '@faircell/model';
import type { Topology } from '@faircell/wire';
import type { PresentDemand } from './demand.ts';
import { carryBucket, carryShare, evenAmount, newTable, type OwnTable } from './new-table.ts';
import { ABSENT, commonBuckets, type Overlap, placesBefore } from './overlap.ts';

/** An amount that tends to zero may never get there, and an empty station would then never know that it is empty. */
export const DUST = 1e-12;

/** Keeps the table that a method works on in line with the topology, the demand and which neighbours are live. */
export class Neighbourhood {
  table: OwnTable;
  /** In the order of the neighbours' ids. */
  overlaps: Overlap[] = [];
  /** For each bucket of the topology, its place in the table. `ABSENT` if it has no demand or no live other holder. */
  places: number[] = [];
  private marginal: Marginal;

  constructor(
    private topology: Topology,
    private demand: PresentDemand,
    readonly shape: TableShape,
  ) {
    this.marginal = logMarginal(topology.utility);
    this.table = newTable(topology, shape, [], []);
    this.setTopology(topology, demand);
  }

  /** Buckets that keep their holders keep their state, and neighbours that stay keep their `Overlap`. */
  setTopology(topology: Topology, demand: PresentDemand): void {
    const oldOverlaps = new Map(this.overlaps.map((overlap) => [overlap.id, overlap]));
    const before = oldOverlaps.size > 0 ? placesBefore(topology, this.topology) : [];
    this.places = topology.buckets.map((_, bucket) => this.places[before[bucket] ?? ABSENT] ?? ABSENT);
    this.overlaps = Array.from(commonBuckets(topology), ([id, { buckets, layout }]) => {
      const old = oldOverlaps.get(id);
      if (!old) return { id, buckets, shares: buckets.map(() => ABSENT), layout, neighbour: unheardNeighbour(id) };
      const oldShares = new Map(old.buckets.map((bucket, common) => [bucket, old.shares[common]!]));
      const shares = buckets.map((bucket) => oldShares.get(before[bucket]!) ?? ABSENT);
      return Object.assign(old, { buckets, shares, layout });
    });
    this.topology = topology;
    this.marginal = logMarginal(topology.utility);
    this.demand = demand;
    this.scaleToDemand();
    this.rebuildTable();
  }

  /** No link is disturbed by this. A bucket whose demand has been zero starts afresh. */
  setDemand(demand: PresentDemand): void {
    const before = this.demand.buckets;
    this.demand = demand;
    this.scaleToDemand();
    if (demand.buckets.some((value, bucket) => value > 0 !== before[bucket]! > 0)) this.rebuildTable();
    else this.measureEvenSplit();
  }

  setLive(overlap: Overlap, live: boolean): void {
    overlap.neighbour = live ? unheardNeighbour(overlap.id) : undefined;
    this.rebuildTable();
  }

  /** The y of each bucket of the topology. It is valid until the station next changes. */
  amounts(): ArrayLike<number> {
    const { table, places, demand } = this;
    if (table.bucketCount === places.length) return table.amount;
    return places.map((place, bucket) => (place === ABSENT ? demand.buckets[bucket]! : table.amount[place]!));
  }

  /** Brings the station's own standing up to date with its amounts. */
  measureLoad(): void {
    const { amount, demand, bucketCount, fixedLoad, own } = this.table;
    let load = fixedLoad;
    for (let bucket = 0; bucket < bucketCount; bucket++) {
      if (amount[bucket]! < DUST * demand[bucket]!) amount[bucket] = 0;
      load += amount[bucket]!;
    }
    own.load = load;
    own.marginal = this.marginal.at(load);
    own.loadPerLevel = this.marginal.loadPerLevel(own.marginal);
  }

  /** Every holder's y moves in proportion to the demand. */
  private scaleToDemand(): void {
    const { demand, amount, theirAmount, firstShare } = this.table;
    this.places.forEach((place, bucket) => {
      const present = this.demand.buckets[bucket]!;
      if (place === ABSENT || present === demand[place]) return;
      const former = demand[place]!;
      demand[place] = present;
      amount[place] = (amount[place]! / former) * present;
      for (let share = firstShare[place]!; share < firstShare[place + 1]!; share++)
        theirAmount[share] = (theirAmount[share]! / former) * present;
    });
  }

  /** A new bucket starts from an even split. A holder that returns to an old one has none of it. */
  private rebuildTable(): void {
    const { shape, table: old, places: oldPlaces } = this;
    const live = this.overlaps.filter(({ neighbour }) => neighbour);
    const holderCounts = this.demand.buckets.map(() => 0);
    for (const { buckets } of live) for (const bucket of buckets) holderCounts[bucket]!++;
    const shareCounts: number[] = [];
    const places = holderCounts.map((count, bucket) =>
      count > 0 && this.demand.buckets[bucket]! > 0 ? shareCounts.push(count) - 1 : ABSENT,
    );
    const neighbours = live.map(({ neighbour }) => neighbour!);
    const table = newTable(this.topology, shape, neighbours, shareCounts);

    places.forEach((place, bucket) => {
      if (place === ABSENT) return;
      table.demand[place] = this.demand.buckets[bucket]!;
      if (oldPlaces[bucket] === ABSENT) table.amount[place] = evenAmount(table, place);
      else carryBucket(old, oldPlaces[bucket]!, table, place, shape);
    });
    const nextShare = table.firstShare.slice();
    live.forEach(({ buckets, shares }, holder) => {
      for (let common = 0; common < buckets.length; common++) {
        const place = places[buckets[common]!]!;
        const oldShare = shares[common]!;
        const share = place === ABSENT ? ABSENT : nextShare[place]!++;
        shares[common] = share;
        if (share === ABSENT) continue;
        table.holder[share] = holder;
        if (oldShare !== ABSENT) carryShare(old, oldShare, table, share, shape);
        else if (oldPlaces[buckets[common]!] === ABSENT) table.theirAmount[share] = table.amount[place]!;
      }
    });
    for (const { neighbour, shares } of this.overlaps) if (!neighbour) shares.fill(ABSENT);

    this.table = table;
    this.places = places;
    this.measureEvenSplit();
    // Until a neighbour has told of some demand of its own, the best guess is that it is like this station.
    for (const neighbour of neighbours) if (neighbour.evenLoad === 0) Object.assign(neighbour, table.own);
  }

  private measureEvenSplit(): void {
    const { table, demand } = this;
    let fixedLoad = demand.fixedLoad;
    let shared = 0;
    this.places.forEach((place, bucket) => {
      if (place === ABSENT) fixedLoad += demand.buckets[bucket]!;
      else shared += evenAmount(table, place);
    });
    table.fixedLoad = fixedLoad;
    table.own.evenLoad = fixedLoad + shared;
    table.own.evenMarginal = this.marginal.at(table.own.evenLoad);
    table.own.evenElasticity = elasticity(table.utility, table.own.evenLoad);
    this.measureLoad();
  }
}

function unheardNeighbour(id: string): Overlap['neighbour'] {
  return { id, fresh: false, load: 0, marginal: 0, loadPerLevel: 0, evenLoad: 0, evenMarginal: 0, evenElasticity: 0 };
}
