import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import drawSvg from '@pdfmake/svg-to-pdfkit';
import { create, type Font } from 'fontkit';
import PdfDocument from 'pdfkit';
import type { Svg } from './render.ts';
import { COLUMN_PX } from './style.ts';

const POINTS_PER_PX = 72 / 96;

/** Publishers want fonts embedded. The build puts Arimo, which has Helvetica's widths, beside the bundles. */
const [REGULAR, BOLD] = ['Arimo_400Regular.ttf', 'Arimo_700Bold.ttf'].map((name) =>
  fileURLToPath(new URL(`fonts/${name}`, import.meta.url)),
) as [string, string];
const font = create(readFileSync(REGULAR)) as Font;

/** One page of the picture's size, in vectors, and the letters in it that the font cannot draw. */
export async function renderPdf({ text, heightPx }: Svg): Promise<{ bytes: Buffer; missingLetters: string[] }> {
  const [width, height] = [COLUMN_PX * POINTS_PER_PX, heightPx * POINTS_PER_PX];
  const document = new PdfDocument({ size: [width, height], margin: 0, font: REGULAR, info: { Creator: 'faircell' } });
  drawSvg(document, text, 0, 0, { width, height, fontCallback: (_family, isBold) => (isBold ? BOLD : REGULAR) });
  document.end();
  // The font has Hebrew, but it would be set from left to right.
  const isMissing = (letter: string): boolean =>
    !font.hasGlyphForCodePoint(letter.codePointAt(0)!) || /\p{Script=Hebrew}/u.test(letter);
  return { bytes: await buffer(document), missingLetters: [...new Set(text.match(/\P{ASCII}/gu))].filter(isMissing) };
}
