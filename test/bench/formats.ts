import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import initSqlite from 'sql.js/dist/sql-wasm-inline.js';
import { median, REPEATS, report, scratch, short } from './measure.ts';
import { cost } from './request-log.ts';

/** A country's list of sites. The box keeps 1,000 stations of it, and of ten times as many rows. */
const USUAL_ROWS = 50_000;
const BOX = ['--bbox', '5.9,49.9,7,50.0005'];

const sitesOf = (count) =>
  Array.from({ length: count }, (_, id) => ({
    id,
    name: `Site ${id}`,
    lon: (6000 + (id % 1000)) / 1000,
    lat: (50_000 + Math.floor(id / 1000)) / 1000,
  }));
const each = (sites, write) => sites.map(write).join('');

/** A point as shapefiles and well-known binary both store it. */
function pointBytes({ lon, lat }) {
  const bytes = Buffer.alloc(20);
  bytes.writeInt32LE(1);
  bytes.writeDoubleLE(lon, 4);
  bytes.writeDoubleLE(lat, 12);
  return bytes;
}

function shapefile(sites) {
  const [shp, dbf] = [Buffer.alloc(100), Buffer.alloc(65)];
  shp.writeInt32BE(9994);
  shp.writeInt32LE(1, 32);
  dbf.writeUInt32LE(sites.length, 4);
  dbf.writeUInt16LE(dbf.length, 8);
  dbf.writeUInt16LE(21, 10);
  dbf.write('name\0\0\0\0\0\0\0C\0\0\0\0\x14', 32);
  const recordHeader = Buffer.from('000000010000000a', 'hex');
  return zipSync({
    'sites.shp': Buffer.concat([shp, ...sites.flatMap((site) => [recordHeader, pointBytes(site)])]),
    'sites.dbf': Buffer.concat([dbf, Buffer.from(each(sites, ({ name }) => ` ${name.padEnd(20)}`))]),
  });
}

async function geoPackage(sites) {
  const database = new (await initSqlite()).Database();
  database.run(`BEGIN;
    CREATE TABLE gpkg_contents AS SELECT 'sites' table_name, 'features' data_type;
    CREATE TABLE gpkg_geometry_columns AS SELECT 'sites' table_name, 'geom' column_name, 1 srs_id;
    CREATE TABLE gpkg_spatial_ref_sys AS SELECT 1 srs_id, 'EPSG' organization, 4326 organization_coordsys_id, '' definition;
    CREATE TABLE sites (name, geom)`);
  const insert = database.prepare('INSERT INTO sites VALUES (?, ?)');
  const shapeHeader = Buffer.from('475000010100000001', 'hex');
  for (const site of sites) insert.run([site.name, Buffer.concat([shapeHeader, pointBytes(site)])]);
  database.run('COMMIT');
  return database.export();
}

function workbook(sites) {
  const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = each(sites, ({ name, lat, lon }) => `<row>${text(name)}<c><v>${lat}</v></c><c><v>${lon}</v></c></row>`);
  return zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheet name="S" r:id="a"/></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8('<R><R Id="a" Target="s.xml"/></R>'),
    'xl/s.xml': strToU8(`<worksheet><row>${each(['name', 'lat', 'lon'], text)}</row>${rows}</worksheet>`),
  });
}

const feature = ({ name, lon, lat }) => ({
  type: 'Feature',
  properties: { name },
  geometry: { type: 'Point', coordinates: [lon, lat] },
});
const placemark = ({ name, lon, lat }) =>
  `<Placemark><name>${name}</name><Point><coordinates>${lon},${lat}</coordinates></Point></Placemark>`;

const WRITERS = {
  'gzipped CSV': (sites) => gzipSync(`id,name,lon,lat\n${each(sites, (site) => `${Object.values(site)}\n`)}`),
  xlsx: workbook,
  GeoJSON: (sites) => JSON.stringify({ type: 'FeatureCollection', features: sites.map(feature) }),
  'Overpass JSON': (sites) =>
    JSON.stringify({ elements: sites.map(({ name, ...rest }) => ({ type: 'node', ...rest, tags: { name } })) }),
  KML: (sites) => `<kml>${each(sites, placemark)}</kml>`,
  'zipped shapefile': shapefile,
  GeoPackage: geoPackage,
};

export async function formats() {
  const path = join(scratch, 'sites');
  for (const [name, write] of Object.entries(WRITERS)) {
    const costs = [];
    for (const rows of [USUAL_ROWS, 10 * USUAL_ROWS]) {
      writeFileSync(path, await write(sitesOf(rows)));
      const runs = [];
      while (runs.length < REPEATS)
        runs.push(await cost('dist/faircell.js', 'import', path, '--radius', '150', ...BOX));
      costs.push({ seconds: median(runs.map(({ seconds }) => seconds)), mb: median(runs.map(({ mb }) => mb)) });
    }
    const detail = costs.map(({ seconds, mb }) => `${short(seconds)} s in ${short(mb)} MB`).join(' and ');
    report(`${name}, 50,000 and 500,000 rows`, detail, costs[1].seconds / costs[0].seconds, { most: 13 });
  }
  rmSync(path);
}
