import { isObject } from '../../io/json.ts';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
/** Python writes the first three, and people the comma. */
const NOT_JSON = new RegExp(String.raw`(${STRING})|(NaN|-?Infinity)|,(?=\s*[\]}])`, 'g');
const LONG_INTEGER = new RegExp(String.raw`${STRING}|(?=[-\d])(?<=:\s*)(-?\d{16,})(?=\s*[,}])`, 'g');

const isRounded = (value: unknown) => typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;

function hasRoundedValue(feature: unknown): boolean {
  if (!isObject(feature)) return false;
  const { id, properties } = feature;
  if (isObject(properties)) for (const name in properties) if (isRounded(properties[name])) return true;
  return isRounded(id);
}

/** Parses a feature as programs really write it. A 64-bit identifier, which a double would change, becomes text. */
export function parseJson(text: string): unknown {
  let json = text;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    json = text.replace(NOT_JSON, (_, string, word) => string ?? (word ? 'null' : ''));
    value = JSON.parse(json);
  }
  if (!hasRoundedValue(value)) return value;
  return JSON.parse(json.replace(LONG_INTEGER, (all, digits) => (isRounded(Number(digits)) ? `"${digits}"` : all)));
}
