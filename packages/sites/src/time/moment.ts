import { wordsOf } from '../words.ts';

export const SECOND_MS = 1000;
export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

/** What `01/02/24` starts with. */
export type DateOrder = 'day-first' | 'month-first' | 'year-first';

/** A date, a clock time or both, as a cell has them. */
export interface Moment {
  /** What the clock on the wall shows, counted from 1970, or from midnight where there is no date. */
  wallMs: number;
  hasDate: boolean;
  /** How far that clock is ahead of UTC, or the name of a zone that does not tell, such as IST. */
  zone?: number | string;
}

/** Hours ahead of UTC. CST, IST and BST are missing, since each names several zones. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3, jst: 9 },
    ...{ est: -5, edt: -4, mst: -7, mdt: -6, pst: -8, pdt: -7, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
  }),
);
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl'];
const FILLERS = /^(?:t|st|nd|rd|th|er|at|of|de|a|um|年|月|日)$/;

/** Other ways to write a clock time, and each with colons. */
const CLOCK_SPELLINGS: [RegExp, string][] = [
  [/^(\d{8})t?(\d\d)(\d\d)(\d\d)?(?!\d)/, '$1 $2:$3:$4'],
  [/^(\d{8})(\d\d)$/, '$1 $2:00'],
  [/(?<=\d)t(\d\d)(?![\d:.])/, ' $1:00'],
  [/(?<!\d)(\d\d?) ?[h時时] ?(\d\d)分?/, '$1:$2'],
  [/(?<![\d:.])(\d\d?)\.(\d\d)(?= ?(?:[ap]\.?m\b|uhr|h\b))/, '$1:$2'],
  [/(?<![\d:.])(\d\d?)(?= ?(?:[ap]\.?m\b|uhr|h\b|時|时))/, '$1:00'],
];
const CLOCK =
  /(?<!\d)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\b\.?|uhr|h\b|時|时)? ?(z|utc|mes?z|[a-z]{1,3}t)?(?![a-z]) ?(?:([+-])(\d\d?):?(\d\d)?(?![\d/.-]))?/;

let calendarWords: { months: Map<string, number>; weekdays: Set<string> } | undefined;

function calendar(): NonNullable<typeof calendarWords> {
  if (calendarWords) return calendarWords;
  calendarWords = { months: new Map([['sep', 9]]), weekdays: new Set(['tues', 'thur', 'thurs']) };
  for (const language of LANGUAGES) {
    for (const width of ['long', 'short'] as const) {
      const month = new Intl.DateTimeFormat(language, { month: width, timeZone: 'UTC' });
      const weekday = new Intl.DateTimeFormat(language, { weekday: width, timeZone: 'UTC' });
      for (let index = 0; index < 12; index++) {
        calendarWords.months.set(wordsOf(month.format(Date.UTC(2001, index)))[0]!, index + 1);
        for (const word of wordsOf(weekday.format(index * DAY_MS))) calendarWords.weekdays.add(word);
      }
    }
  }
  return calendarWords;
}

