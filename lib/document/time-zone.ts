import { memoize } from './memoize.js';

const formatIn = memoize((timeZone) => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }));

export function isTimeZone(name: string): boolean {
  try {
    return Boolean(formatIn(name));
  } catch {
    return false;
  }
}

/** Minutes east of UTC at an instant. */
function offsetAt(instant: number, timeZone: string): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(formatIn(timeZone).format(instant)) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** A time on the clock, `2024-12-05T09:00:00`, with an offset in minutes after it. */
export function withOffset(clock: string, east: number): string {
  const hoursAndMinutes = new Date(Math.abs(east) * 60_000).toISOString().slice(11, 16);
  return `${clock}${east < 0 ? '-' : '+'}${hoursAndMinutes}`;
}

/** The same, with the offset that a zone had when its clocks showed that time. */
export function inZone(clock: string, timeZone: string): string {
  const asUtc = Date.parse(`${clock}Z`);
  return withOffset(clock, offsetAt(asUtc - offsetAt(asUtc, timeZone) * 60_000, timeZone));
}

/** A day becomes its own midnight, so that it still starts with that day. */
export function instantOf(date: string, timeZone?: string): string {
  if (date.includes('T')) return date;
  return timeZone ? inZone(`${date}T00:00:00`, timeZone) : `${date}T00:00:00Z`;
}
