import { type Catalog, catalogOf } from '../demand/catalog.ts';
import { between } from '../demand/snapshot.ts';
import { type Crowd, crowdBetween } from '../geometry/crowd.ts';
import type { Hotspot } from '../geometry/demand-map.ts';
import type { Window } from '../geometry/shapes.ts';
import { LIMITS, pastLimit } from '../limits.ts';
import type { DiscForm } from './disc-schema.ts';
import type { Refuse } from './size.ts';

/** A frame of the disc form with nothing left out, before its regions are known. */
export interface PlannedFrame {
  atMs: number;
  /** Frames share the object while nobody moves. */
  crowd: Crowd;
  /** One entry, or two on the way from one catalog to another. */
  requests: { requests: number; catalog: Catalog }[];
}

/** A hotspot takes this many steps to travel its own radius, if the limit on frames allows it. */
const STEPS_PER_RADIUS = [8, 4, 2, 1];

/** A hotspot much smaller than any station's disc is like a point, and smaller steps would show nothing more. */
const LEAST_SHARE_OF_STATION_RADIUS = 1 / 4;

/** Time 0 and the scenario's frames, with frames added between them wherever a hotspot travels. */
export function plannedFrames(form: DiscForm, leastStationRadius: number, refuse: Refuse): PlannedFrame[] {
  const written = writtenFrames(form);
  const leastRadius = leastStationRadius * LEAST_SHARE_OF_STATION_RADIUS;
  const travels = written.slice(1).map((to, index) => radiiTravelled(written[index]!.crowd, to.crowd, leastRadius));
  const stepCounts = STEPS_PER_RADIUS.map((steps) =>
    travels.map((radii) => Math.max(1, Math.ceil(radii * steps))),
  ).find((counts) => counts.reduce((sum, count) => sum + count, 0) <= LIMITS.frames.most);
  if (!stepCounts) {
    refuse(['frames'], `${pastLimit('frames')}, with those that let the hotspots glide: move them less, or widen them`);
  }
  const frames = [written[0]!];
  stepCounts.forEach((steps, index) => {
    const [from, to] = [written[index]!, written[index + 1]!];
    for (let step = 1; step < steps; step++) {
      // Whole milliseconds read well, and stay the same when they are written to a file.
      const atMs = Math.round(between(from.atMs, to.atMs, step / steps));
      if (atMs > frames.at(-1)!.atMs && atMs < to.atMs) frames.push(frameBetween(from, to, atMs, form.window));
    }
    frames.push(to);
  });
  return frames;
}

function writtenFrames(form: DiscForm): PlannedFrame[] {
  let crowd: Crowd = { hotspots: form.hotspots, users: form.users };
  let catalog = catalogOf(form.catalog);
  let { requests } = form;
  const first = { atMs: 0, crowd, requests: [{ requests, catalog }] };
  const later = form.frames.map(({ at, hotspots, users, ...frame }) => {
    if (hotspots || users) crowd = { hotspots: hotspots ?? crowd.hotspots, users: users ?? crowd.users };
    if (frame.catalog) catalog = catalogOf(frame.catalog);
    requests = frame.requests ?? requests;
    return { atMs: at, crowd, requests: [{ requests, catalog }] };
  });
  return [first, ...later];
}

/** The farthest that any hotspot's edge moves, counted in its own radii. */
function radiiTravelled({ hotspots: from = [] }: Crowd, { hotspots: to = [] }: Crowd, leastRadius: number): number {
  return from.reduce((most, start, index) => {
    const end = to[index];
    if (!end || start.share + end.share === 0) return most;
    const distance = Math.hypot(end.x - start.x, end.y - start.y) + Math.abs(end.radius - start.radius);
    return Math.max(most, distance / Math.max(leastRadius, Math.min(start.radius, end.radius)));
  }, 0);
}

/** Every number of requests moves linearly, as it would without the added frame. Only the hotspots' places differ. */
function frameBetween(from: PlannedFrame, to: PlannedFrame, atMs: number, window: Window | undefined): PlannedFrame {
  const weight = (atMs - from.atMs) / (to.atMs - from.atMs);
  const early = { ...from.requests[0]!, requests: from.requests[0]!.requests * (1 - weight) };
  const late = { ...to.requests[0]!, requests: to.requests[0]!.requests * weight };
  const onTheWay = (crowd: Crowd): Crowd => ({
    users: crowd.users,
    hotspots: crowd.hotspots?.map((hotspot, index) => ({
      ...hotspot,
      ...discBetween(from.crowd.hotspots?.[index] ?? hotspot, to.crowd.hotspots?.[index] ?? hotspot, weight),
    })),
  });
  const lateShare = late.requests > 0 ? late.requests / (early.requests + late.requests) : 0;
  return {
    atMs,
    crowd: crowdBetween(onTheWay(from.crowd), onTheWay(to.crowd), lateShare, window),
    requests: [early, late],
  };
}

function discBetween(from: Hotspot, to: Hotspot, weight: number): Omit<Hotspot, 'share'> {
  return {
    x: between(from.x, to.x, weight),
    y: between(from.y, to.y, weight),
    radius: between(from.radius, to.radius, weight),
  };
}
