import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { csvLine, writeWhole } from '@faircell/model';
import { figure, type Markup } from '../html.ts';
import type { Chart, Drawing } from './chart.ts';
import { renderSvg } from './render.ts';

const ENDINGS = ['svg', 'csv', 'pdf'];
const MOST_LETTERS_NAMED = 12;

/** Writes the picture as SVG and its data as CSV. A PDF that is already there is drawn again, or it would be stale. */
export async function saveDrawing(
  { spec, table }: Drawing,
  { folder, name, pdf }: { folder: string; name: string; pdf: boolean },
): Promise<{ svg: string; missingLetters: string[] }> {
  const path = join(folder, name);
  const svg = await renderSvg(spec);
  writeWhole(`${path}.svg`, `${svg.text}\n`);
  writeWhole(`${path}.csv`, table.map(csvLine).join(''));
  if (!pdf && !existsSync(`${path}.pdf`)) return { svg: svg.text, missingLetters: [] };
  const { renderPdf } = await import('./pdf.ts');
  const { bytes, missingLetters } = await renderPdf(svg);
  writeWhole(`${path}.pdf`, bytes);
  return { svg: svg.text, missingLetters };
}

/** The folder with a report's charts. */
export class ChartFolder {
  private readonly missingLetters = new Set<string>();
  private readonly drawn = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly pdf: boolean,
  ) {}

  /** Saves the chart, and gives it as a figure for a page. */
  async draw(chart: Chart): Promise<Markup> {
    const { svg, missingLetters } = await saveDrawing(chart, { folder: this.folder, name: chart.name, pdf: this.pdf });
    for (const letter of missingLetters) this.missingLetters.add(letter);
    this.drawn.add(chart.name);
    return figure(svg, chart.caption, chart.name);
  }

  get warnings(): string[] {
    if (this.missingLetters.size === 0) return [];
    const letters = [...this.missingLetters].slice(0, MOST_LETTERS_NAMED).join(' ');
    return [
      `Warning: the PDFs in ${this.folder} cannot show ${letters}, since their font has only Latin, Greek and Cyrillic. The SVGs have all the text, and Inkscape or rsvg-convert turns them into PDFs with your own fonts.`,
    ];
  }

  /** Removes what an earlier report left of these charts, unless it has been drawn again. */
  removeUndrawn(names: readonly string[]): void {
    for (const name of names.filter((name) => !this.drawn.has(name))) {
      for (const ending of ENDINGS) rmSync(join(this.folder, `${name}.${ending}`), { force: true });
    }
  }
}
