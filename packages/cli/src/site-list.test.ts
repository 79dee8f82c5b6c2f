import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { siteListKind } from './site-list.ts';

test.each([
  ['sites.csv', 'id,lat,lon\n1,52.2,0.1\n', 'a table'],
  ['sites.csv', 'Source: the regulator\nid,lat,lon\n', 'a table'],
  ['sites.txt', '# exported\n"id";"addr:street";"x"\n', 'a table'],
  ['sites', Buffer.from('\ufeffid\tx\ty\r\n', 'utf16le'), 'a table'],
  ['sites.csv.gz', gzipSync('id,x,y'), 'a compressed file'],
  ['sites.xlsx', 'PK\x03\x04', 'a workbook or an archive'],
  ['sites.shp', Buffer.from('0000270a00', 'hex'), 'a shapefile'],
  ['sites.dbf', '\x03', 'a part of a shapefile'],
  ['sites.gpkg', 'SQLite format 3\0', 'a GeoPackage'],
  ['sites.kml', '<?xml version="1.0"?>\n<kml>', 'a KML file'],
  ['sites.json', '{ "type": "FeatureCollection", "features": [] }', 'GeoJSON'],
  ['sites.json', '{ "version": 0.6, "elements": [] }', 'a list of sites'],
  ['sites.json', '[{ "Latitude": 52.2, "Longitude": 0.1 }]', 'a list of sites'],
  ['scenario.csv', 'stations: []\nregions: []', undefined],
  ['scenario.json', '{"stations":[{"id":"a","lat":52.2}]}', undefined],
  ['scenario.yaml', '# a, b\nwindow: { width: 1, height: 1 }', undefined],
  ['events.yaml', '- { kind: loss, rate: 1 }', undefined],
  ['missing.csv', '', undefined],
])('%s is told by its content: %#', (name, content, kind) => {
  expect(siteListKind(name, Buffer.from(content))).toBe(kind);
});
