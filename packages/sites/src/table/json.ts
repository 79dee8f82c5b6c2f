import { checkLimit, InputError, messageOf, quoted } from '@faircell/model';
import { JSONParser, Tokenizer } from '@streamparser/json';
import { namesBothAxes } from '../position/names.ts';
import { counted } from '../words.ts';
import { growingHeader } from './fields.ts';
import { newOutline, type Outline } from './json-outline.ts';
import { fieldsOf, isOsmElement } from './json-record.ts';
import { NothingFound, type Row, type Sheet, type Sheets } from './table.ts';

/** Lists in a server's answer that describe its features. */
const NOTES = ['fields', 'links'];
const CRS_KEYS = [
  'crs.properties.name',
  'crs.properties.code',
  'crs.properties.href',
  'crs',
  'coordRefSys',
  'spatialReference.latestWkid',
  'spatialReference.wkid',
  'spatialReference.wkt',
];

/** A GeoJSON text sequence starts each feature with a record separator. */
const withoutSeparators = (text: string): string => text.replaceAll('\x1e', '');

/**
 * Each list of records in a JSON text, however it is wrapped. Without one, the records are the top-level values.
 * `head` is the start of `text`. A list that starts after it is found only if it is the `wanted` one.
 */
export function jsonSheets(
  name: string,
  text: AsyncIterable<string>,
  head: string,
  isWhole: boolean,
  wanted?: string,
): Sheets {
  const outline = outlineOf(name, head);
  const { lists, values, roots } = outline;
  if (lists.has('features')) for (const title of NOTES) lists.delete(title);
  if (lists.size === 0 && roots === 1 && /"(?:features|elements)"\s*:\s*\[\s*\]/.test(head)) {
    throw new NothingFound(`${name}: has no features`);
  }
  const rootKeys = [...values.keys()].filter((key) => !key.includes('.'));
  const isRecord = values.get('type') === 'Feature' || roots > 1 || (lists.size === 0 && namesBothAxes(rootKeys));
  const isWrapped = ['', 'features', 'elements'].some((title) => lists.has(title)) || (lists.size > 0 && !isRecord);
  const titles = isWrapped ? [...lists.keys()] : [];
  if (wanted !== undefined && !isWhole && !lists.has(wanted)) titles.push(wanted);
  const crs = crsOf(outline, head);
  if (titles.length === 0) return new Map([['', async () => ({ ...listSheet(name, text, undefined, []), crs })]]);
  return new Map(
    titles.map((title) => {
      const { keys, isClosed } = lists.get(title) ?? { keys: title.split('.') };
      const place = titles.length > 1 ? `${name}, list ${quoted(title)}` : name;
      // The text can be read only once, so a list that ends within the head is read from there.
      const source = titles.length > 1 && isClosed && (isWhole || roots === 1) ? { head, isWhole } : text;
      return [title, async () => ({ ...listSheet(place, source, keys, [...titles, ...NOTES]), crs })];
    }),
  );
}

function outlineOf(name: string, head: string): Outline {
  const outline = newOutline(name);
  const tokenizer = new Tokenizer();
  tokenizer.onToken = outline.see;
  // Reading the rows reports the error, with its place.
  tokenizer.onError = () => {};
  tokenizer.write(withoutSeparators(head));
  return outline;
}

function crsOf({ values }: Outline, head: string): string | undefined {
  const declared = CRS_KEYS.map((key) => values.get(key)).find((value) => value !== undefined && value !== null);
  // A wrapper may stand around the collection, and Esri may give the system with each shape.
  const nested = [/"crs"\s*:\s*\{[^}]*?"([^"]*EPSG[^"]*\d)"/i, /"latestWkid"\s*:\s*(\d+)/, /"wkid"\s*:\s*(\d+)/];
  return declared?.toString() ?? nested.map((pattern) => pattern.exec(head)?.[1]).find(Boolean);
}

/** The records of the list at `keys`, or else the top-level values. `known` are the lists that need no remark. */
function listSheet(
  name: string,
  source: AsyncIterable<string> | { head: string; isWhole: boolean },
  keys: readonly string[] | undefined,
  known: readonly string[],
): Sheet {
  const { header, cellsOf } = growingHeader(name);
  const outline = newOutline(name);
  const osm = { ways: 0, bareNodes: 0 };

  async function* batches(): AsyncGenerator<Row[]> {
    // A key may hold a dot, which a path cannot, so the path gives only the depth.
    const paths = [`$${'.*'.repeat(keys ? keys.length + 1 : 0)}`];
    const parser = new JSONParser({ paths, keepStack: false, separator: '' });
    const ready: Row[] = [];
    let [line, sizeSinceRow] = [0, 0];
    parser.onToken = outline.see;
    parser.onValue = ({ value, stack }) => {
      sizeSinceRow = 0;
      if (keys?.some((key, at) => stack[at + 1]!.key !== key)) return;
      const record = Object(value);
      if (isOsmElement(record) && record.type !== 'node') osm.ways++;
      else if (isOsmElement(record) && !record.tags) osm.bareNodes++;
      ready.push({ line: ++line, cells: cellsOf(fieldsOf(record)) });
    };
    try {
      for await (const chunk of 'head' in source ? [source.head] : source) {
        sizeSinceRow += chunk.length;
        parser.write(withoutSeparators(chunk));
        checkLimit('rowBytes', sizeSinceRow, `${name}: feature ${line + 1}`);
        yield ready.splice(0);
      }
      if (outline.depth > 0 && !('head' in source && !source.isWhole)) throw new Error('the file ends too soon');
    } catch (error) {
      if (error instanceof InputError) throw error;
      const cause = messageOf(error).replace(/ (?:at chunk position|in state) .*/s, '');
      const hint = /"[NI]"/.test(cause) ? ' (JSON has no NaN or Infinity: write null)' : '';
      throw new InputError(`${name}: not valid JSON after feature ${line}: ${cause}${hint}`);
    }
  }

  function remarks(): string[] {
    const { lists, values } = outline;
    const unread = keys ? [...lists.keys()].filter((title) => !known.includes(title)) : [];
    const isPart = ['exceededTransferLimit', 'properties.exceededTransferLimit'].some((key) => values.get(key));
    const hasCorners = osm.ways > 0 && osm.bareNodes > 0;
    return [
      unread.length > 0 && `did not read the list ${unread.slice(0, 5).map(quoted).join(', ')}: see --sheet`,
      isPart && 'the server sent only a part of the features (exceededTransferLimit)',
      /error/.test(String(values.get('remark'))) &&
        `the server may have sent only a part: ${quoted(String(values.get('remark')))}`,
      hasCorners && `${counted(osm.bareNodes, 'node')} without tags may be corners of ways: query with "out center"`,
    ].filter((remark) => remark !== false);
  }
  return { name, unit: 'feature', format: 'JSON', header, batches: batches(), remarks };
}
