import { TomlDate } from 'smol-toml';
import { memoize } from '../../document/memoize.js';
import { asText } from '../../document/meta.js';
import { inZone, withOffset } from '../../document/time-zone.js';

export type DateReading = { iso: string } | { fault: 'ambiguous' | 'unreadable' };

type Day = [year: number, month: number, day: number];

const MONTH_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl'];
const ZONES: Record<string, number> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, cet: 1, cest: 2, jst: 9 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};
const TIME =
  /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?([a-z]*) ?([+-]\d\d?(?::?\d\d)?)?(?: [a-z]+| \(.*\))?$/;

const monthsIn = memoize((language): string[] => {
  const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC', calendar: 'gregory' });
  return Array.from({ length: 12 }, (_, month) => format.format(Date.UTC(2001, month, 15)).toLowerCase());
});

function monthNamed(word: string, locale: string): number {
  for (const language of [locale, ...MONTH_LANGUAGES]) {
    const matches = monthsIn(language).flatMap((name, index) => (name.startsWith(word) ? [index + 1] : []));
    if (word.length >= 3 && matches.length === 1) return matches[0]!;
  }
  return NaN;
}

function readNamedDay(text: string, locale: string): Day | undefined {
  const words = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |^\p{L}+, /u, '')
    .replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de)(?= )/g, '')
    .split(/[ ,./-]+/);
  const years = words.filter((word) => /^\d{4}$/.test(word));
  const days = words.filter((word) => /^\d\d?$/.test(word));
  const name = words.find((word) => /^\p{L}+$/u.test(word));
  if (words.length !== 3 || years.length !== 1 || days.length !== 1 || !name) return undefined;
  return [Number(years[0]), monthNamed(name, locale), Number(days[0])];
}

function readDay(text: string, locale: string): Day | 'ambiguous' | undefined {
  const yearFirst =
    /^(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[.日일]?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return yearFirst.slice(1).map(Number) as Day;
  const yearLast = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/.exec(text);
  if (!yearLast) return readNamedDay(text, locale);
  const [first, second, year] = yearLast.slice(1).map(Number) as Day;
  if (year < 100 || (first !== second && first <= 12 && second <= 12)) return 'ambiguous';
  return first > 12 ? [year, second, first] : [year, first, second];
}

function isRealDay([year, month, day]: Day): boolean {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/** Seconds from the day's start; `NaN` for no such time. */
function secondsOf([, hour, minute, second = '0', half]: RegExpExecArray): number {
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return NaN;
  const hours = half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  return (hours * 60 + Number(minute)) * 60 + Number(second);
}

/** Minutes east of UTC, if the time names a zone; `NaN` for no such zone. */
function eastOf({ 5: zone, 6: offset }: RegExpExecArray): number | undefined {
  if (!zone && !offset) return undefined;
  const [, sign, hours, minutes = '0'] = /^([+-])(\d\d?):?(\d\d)?$/.exec(offset ?? '+0')!;
  return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) + ZONES[zone || 'z']! * 60;
}

/**
 * Reads a date with no help from `Date.parse`, whose answer depends on the machine's time zone. A time is given in UTC,
 * or where the site has a `timeZone`, as written and with its offset.
 */
export function readDate(value: unknown, locale: string, timeZone?: string): DateReading {
  const written = value instanceof TomlDate ? value.toISOString() : (asText(value) ?? '');
  const text = written.slice(0, 100).normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
  const time = TIME.exec(text);
  const day = readDay(time ? text.slice(0, time.index) : text, locale);
  if (day === 'ambiguous') return { fault: day };
  const seconds = time ? secondsOf(time) : 0;
  const east = time ? eastOf(time) : undefined;
  if (!day || !isRealDay(day) || isNaN(seconds + (east ?? 0))) return { fault: 'unreadable' };
  const clock = (minutes: number): string =>
    new Date(Date.UTC(day[0], day[1] - 1, day[2], 0, minutes, seconds)).toISOString().slice(0, 19);
  if (!time) return { iso: clock(0).slice(0, 10) };
  if (!timeZone) return { iso: `${clock(-(east ?? 0))}Z` };
  return { iso: east === undefined ? inZone(clock(0), timeZone) : withOffset(clock(0), east) };
}
