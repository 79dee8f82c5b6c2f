import { svg, type TemplateResult } from 'lit-html';
import { densityOf } from '../../peaks.ts';
import type { RunningFrame } from '../../views.ts';
import { px } from '../format.ts';
import type { Place, Projection } from './layout.ts';

/** The radius of the spot with the most requests so far, as a part of the room that a station has. */
const LARGEST_SPOT = 0.45;
const LARGEST_SPOT_PX = 48;
const DENSEST_OPACITY = 0.55;

export function showsDemand({ demandView: { hotspots, users, nearStations } }: RunningFrame): boolean {
  return hotspots.length + users.length + nearStations.length > 0;
}

/** Hotspots are as dark as they are dense. The area of any other spot follows its requests. */
export function demandLayer({ demandView, peaks }: RunningFrame, view: Projection, markerPx: number): TemplateResult {
  const { places, locate, room } = view;
  const largestPx = Math.min(LARGEST_SPOT * room, LARGEST_SPOT_PX);
  const spot = ({ x, y }: Place, requests: number, hiddenPx: number): TemplateResult => {
    const radius = Math.hypot(hiddenPx, largestPx * Math.sqrt(requests / (peaks.requests || 1)));
    return svg`<circle cx=${x} cy=${y} r=${px(radius)} />`;
  };
  const hotspots = demandView.hotspots.flatMap((hotspot) => {
    if (!locate) return [];
    const { x, y, radius } = locate(hotspot);
    const opacity = (DENSEST_OPACITY * densityOf(hotspot)) / (peaks.density || 1);
    return svg`<circle cx=${x} cy=${y} r=${radius} fill-opacity=${opacity.toFixed(2)} />`;
  });
  const users = locate ? demandView.users.map((user) => spot(locate({ ...user, radius: 0 }), user.requests, 0)) : [];
  const nearStations = demandView.nearStations.map((requests, station) => spot(places[station]!, requests, markerPx));
  return svg`<g class="demand">${hotspots}${users}${nearStations}</g>`;
}
