export type Axis = 'latitude' | 'longitude';

const [MINUS, POINT, COMMA, ZERO] = [...'-.,0'].map((character) => character.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const HEMISPHERES = { latitude: 'NS', longitude: 'EW' };

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
/** Minutes and seconds need a mark or a space before them, so that `1.234.567` is no angle. */
const ANGLE = new RegExp(
  String.raw`^([NSEW])?\s*([-+])?\s*${NUMBER}(?:(?:\s*[°º˚:]\s*|\s+)${NUMBER}(?:(?:\s*['′’:]\s*|\s+)${NUMBER})?)?\s*(?:[°º˚'′’"″”]|'')?\s*([NSEW])?$`,
);
/** `ANGLE` has many ways to share out a run of spaces, and would try them all. */
const MAX_ANGLE_LENGTH = 100;

/** Reads `-42.5`, `-42,5`, `42.5° S` or `42°30'00"S`. NaN for anything else, or out of range. */
export function parseDegrees(text: string, axis: Axis): number {
  const plain = parsePlain(text);
  const degrees = Number.isNaN(plain) ? parseSpelling(text, axis) : plain;
  return Math.abs(degrees) <= (axis === 'latitude' ? 90 : 360) ? degrees : Number.NaN;
}

/** What nearly every cell holds, in a third of the time of `Number`. Up to 15 digits, one division is as exact. */
function parsePlain(text: string): number {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (text.length - start > 15) return Number.NaN;
  let digits = 0;
  let mark = -1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + code - ZERO;
    else if ((code === POINT || code === COMMA) && mark < 0 && at > start) mark = at;
    else return Number.NaN;
  }
  if (text.length === start) return Number.NaN;
  return (start ? -digits : digits) / (mark < 0 ? 1 : POWERS_OF_TEN[text.length - 1 - mark]);
}

function parseSpelling(original: string, axis: Axis): number {
  const text = original
    .replace(/\p{Cf}/gu, '')
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .trim()
    .toUpperCase()
    // The two ways in which a spreadsheet marks a number as text.
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/[−–]/, '-')
    // No angle reaches a thousand, so a comma is never one that groups digits.
    .replace(',', '.');
  if (/^[-+]?(\d+(?:\.\d*)?|\.\d+)(E[-+]?\d+)?$/.test(text)) return Number(text);
  if (text.length > MAX_ANGLE_LENGTH) return Number.NaN;

  const [, before, sign, degrees, minutes, seconds, after] = ANGLE.exec(text) ?? [];
  const hemisphere = before ?? after;
  const hasEarlyFraction = (minutes && degrees.includes('.')) || (seconds && minutes.includes('.'));
  if (!degrees || hasEarlyFraction || Number(minutes) >= 60 || Number(seconds) >= 60) return Number.NaN;
  // Spaces alone could as well group the digits of an easting.
  if (minutes && !hemisphere && !/[°º˚:]/.test(text)) return Number.NaN;
  if (hemisphere && (sign || (before && after) || !HEMISPHERES[axis].includes(hemisphere))) return Number.NaN;
  const size = Number(degrees) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return sign === '-' || hemisphere === 'S' || hemisphere === 'W' ? -size : size;
}
