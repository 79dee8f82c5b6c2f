import type { DemandMap, Hotspot, User } from './demand-map.ts';
import type { Window } from './shapes.ts';

/** The part of a demand map that can change from frame to frame. */
export type Crowd = Pick<DemandMap, 'hotspots' | 'users'>;

/** The share of all requests that the hotspots leave. */
export function shareLeftBy(hotspots: readonly Hotspot[] = []): number {
  const left = hotspots.reduce((rest, { share }) => rest - share, 1);
  return Math.max(0, left);
}

/** Both crowds at once, with `share` of the requests coming from the second. */
export function crowdBetween(from: Crowd, to: Crowd, share: number, window: Window | undefined): Crowd {
  if (from.hotspots === to.hotspots && from.users === to.users) return { hotspots: from.hotspots, users: from.users };
  const hotspots = mixedHotspots(from.hotspots ?? [], to.hotspots ?? [], share);
  const [early, late] = [(1 - share) * shareLeftBy(from.hotspots), share * shareLeftBy(to.hotspots)];
  if (from.users === to.users || late === 0) return { hotspots, users: from.users };
  if (early === 0) return { hotspots, users: to.users };
  if (from.users && to.users) return { hotspots, users: mixedUsers(from.users, to.users, late / (early + late)) };
  // A map spreads the rest either over users or evenly. A hotspot over the whole window stands in for the even part.
  const even = window ? [{ ...discOver(window), share: from.users ? late : early }] : [];
  return { hotspots: [...hotspots, ...even], users: from.users ?? to.users };
}

/** A hotspot that is in the same place in both lists stays one. */
function mixedHotspots(from: readonly Hotspot[], to: readonly Hotspot[], share: number): Hotspot[] {
  const mixed = from.map((hotspot) => ({ ...hotspot, share: hotspot.share * (1 - share) }));
  to.forEach((hotspot, index) => {
    const same = index < from.length ? mixed[index] : undefined;
    if (same?.x === hotspot.x && same.y === hotspot.y && same.radius === hotspot.radius) {
      same.share += hotspot.share * share;
    } else mixed.push({ ...hotspot, share: hotspot.share * share });
  });
  return mixed;
}

/** One user for each position, with `share` of all weight coming from the second list. */
function mixedUsers(from: readonly User[], to: readonly User[], share: number): User[] {
  const byPosition = new Map<string, User>();
  const add = (users: readonly User[], part: number): void => {
    const total = users.reduce((sum, { weight }) => sum + weight, 0);
    for (const { x, y, weight } of total > 0 ? users : []) {
      const key = `${x} ${y}`;
      byPosition.set(key, { x, y, weight: (byPosition.get(key)?.weight ?? 0) + (part * weight) / total });
    }
  };
  add(from, 1 - share);
  add(to, share);
  return [...byPosition.values()];
}

function discOver({ width, height }: Window): Omit<Hotspot, 'share'> {
  return { x: width / 2, y: height / 2, radius: 0.75 * Math.max(width, height) };
}
