import { checkLimit, InputError, messageOf } from '@faircell/model';
import { JSONParser, TokenType } from '@streamparser/json';
import { numberCell } from '../numbers.ts';
import type { Row, Sheet } from './table.ts';

type Json = Record<string, unknown>;

/** GeoJSON (a collection, or one feature a line) or a list of JSON records, as a table of their fields. */
export function jsonSheet(name: string, text: AsyncIterable<string>, head: string): Sheet {
  const isCollection = /"features"\s*:\s*\[|"FeatureCollection"/.test(head);
  const paths = head.trimStart().startsWith('[') ? ['$.*'] : isCollection ? ['$.features.*'] : ['$'];
  const header: string[] = [];
  const columns = new Map<string, number>();

  function cellsOf(record: Json): string[] {
    const isFeature = record.type === 'Feature' || 'properties' in record;
    const fields = isFeature ? { id: record.id, ...(record.properties as Json), geometry: record.geometry } : record;
    const cells: string[] = [];
    for (const [key, value] of Object.entries(fields)) {
      if (value === undefined || value === null) continue;
      if (!columns.has(key)) columns.set(key, header.push(key) - 1);
      while (cells.length < columns.get(key)!) cells.push('');
      cells[columns.get(key)!] =
        typeof value === 'string' ? value : typeof value === 'number' ? numberCell(value) : JSON.stringify(value);
    }
    return cells;
  }

  async function* batches(): AsyncGenerator<Row[]> {
    const parser = new JSONParser({ paths, keepStack: false, separator: '' });
    const ready: Row[] = [];
    let [features, depth, sizeSinceRow] = [0, 0, 0];
    parser.onToken = ({ token }) => {
      if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) checkLimit('nesting', ++depth, name);
      if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    };
    parser.onValue = ({ value }) => {
      ready.push({ line: ++features, cells: cellsOf(Object(value)) });
      sizeSinceRow = 0;
    };
    try {
      for await (const chunk of text) {
        sizeSinceRow += chunk.length;
        // A GeoJSON text sequence starts each feature with a record separator.
        parser.write(chunk.replaceAll('\x1e', ''));
        checkLimit('rowBytes', sizeSinceRow, `${name}: feature ${features + 1}`);
        yield ready.splice(0);
      }
      if (depth > 0) throw new Error('the file ends too soon');
    } catch (error) {
      if (error instanceof InputError) throw error;
      const cause = messageOf(error).replace(/ (?:at chunk position|in state) .*/s, '');
      throw new InputError(`${name}: not valid JSON after feature ${features}: ${cause}`);
    }
  }

  const crs = /"crs"\s*:\s*\{[^}]*?(EPSG)[^"}]*?(\d+)"/i.exec(head)?.[2];
  return { name, unit: 'feature', format: 'JSON', header, batches: batches(), crs: crs && `EPSG:${crs}` };
}