/** `2024-02-14T08:30Z`, `14 Feb 2024 8:30 pm`, `08:30` and their kin. `order` is used only where the cell needs it. */
export function parseMoment(cell: string, order: DateOrder): Moment | undefined {
  if (cell.length > 100) return undefined;
  const tidy = cell
    .normalize('NFKC')
    .toLowerCase()
    .replace('\u2212', '-')
    .replace(/(?<=.)\s*[([].*/, '');
  const text = CLOCK_SPELLINGS.reduce((respelt, [form, colons]) => respelt.replace(form, colons), tidy);
  const clock = CLOCK.exec(text);
  const rest = text.replace(CLOCK, ' ');
  if (!clock) return withLooseClock(dateIn(rest, order));
  const [, hours, minutes, seconds = '0', half, zoneName, sign, offsetHours, offsetMinutes = '0'] = clock;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const clockMs = sinceMidnight(hour, Number(minutes), Number(seconds.replace(',', '.')));
  const offsetMs = sign && Number(`${sign}1`) * (Number(offsetHours) * HOUR_MS + Number(offsetMinutes) * MINUTE_MS);
  const namedMs = zoneName && ZONES.has(zoneName) ? ZONES.get(zoneName)! * HOUR_MS : zoneName?.toUpperCase();
  const zone = typeof offsetMs === 'number' ? offsetMs : namedMs;
  if (Number.isNaN(clockMs)) return undefined;
  if (wordsOf(rest).length === 0) return { wallMs: clockMs, hasDate: false, zone };
  const date = dateIn(rest, order);
  return date?.after.length === 0 ? { wallMs: date.ms + clockMs, hasDate: true, zone } : undefined;
}

/** Timetables count on past midnight, as in 25:30. */
export function sinceMidnight(hours: number, minutes = 0, seconds = 0): number {
  if (hours >= 48 || minutes >= 60 || seconds >= 61) return Number.NaN;
  return hours * HOUR_MS + minutes * MINUTE_MS + seconds * SECOND_MS;
}

interface DateAndRest {
  ms: number;
  /** The numbers that follow the date. */
  after: string[];
}

/** A date may be followed by `17`, `17.30` or `1730`, as when two columns are joined. */
function withLooseClock(date: DateAndRest | undefined): Moment | undefined {
  if (!date || date.after.length > 3) return undefined;
  const [hours = 0, minutes, seconds] = date.after
    .flatMap((digits) => /^(\d\d?)(\d\d)$/.exec(digits)?.slice(1) ?? digits)
    .map(Number);
  const wallMs = date.ms + sinceMidnight(hours, minutes, seconds);
  return hours > 24 || Number.isNaN(wallMs) ? undefined : { wallMs, hasDate: true };
}

function dateIn(text: string, order: DateOrder): DateAndRest | undefined {
  const tokens = wordsOf(text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)(?!\d)/, '$1-$2-$3'));
  const numbers = tokens.filter((token) => /^\d/.test(token));
  const words = tokens.filter((token) => !/^\d/.test(token) && !FILLERS.test(token));
  if (words.some((word) => !calendar().months.has(word) && !calendar().weekdays.has(word))) return undefined;
  // "Mar" is also Tuesday in French and Spanish, before the month or a date in numbers.
  const monthWord = /\d([-/.])\d+\1\d/.test(text) ? undefined : words.findLast((word) => calendar().months.has(word));
  if (monthWord) numbers.splice(1, 0, String(calendar().months.get(monthWord)));
  const [first = '', second = '', third = '', ...after] = numbers;
  let [day, month, year] = [first, second, third];
  if (first.length === 4 || order === 'year-first') [day, year] = [third, first];
  else if (!monthWord && order === 'month-first') [day, month] = [second, first];
  if (!/^(?:19|20|21)?\d\d$/.test(year) || day.length > 2) return undefined;
  const fullYear = year.length === 4 ? Number(year) : Number(year) + (Number(year) < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return exists ? { ms: date.getTime(), after } : undefined;
}

/** `2024-02-14 08:30`, or `08:30` alone. */
export function formatMoment(ms: number, hasDate: boolean): string {
  const text = new Date(ms)
    .toISOString()
    .replace('T', ' ')
    .replace(/(?::00)?\.000Z|Z/, '');
  return hasDate ? text : text.slice(text.indexOf(' ') + 1);
}

/** A span of time as a scenario writes it: `2h`, `90min`, `45s`. */
export function formatSpan(ms: number): string {
  const units = [
    [HOUR_MS, 'h'],
    [MINUTE_MS, 'min'],
    [SECOND_MS, 's'],
  ] as const;
  const [size, unit] = units.find(([each]) => ms % each === 0) ?? [1, 'ms'];
  return `${ms / size}${unit}`;
}
