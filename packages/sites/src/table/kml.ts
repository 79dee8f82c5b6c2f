import { checkLimit } from '@faircell/model';
import { counted } from '../words.ts';
import { type Fields, growingHeader } from './fields.ts';
import { NothingFound, type Row, type Sheet } from './table.ts';
import { stepThroughXml } from './xml.ts';

interface Shape {
  type: string;
  coordinates?: unknown;
}

interface Placemark {
  /** Those that KML itself defines. They give way to data of the same name. */
  own: Fields;
  data: Fields;
  shapes: Shape[];
  rings: number[][][];
  size: number;
}

const OWN_FIELDS = new Map([
  ['name', 'name'],
  ['description', 'description'],
  ['address', 'address'],
  ['when', 'time'],
  ['begin', 'time'],
]);
const OTHER_SHAPES = ['LineString', 'Track', 'Model'];

/** The placemarks of a KML file, with their data and the name of their folder. */
export function kmlSheet(name: string, text: AsyncIterable<string>): Sheet {
  const { header, cellsOf } = growingHeader(name);
  const ready: Row[] = [];
  const openTags: string[] = [];
  const folders: (string | undefined)[] = [];
  let mark: Placemark | undefined;
  let [line, links, dataName] = [0, 0, ''];

  function open(tag: string, attributes: Record<string, string>): void {
    openTags.push(tag);
    if (tag === 'Folder') folders.push(undefined);
    if (tag === 'NetworkLink') links++;
    if (tag === 'Data' || tag === 'SimpleData') dataName = attributes.name ?? '';
    if (tag !== 'Placemark') return;
    const own = new Map(Object.entries({ id: attributes.id, folder: folders.at(-1) }));
    mark = { own, data: new Map(), shapes: [], rings: [], size: 0 };
  }

  function close(tag: string, content: string): void {
    openTags.pop();
    const parent = openTags.at(-1);
    if (tag === 'Folder') folders.pop();
    if (tag === 'name' && parent === 'Folder') folders[folders.length - 1] = content.trim();
    if (!mark) return;
    if (OWN_FIELDS.has(tag) && /^(?:Placemark|TimeStamp|TimeSpan)$/.test(parent!) && !openTags.includes('LookAt')) {
      mark.own.set(OWN_FIELDS.get(tag)!, content.trim());
    }
    const isData = tag === 'SimpleData' || (tag === 'value' && parent === 'Data');
    if (isData) mark.data.set(dataName, content.trim());
    if (tag === 'coordinates') addCorners(mark, cornersIn(content), openTags);
    if (isData || tag === 'coordinates') mark.size += content.length + 1;
    checkLimit('rowBytes', mark.size, name);
    if (tag === 'Polygon') mark.shapes.push({ type: tag, coordinates: mark.rings.splice(0) });
    if (OTHER_SHAPES.includes(tag)) mark.shapes.push({ type: tag });
    if (tag !== 'Placemark') return;
    ready.push({ line: ++line, cells: cellsOf(fieldsOf(mark)) });
    mark = undefined;
  }

  const unfollowed = (): string => `${counted(links, 'link')} to other files, which the import does not follow`;
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const _ of stepThroughXml(name, trimmedStart(text), { open, close }, `${name}: not valid KML at `)) {
      yield ready.splice(0);
    }
    if (line === 0 && links > 0) throw new NothingFound(`${name}: holds only ${unfollowed()}`);
  }
  const remarks = (): string[] => (links > 0 ? [`has ${unfollowed()}`] : []);
  return { name, unit: 'feature', format: 'KML', header, batches: batches(), crs: 'EPSG:4326', remarks };
}

/** XML allows nothing before its declaration, but a pasted file often has an empty line there. */
async function* trimmedStart(text: AsyncIterable<string>): AsyncGenerator<string> {
  let hasBegun = false;
  for await (const chunk of text) {
    yield hasBegun ? chunk : chunk.trimStart();
    hasBegun = true;
  }
}

/** Corners are written `longitude,latitude,height`, with spaces between them. */
function cornersIn(text: string): number[][] {
  const corners = text.trim().replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ');
  const numberIn = (digits: string): number => (digits ? Number(digits) : Number.NaN);
  // Decimal commas make more than three parts, and no position.
  return corners.map((corner) => corner.split(',')).map((parts) => (parts.length > 3 ? [] : parts.map(numberIn)));
}

function addCorners({ shapes, rings }: Placemark, corners: number[][], openTags: readonly string[]): void {
  if (openTags.at(-1) === 'Point') shapes.push({ type: 'Point', coordinates: corners.length === 1 ? corners[0] : [] });
  else if (openTags.includes('outerBoundaryIs')) rings.unshift(corners);
  else if (openTags.includes('innerBoundaryIs')) rings.push(corners);
}

function fieldsOf({ own, data, shapes }: Placemark): Fields {
  const taken = new Set([...data.keys()].map((field) => field.toLowerCase()));
  const named = [...own].map(([field, value]) => [taken.has(field) ? `placemark ${field}` : field, value] as const);
  const geometry = shapes.length > 1 ? { type: 'GeometryCollection', geometries: shapes } : shapes[0];
  return new Map([...named, ...data, ['geometry', geometry]]);
}
