import { frameSpanAt } from '@faircell/model';
import type { ClosestBaseline } from './closest-baseline.ts';
import type { Holdings } from './holdings.ts';
import { forLatestFrames } from './latest-frames.ts';
import { OptimalForest } from './optimal-forest.ts';
import { lastFrameMs, liveHolders, type MeasuredWorld, optimumAt } from './world.ts';

/** What follows from the demand alone. Between two frames all of it moves linearly. */
interface FrameFigures {
  /** For each bucket. */
  demand: Float64Array;
  /** The stations' loads under the baselines. `closestLoads` is empty without positions. */
  evenLoads: Float64Array;
  closestLoads: Float64Array;
  cacheRelated: number;
  unserved: number;
}

export interface Figures extends FrameFigures {
  optimalLoads: ArrayLike<number>;
}

/** The demand, the baselines and the optimum of one world, at any moment. It is quickest when asked in time order. */
export class Yardstick {
  private readonly frame = forLatestFrames((frame) => figuresOfFrame(this.world, frame, this.closest));
  private forest: OptimalForest | undefined;
  private latest: { timeMs: number; figures: Figures } | undefined;
  private between: FrameFigures | undefined;

  constructor(
    readonly world: MeasuredWorld,
    private readonly holdings: Holdings,
    private readonly closest: ClosestBaseline,
  ) {}

  isMovingAt(timeMs: number): boolean {
    return timeMs < lastFrameMs(this.world);
  }

  /** Once the demand is still, every call gives the same object. Until then, the next call reuses its arrays. */
  at(atMs: number): Figures {
    const timeMs = Math.min(atMs, lastFrameMs(this.world));
    if (this.latest?.timeMs === timeMs) return this.latest.figures;
    const moving = this.isMovingAt(timeMs);
    const figures = moving ? this.betweenFrames(timeMs) : this.frame(this.world.frameTimesMs.length - 1);
    const optimalLoads = moving ? this.follow(figures.demand, timeMs) : optimumAt(this.world, timeMs).loads;
    this.latest = { timeMs, figures: { ...figures, optimalLoads } };
    return this.latest.figures;
  }

  private follow(demand: Float64Array, timeMs: number): ArrayLike<number> {
    if (this.forest?.follow(demand)) return this.forest.loads;
    const { loads, flows } = optimumAt(this.world, timeMs);
    this.forest = new OptimalForest(this.world.stations, this.holdings, this.world.down, flows());
    return loads;
  }

  private betweenFrames(timeMs: number): FrameFigures {
    const { before, after, weight } = frameSpanAt(this.world.frameTimesMs, timeMs);
    const from = this.frame(before);
    const to = this.frame(after);
    this.between ??= structuredClone(from);
    const { between } = this;
    blend(between.demand, from.demand, to.demand, weight);
    blend(between.evenLoads, from.evenLoads, to.evenLoads, weight);
    blend(between.closestLoads, from.closestLoads, to.closestLoads, weight);
    between.cacheRelated = (1 - weight) * from.cacheRelated + weight * to.cacheRelated;
    between.unserved = (1 - weight) * from.unserved + weight * to.unserved;
    return between;
  }
}

function figuresOfFrame(world: MeasuredWorld, frame: number, closest: ClosestBaseline): FrameFigures {
  const { stations, buckets, down } = world;
  const figures = {
    demand: new Float64Array(buckets.length),
    evenLoads: new Float64Array(stations.length),
    closestLoads: closest.loadsAt(world, frame) ?? new Float64Array(),
    cacheRelated: 0,
    unserved: 0,
  };
  buckets.forEach(({ holders, demands }, bucket) => {
    const demand = demands[frame]!;
    const live = liveHolders(holders, down);
    figures.demand[bucket] = demand;
    figures.cacheRelated += demand;
    if (live.length === 0) figures.unserved += demand;
    for (const holder of live) figures.evenLoads[holder]! += demand / live.length;
  });
  return figures;
}

function blend(into: Float64Array, from: Float64Array, to: Float64Array, weight: number): void {
  for (let at = 0; at < into.length; at++) into[at] = (1 - weight) * from[at]! + weight * to[at]!;
}
