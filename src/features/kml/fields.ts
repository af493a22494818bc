import type { TimeRange } from '../../geo/time.ts';
import { ALTITUDE } from '../altitude.ts';
import type { Warnings } from '../store/faults.ts';
import type { ScreenVector } from './kml-data.ts';
import { attributeOf, childOf, type Element } from './xml/element.ts';

const BOOLEANS = new Map(Object.entries({ 1: true, true: true, yes: true, 0: false, false: false, no: false }));
/** The sea floor is the ground here, since terrain is drawn with no water over it. */
const ALTITUDES = new Map(
  Object.entries({
    clamptoground: ALTITUDE.clamped,
    clampedtoground: ALTITUDE.clamped,
    clamptoseafloor: ALTITUDE.clamped,
    relativetoground: ALTITUDE.relative,
    relativetoseafloor: ALTITUDE.relative,
    absolute: ALTITUDE.absolute,
  }),
);
const UNITS = ['fraction', 'pixels', 'insetpixels'];
const DATE_TIME =
  /^(\d{4}|-\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]\s*(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?)?)?\s*(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
/** As mail and Unix write them, and so do some feeds. Without the zone, they would be read as local time. */
const WORDY_TIME = /^[a-z]{3},? (\d\d? [a-z]{3} \d{4} [\d:]{8} (GMT|UTC)|[a-z]{3} +\d\d? [\d:]{8} (GMT|UTC) \d{4})$/i;

/** Also with a decimal comma, which no lone number uses for anything else, and a typeset minus. NaN if it is none. */
export function parseNumber(text: string): number {
  const plain = Number(text);
  const value = Number.isNaN(plain) ? Number(text.replace(',', '.').replace('−', '-')) : plain;
  return Number.isFinite(value) && text !== '' ? value : Number.NaN;
}

function numberOrNone(text: string): number | undefined {
  const value = parseNumber(text);
  return Number.isNaN(value) ? undefined : value;
}

/** A year, a month or a day lasts to its end. A time without a zone is UTC. */
export function parseTime(text: string): TimeRange | undefined {
  const match = DATE_TIME.exec(text);
  if (!match) {
    const instant = WORDY_TIME.test(text) ? Date.parse(text) : Number.NaN;
    return Number.isNaN(instant) ? undefined : { start: instant, end: instant };
  }
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => parseNumber(part ?? ''));
  const offset = match[7] ? Number(`${match[7]}1`) * (Number(match[8]) * 60 + Number(match[9] ?? 0)) * 60_000 : 0;
  const midnight = (y: number, m: number, d: number) => new Date(0).setUTCFullYear(y, m - 1, d) - offset;
  const [m, d] = [match[2] ? month : 1, match[3] ? day : 1];
  const start = midnight(year, m, d);
  if (m < 1 || m > 12 || d < 1 || !(start < midnight(year, m + 1, 1)) || hour > 24 || minute > 59 || second >= 61)
    return undefined;
  if (match[4]) {
    const instant = start + Math.round(((hour * 60 + minute) * 60 + (second || 0)) * 1000);
    return { start: instant, end: instant };
  }
  const next = match[3] ? midnight(year, m, d + 1) : match[2] ? midnight(year, m + 1, 1) : midnight(year + 1, 1, 1);
  return { start, end: next - 1 };
}

function parseColor(text: string): number | undefined {
  const digits = /^(?:#|0x)?([\da-f]{1,8})$/i.exec(text)?.[1];
  // Six digits lack their opacity, and are meant to be seen.
  return digits === undefined ? undefined : Number.parseInt(digits.length === 6 ? `ff${digits}` : digits, 16);
}

const parseBoolean = (text: string) => BOOLEANS.get(text.toLowerCase());
const parseAltitude = (text: string) => ALTITUDES.get(text.toLowerCase());

/** Reads the simple values in an element. One that makes no sense is a warning, and counts as left out. */
export class Fields {
  constructor(readonly warnings: Warnings) {}

  number(parent: Element | undefined, name: string): number | undefined {
    return this.#read(childOf(parent, name), 'a number', numberOrNone);
  }

  boolean(parent: Element | undefined, name: string): boolean | undefined {
    return this.#read(childOf(parent, name), '0 or 1', parseBoolean);
  }

  color(parent: Element | undefined, name: string): number | undefined {
    return this.#read(childOf(parent, name), 'a colour as aabbggrr', parseColor);
  }

  time(element: Element | undefined): TimeRange | undefined {
    return this.#read(element, 'a time such as 2024-03-31T12:00:00Z', parseTime);
  }

  /** `choices` are in lower case. */
  choice<Value>(parent: Element | undefined, name: string, choices: ReadonlyMap<string, Value>): Value | undefined {
    return this.#read(childOf(parent, name), 'one of its known values', (text) => choices.get(text.toLowerCase()));
  }

  /** A mode for the sea floor stands beside the standard one, and wins. */
  altitude(parent: Element | undefined): number | undefined {
    let element: Element | undefined;
    for (const child of parent?.children ?? []) {
      const isMode = child.name === 'altitudemode' || child.name === 'seaflooraltitudemode';
      if (isMode && !(element && /seafloor/i.test(element.text))) element = child;
    }
    return this.#read(element, 'an altitude mode', parseAltitude);
  }

  vector(parent: Element | undefined, name: string): ScreenVector | undefined {
    const element = childOf(parent, name);
    if (!element) return undefined;
    return ['x', 'y'].flatMap((axis) => {
      const attribute = (key: string) => ({ ...element, text: attributeOf(element, key) ?? '' });
      const value = this.#read(attribute(axis), 'a number', numberOrNone) ?? 1;
      const units = this.#read(attribute(`${axis}units`), 'fraction, pixels or insetPixels', (text) =>
        UNITS.find((each) => each === text.toLowerCase()),
      );
      return units === 'pixels' ? [0, value] : units === 'insetpixels' ? [1, -value] : [value, 0];
    }) as ScreenVector;
  }

  #read<Value>(element: Element | undefined, expected: string, parse: (text: string) => Value | undefined) {
    const text = element?.text.trim();
    if (!element || !text) return undefined;
    const value = parse(text);
    if (value === undefined)
      this.warnings.fault(
        element.line,
        `has "${text.slice(0, 40)}" in <${element.spelling}>, which is not ${expected}.`,
      );
    return value;
  }
}
