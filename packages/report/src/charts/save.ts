import { join } from 'node:path';
import { writeWhole } from '@faircell/model';
import type { TopLevelSpec } from 'vega-lite';
import { figure, type Markup } from '../html.ts';
import { type Chart, renderSvg } from './render.ts';

/** Writes the chart into the folder, and gives its SVG. */
export async function saveChart({ name, spec }: Chart, folder: string): Promise<string> {
  const svg = await renderSvg(spec);
  writeWhole(join(folder, `${name}.svg`), `${svg}\n`);
  return svg;
}

/** Saves a chart under a name, and gives it as a figure for a page. */
export type Draw = (name: string, spec: TopLevelSpec, caption: string) => Promise<Markup>;

export function drawInto(folder: string): Draw {
  return async (name, spec, caption) => figure(await saveChart({ name, spec }, folder), caption);
}
