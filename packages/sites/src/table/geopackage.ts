import { existsSync, statSync } from 'node:fs';
import { checkLimit, InputError, messageOf, quoted } from '@faircell/model';
import type { Database, SqlValue } from 'sql.js';
import initSqlite from 'sql.js/dist/sql-wasm-inline.js';
import wkx from 'wkx';
import { whole } from './bytes.ts';
import { cellOf, withGeometry } from './fields.ts';
import type { Reading, Row, Sheet, Sheets } from './table.ts';

const BATCH_ROWS = 1000;
/** By the kind of bounding box that stands before a shape. */
const BOX_BYTES = [0, 32, 48, 48, 64];
const IS_EMPTY = 0x10;

/** Views are left out, since one could be a query that never ends. */
const LAYERS = `
  SELECT name, column_name, organization, organization_coordsys_id, definition
  FROM gpkg_contents
  JOIN sqlite_master ON name = gpkg_contents.table_name COLLATE NOCASE AND type = 'table'
  LEFT JOIN gpkg_geometry_columns AS shapes USING (table_name)
  LEFT JOIN gpkg_spatial_ref_sys AS systems ON systems.srs_id = shapes.srs_id
  WHERE data_type IN ('features', 'attributes')
  ORDER BY gpkg_contents.rowid`;
const VIEWS = "SELECT name FROM sqlite_master WHERE type = 'view' AND name LIKE 'gpkg!_%' ESCAPE '!'";

/** The layers of a GeoPackage, which is an SQLite database. It is held in memory. */
export async function geoPackageSheets(name: string, bytes: AsyncIterable<Buffer>, reading: Reading): Promise<Sheets> {
  // SQLite keeps the latest changes in a file of their own until the database is closed.
  if (existsSync(`${name}-wal`) && statSync(`${name}-wal`).size > 0) {
    throw new InputError(`${name}: its latest changes are still in ${name}-wal: close the program that has it open`);
  }
  const file = await whole(bytes, (size) => checkLimit('workbookBytes', size, name, 'export the layer as CSV'));
  const database = new (await initSqlite()).Database(file);
  reading.onEnd(() => database.close());
  let layers: SqlValue[][];
  try {
    if (database.exec(VIEWS).length > 0) throw new Error('its index is not made of tables');
    layers = database.exec(LAYERS)[0]?.values ?? [];
  } catch (error) {
    throw new InputError(`${name}: not a GeoPackage, or a damaged one: ${messageOf(error)}`);
  }
  return new Map(
    layers.map(([table, shapeColumn, authority, code, definition]) => {
      const title = String(table);
      const place = layers.length > 1 ? `${name}, layer ${quoted(title)}` : name;
      // A layer without a system has a stand-in whose definition says so.
      const text = /undefined/i.test(String(definition).slice(0, 40)) ? undefined : definition?.toString();
      const crs = /^epsg$/i.test(String(authority)) ? `EPSG:${code}` : text;
      return [title, async () => ({ ...layerSheet(place, database, title, String(shapeColumn)), crs })];
    }),
  );
}

function layerSheet(name: string, database: Database, table: string, shapeColumn: string): Sheet {
  const guarded = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw new InputError(`${name}: the GeoPackage is damaged: ${messageOf(error)}`);
    }
  };
  const query = guarded(() => database.prepare(`SELECT * FROM "${table.replaceAll('"', '""')}"`));
  const columns = query.getColumnNames();
  const shapeAt = columns.findIndex((column) => column.toLowerCase() === shapeColumn.toLowerCase());

  async function* batches(): AsyncGenerator<Row[]> {
    const rows: Row[] = [];
    for (let line = 1; guarded(() => query.step()); line++) {
      const values = query.get();
      const shapes = shapeAt < 0 ? [] : values.splice(shapeAt, 1).map((blob) => shapeIn(blob, name));
      const cells = values.map((value) => (value instanceof Uint8Array ? '' : cellOf(value)));
      if (rows.push({ line, cells: [...cells, ...shapes] }) === BATCH_ROWS) yield rows.splice(0);
    }
    yield rows;
  }

  const header = shapeAt < 0 ? columns : withGeometry(columns.toSpliced(shapeAt, 1));
  return { name, unit: 'feature', format: 'GeoPackage', header, batches: batches() };
}

/** A shape as GeoJSON text. It is stored as a short header, a bounding box and well-known binary. */
function shapeIn(blob: SqlValue, name: string): string {
  if (!(blob instanceof Uint8Array) || blob[3]! & IS_EMPTY) return '';
  checkLimit('rowBytes', blob.length, name, 'simplify its shapes');
  try {
    const binary = Buffer.from(blob.subarray(8 + BOX_BYTES[(blob[3]! >> 1) & 7]!));
    return JSON.stringify(wkx.Geometry.parse(binary).toGeoJSON());
  } catch {
    return 'a curved or damaged shape';
  }
}
