import { join } from 'node:path';
import { writeWhole } from '@faircell/model';
import { type Chart, renderSvg } from './render.ts';

/** Writes the chart into the folder, and gives its SVG. */
export async function saveChart({ name, spec }: Chart, folder: string): Promise<string> {
  const svg = await renderSvg(spec);
  writeWhole(join(folder, `${name}.svg`), `${svg}\n`);
  return svg;
}
