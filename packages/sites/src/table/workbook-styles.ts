import { numberCell } from '../numbers.ts';
import { lengthUnitNamed, METRE } from '../units.ts';
import type { XmlReader } from './xml.ts';

/** A cell's number as text that means what the cell shows. */
export type Show = (value: number) => string;

const DAY_SECONDS = 86_400;
/** The days from a workbook's day 0 to the start of 1970. Old Macs counted from 1904. */
const DAYS_TO_1970 = { usual: 25_569, from1904: 24_107 };
const LAST_DAY = 2_957_000;

/** Formats that a workbook names by a number alone. Only their kind matters. */
function builtInFormat(id: number): string {
  if (id === 46) return '[h]:mm';
  if ([18, 19, 20, 21, 32, 33, 45, 47].includes(id)) return 'h:mm';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'yyyy-mm-dd' : 'General';
}

/** Reads a workbook's styles, and adds to `shows` how each shows a number. */
export function stylesReader(shows: Show[], isFrom1904: boolean): XmlReader {
  const formats = new Map<string, string>();
  let isInCellStyles = false;
  return {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      if (tag === 'numFmt') formats.set(numFmtId, formatCode);
      if (tag === 'cellXfs') isInCellStyles = true;
      if (tag !== 'xf' || !isInCellStyles) return;
      shows.push(showOf(formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)), isFrom1904));
    },
    close(tag) {
      if (tag === 'cellXfs') isInCellStyles = false;
    },
  };
}

/** Digits are never rounded away, but a date, leading zeros and a unit change what a number means. */
function showOf(format: string, isFrom1904: boolean): Show {
  const [code = ''] = format.slice(0, 255).split(';');
  const literals = /"[^"]*"|\\./g;
  const symbols = code.replace(literals, '').replace(/[_*].|\[(?!h+\])[^\]]*\]|General/gi, '');
  const unit = lengthUnitNamed(code.match(literals)?.join('') ?? '');
  if (/^0{2,}$/.test(code))
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : numberCell(value);
  if (unit && unit !== METRE) return (value) => `${numberCell(value)} ${unit.symbol}`;
  if (!/[ymdhs]/i.test(symbols) || /[#?]|^0/.test(symbols)) return numberCell;
  const [isElapsed, hasDate] = [/\[h/i.test(symbols), /[yd]|mmm/i.test(symbols)];
  return (days) => {
    if (!(days >= 0 && days < LAST_DAY)) return numberCell(days);
    const seconds = Math.round(days * DAY_SECONDS);
    const since1970 = seconds - DAYS_TO_1970[isFrom1904 ? 'from1904' : 'usual'] * DAY_SECONDS;
    const [date, time] = new Date(1000 * since1970).toISOString().slice(0, 19).split('T') as [string, string];
    if (isElapsed) return `${String(Math.floor(seconds / 3600)).padStart(2, '0')}${time.slice(2)}`;
    // A clock alone may hide the day, which still tells the rows apart.
    if (days < (hasDate ? 1 : 2)) return days < 1 ? time : `${24 + Number(time.slice(0, 2))}${time.slice(2)}`;
    return time === '00:00:00' && !/h/i.test(symbols) ? date : `${date} ${time}`;
  };
}
