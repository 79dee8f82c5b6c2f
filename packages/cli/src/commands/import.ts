import { type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';
import { checkLimit, InputError, writeWhole } from '@faircell/model';
import type { Command } from 'commander';
import { checkFlags, examples } from '../flags.ts';
import { print } from '../terminal/output.ts';
import { ReadingBar } from '../terminal/reading-bar.ts';
import { printable } from '../terminal/text.ts';

interface Output {
  out?: string;
  force?: boolean;
  json?: boolean;
}

export function addImport(program: Command): void {
  program
    .command('import')
    .description('turn a list of real base stations into a scenario')
    .argument(
      '<sites>',
      'a CSV, xlsx, JSON, KML, shapefile or GeoPackage, gzipped or zipped or not; - for standard input',
    )
    .option('--out <file>', 'the scenario to write, YAML or .json (default: standard output)')
    .option('--force', 'overwrite that file')
    .option('--json', 'print the account of the rows as JSON, with their line numbers')
    .optionsGroup('Stations:')
    .option('--radius <distance>', 'the coverage radius, such as 150 or 1.5km')
    .option('--radius-column <column>', 'take radii from a column; --radius or their median replaces bad ones')
    .option('--radius-unit <unit>', 'the unit of that column, if its header does not say: m, km, ft, yd, mi or nmi')
    .option('--max-radius <distance>', 'the largest radius to believe in that column (default: 35km)')
    .option('--id <column>', "the stations' ids")
    .option('--name <column>', "the stations' names")
    .option('--tier-column <column>', "the stations' tiers, such as macro and small")
    .option('--capacity-column <column>', "the stations' capacities, in requests")
    .option('--no-merge', 'keep rows at one position as separate stations')
    .optionsGroup('Picking a part:')
    .option('--bbox <west,south,east,north>', 'keep what lies in this box, in degrees')
    .option('--near <lat,lon>', 'keep what lies around this centre')
    .option('--within <distance>', 'how far around it, such as 2km')
    .option('--where <column=values>', 'keep rows with one of these values, or != for none; repeatable', append)
    .optionsGroup('Reading the file, where it does not explain itself (a column is a name or a number):')
    .option('--lat <column>', 'the latitude or northing; join degrees, minutes, seconds and hemisphere with +')
    .option('--lon <column>', 'the longitude or easting')
    .option('--lat-lon <column>', 'both in one column, latitude first')
    .option('--lon-lat <column>', 'both in one column, longitude first')
    .option('--crs <system>', 'the grid of positions in metres: EPSG:2154, utm32n, a proj string, or local')
    .option('--letter-o <east|west>', 'what the hemisphere O means')
    .option('--sheet <name>', 'the sheet, layer, JSON list or file in a zip')
    .option('--encoding <name>', 'a code page, such as windows-1250')
    .option('--separator <character>', 'what separates the cells')
    .option('--decimal <point|comma>', 'the decimal mark')
    .optionsGroup('Demand:')
    .option('--requests <number>', 'in all, or in the busiest step (default: 1600 a km², or 10 a user)')
    .option('--users <file>', 'positions, polygons or traffic for each site, in place of even demand')
    .option('--users-weight <column>', 'their weights, or "rows" to count each row once')
    .option('--users-site <column>', 'the station over whose disc each row is spread')
    .option('--users-time <column>', 'their times, which become frames; join a date and a time with +')
    .option('--step <duration>', 'the time between frames, such as 15min or 1d (default: 1h)')
    .option(
      '--users-time-as <form>',
      'day-first, month-first, year-first; for numbers, steps, hours, minutes, seconds, milliseconds, hhmm or spreadsheet',
    )
    .option('--empty-steps <zero|skip>', 'whether a step without rows has no demand or no frame (default: zero)')
    .option('--users-where <column=values>', 'as --where, for the users', append)
    .option('--users-sheet <name>', 'as --sheet')
    .option('--users-lat <column>', 'as --lat')
    .option('--users-lon <column>', 'as --lon')
    .option('--users-lat-lon <column>', 'as --lat-lon')
    .option('--users-lon-lat <column>', 'as --lon-lat')
    .option('--users-crs <system>', 'as --crs')
    .optionsGroup('Catalog and caches:')
    .option('--files <count>', 'the size of the catalog; with --popularity, keep the most popular (default: 6, or all)')
    .option('--zipf <exponent>', 'how steeply popularity falls (default: 1)')
    .option('--popularity <file>', 'the catalog: counts for each file, a ranking, or a log of requests')
    .option('--popularity-id <column>', 'the files in it, or "line" for whole lines')
    .option('--popularity-count <column>', 'the counts in it, or "rows" where each row is one request')
    .option('--popularity-sheet <name>', 'as --sheet')
    .option('--cache-size <files>', 'files in each cache (default: half the catalog, at most 20)')
    .option('--placement <rule>', 'paper, most-popular, popularity, uniform or cooperative (default: paper)')
    .option('--seed <number>', 'for the draw of the caches (default: 1)')
    .addHelpText(
      'after',
      examples(
        'faircell import sites.csv --radius 150 --out city.yaml',
        'faircell import 262.csv.gz --where radio=LTE --near "52.52,13.40" --within 2km --radius-column range --out berlin.yaml',
        'faircell import sites.csv --crs EPSG:2154 --bbox "4.80,45.73,4.88,45.79" --radius 300 --out lyon.yaml',
        'faircell import sites.xlsx --radius 150 --users users.csv --popularity views.csv --out city.yaml',
        'faircell import sites.csv --radius 150 --users counts.csv --users-time hour --step 1h --out day.yaml',
        'faircell import sites.csv --radius 150 --popularity log.gz --popularity-id 2 --popularity-count rows --files 10000 --placement cooperative --out city.yaml',
      ),
    )
    .action(importList);
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

async function importList(path: string, { out, force, json }: Output, command: Command): Promise<void> {
  const sites = await import('@faircell/sites');
  const options = checkFlags(sites.importOptionsSchema, command);
  if (out === undefined && json) throw new InputError('--json needs --out: both would go to standard output');
  const inputs = [path, options.users, options.popularity].filter((input) => input !== undefined);
  if (out !== undefined) checkTarget(out, inputs, force);

  const warnings: string[] = [];
  const bar = new ReadingBar();
  const warn = (warning: string): void => {
    warnings.push(warning);
    bar.clear();
    console.error(`warning: ${printable(warning)}`);
  };
  const { scenario, accounts } = await sites
    .importSites(path, { ...options, onProgress: bar.show }, warn)
    .finally(() => bar.clear());
  const comments = [
    `Imported from ${inputs.map((input) => basename(input)).join(', ')}: ${accounts[0]!.columns.position}.`,
    "x, y and radius are in metres, from the window's south-west corner.",
  ];
  const text = /\.json$/i.test(out ?? '') ? sites.jsonText(scenario) : sites.yamlText(scenario, comments);
  const summary = accounts.flatMap(sites.describeAccount).map(printable).join('\n');
  if (out === undefined) {
    process.stdout.write(text);
    console.error(summary);
    return;
  }
  if (/\.json$/i.test(out))
    checkLimit('jsonBytes', Buffer.byteLength(text), out, 'give fewer --files or a longer --step');
  else checkLimit('yamlBytes', Buffer.byteLength(text), out, 'give --out a .json file');
  // Reading may have taken minutes.
  checkTarget(out, inputs, force);
  writeWhole(out, text);
  const { stations, window } = scenario;
  const size = [window.width, window.height].map(sites.formatDistance).join(' by ');
  if (json) print(JSON.stringify({ version: 1, out, stations: stations.length, files: accounts, warnings }));
  else print(`${summary}\nWrote ${printable(out)}: ${sites.counted(stations.length, 'station')} on ${size}.`);
}

function checkTarget(out: string, inputs: readonly string[], force = false): void {
  const target = statsOf(out);
  if (!target) return;
  if (!target.isFile()) throw new InputError(`--out: ${out} is not a file; for standard output, leave --out out`);
  if (inputs.map(statsOf).some((input) => input?.ino === target.ino && input.dev === target.dev)) {
    throw new InputError(`--out: ${out} is a file that is being imported`);
  }
  if (!force) throw new InputError(`${out} exists: give --force to overwrite it`);
}

/** Reading or writing the path will say why it cannot be reached. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
