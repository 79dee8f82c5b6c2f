/** Markup that is safe to put in a page. Anything else is text, and gets escaped. */
export interface Markup {
  markup: string;
}

type Content = Markup | string | number | false | undefined | readonly Content[];

export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return { markup: literals.reduce((done, literal, at) => done + markupOf(contents[at - 1]) + literal) };
}

function markupOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content !== 'object') return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return 'markup' in content ? content.markup : content.map(markupOf).join('');
}

type Row = readonly (string | number)[];

/** The first `textColumns` columns are text; the others are numbers, and stand to the right. */
export function table(head: Row, rows: readonly Row[], textColumns = 1): Markup {
  const side = (column: number): string => (column < textColumns ? 'text' : 'number');
  return html`<div class="scroll"><table>
<thead><tr>${head.map((cell, column) => html`<th scope="col" class="${side(column)}">${cell}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell, column) => html`<td class="${side(column)}">${cell}</td>`)}</tr>\n`)}</tbody>
</table></div>`;
}

const MOST_FOLDED_ROWS = 1000;

/** A long table that opens on a click. */
export function foldedTable(things: string, head: Row, rows: readonly Row[], textColumns: number): Markup {
  const count = rows.length.toLocaleString('en-US');
  const title =
    rows.length > MOST_FOLDED_ROWS ? `The first 1,000 of ${count} ${things}` : `Table of ${things} (${count})`;
  return html`<details><summary>${title}</summary>${table(head, rows.slice(0, MOST_FOLDED_ROWS), textColumns)}</details>`;
}

/** Names with their values. One whose value is false is left out. */
export function facts(pairs: readonly (readonly [string, string | false])[]): Markup {
  return html`<dl>${pairs.map(([name, value]) => value !== false && html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function verdict(kind: 'good' | 'open' | 'bad', text: string): Markup {
  return html`<p class="verdict ${kind}">${text}</p>`;
}

export function figure(svg: string, caption: string, fileName: string): Markup {
  return html`<figure><div role="img" aria-label="${caption}">${{ markup: svg }}</div><figcaption>${caption} <code>${fileName}.svg</code></figcaption></figure>`;
}

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 1060px; margin: 0 auto; padding: 16px 20px 60px; }
h1 { font-size: 26px; overflow-wrap: anywhere; }
h2 { font-size: 19px; margin-top: 40px; border-bottom: 1px solid #ddd; }
.verdict { padding: 10px 14px; border-left: 5px solid; font-weight: 600; }
.good { border-color: #009e73; background: #e8f6f1; }
.open { border-color: #0072b2; background: #e8f1f8; }
.bad { border-color: #d55e00; background: #fcefe5; }
dl { display: flex; flex-wrap: wrap; gap: 10px 32px; }
dt, figcaption, footer { color: #555; font-size: 13px; }
dd { margin: 0; font-size: 17px; overflow-wrap: anywhere; }
figure { display: inline-block; vertical-align: top; width: 500px; max-width: 100%; margin: 20px 24px 20px 0; break-inside: avoid; }
svg { width: 100%; height: auto; }
code { white-space: nowrap; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px; margin: 12px 0; }
th, td { padding: 3px 10px; border-bottom: 1px solid #e4e4e4; }
.text { text-align: left; }
.number { text-align: right; }
td.number { white-space: nowrap; }
pre { background: #f4f4f4; padding: 10px; white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; }
`;

/** One file that needs nothing else: its policy lets it load nothing and run nothing. */
export function page(title: string, body: Markup): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${{ markup: STYLE }}</style>
</head>
<body><main>
<h1>${title}</h1>
${body}
</main></body>
</html>
`.markup;
}
