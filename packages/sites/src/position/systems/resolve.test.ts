import { expect, test } from 'vitest';
import { fixture, imported } from '../../../../../test/support/import.ts';
import { lengthOf, planeAround } from '../plane.ts';
import { resolveCrs } from './resolve.ts';

const samples = JSON.parse(fixture('proj.json'));
const pointOf = ([east, north]) => ({ east, north });
const apart = (from, to) => lengthOf(planeAround(from)(to));
const prjOf = (code) => samples.find((sample) => sample.code === code).prj;

async function expectAsProj(system, { degrees: [lon, lat], at, next }) {
  const { convert } = await resolveCrs(system, '--crs');
  const [here, there] = [at, next].map(pointOf).map(convert);
  expect(apart(here, pointOf([lon, lat]))).toBeLessThan(200);
  const step = apart(pointOf([lon, lat]), pointOf([lon + 0.001, lat + 0.001]));
  expect(Math.abs(apart(here, there) / step - 1)).toBeLessThan(0.001);
}

test.each(samples)('EPSG:$code agrees with PROJ', (sample) => expectAsProj(`EPSG:${sample.code}`, sample));

test.each(samples.filter(({ prj }) => prj))('the .prj file of EPSG:$code agrees with PROJ', (sample) =>
  expectAsProj(sample.prj, sample),
);

test("a renamed system still gets its datum's shift, and heights are dropped", async () => {
  const greek = samples.find(({ code }) => code === 2100);
  await expectAsProj(`${greek.prj.replace('Greek_Grid', 'Mine')},VERTCS["Sea",UNIT["Foot",0.3048]]`, greek);
});

test.each([
  ['urn:ogc:def:crs:EPSG:6.6:2154', 'EPSG:2154'],
  ['http://www.opengis.net/def/crs/EPSG/0/2154', 'EPSG:2154'],
  ['urn:ogc:def:crs,crs:EPSG::2154,crs:EPSG::5720', 'EPSG:2154'],
  ['EPSG:2154+5720', 'EPSG:2154'],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', 'degrees'],
  ['102100', 'EPSG:3857'],
  ['PROJCS["x",GEOGCS["y",AUTHORITY["EPSG","4171"]],AUTHORITY["EPSG","2154"]]', 'EPSG:2154'],
])('%s is %s', async (text, name) => expect((await resolveCrs(text, '--crs')).name).toContain(name));

test.each([
  ['EPSG:4087', /cannot be converted to within 200 m and 0.1%: convert the file to WGS 84/],
  ['EPSG:4978', /not among the known EPSG codes/],
  [prjOf(3003).replaceAll('Monte_Mario', 'Mine'), /datum whose shift to WGS 84 is not known/],
  [prjOf(2100).replace('Transverse_Mercator', 'Equidistant_Cylindrical'), /projection "Equidistant_Cylindrical"/],
  ['PROJCS["cut short', /no coordinate system that can be read/],
])('refusal %#', (text, message) => expect(resolveCrs(text, '--crs')).rejects.toThrow(message));

test("a file's own system is held to the same, and --crs overrides it", async () => {
  const esri = JSON.stringify({
    spatialReference: { wkid: 4087 },
    features: [{ attributes: {}, geometry: { x: 648237.3, y: 6862271.7 } }],
  });
  await expect(imported(esri)).rejects.toThrow(/sites: its coordinate system "4087".*--crs/);
  expect((await imported(esri, { crs: '2154' })).stations[0].lat).toBeCloseTo(48.8584, 4);
});

test('a datum without a published shift is warned of', async () => {
  const { warnings } = await imported('lat,lon\n40.7778,0.792', { crs: '4821' });
  expect(warnings).toEqual([expect.stringContaining('may be off by some hundred metres')]);
});
