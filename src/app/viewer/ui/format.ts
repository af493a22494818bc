import type { Position } from 'terrella';

export const decimal = (value: number, digits = 0): string =>
  (Number(value.toFixed(digits)) + 0).toLocaleString('en', { maximumFractionDigits: digits });

/** Enough decimals for four figures, and at most two. */
const measured = (value: number) => decimal(value, value < 100 ? 2 : value < 1000 ? 1 : 0);

export const height = (metres: number): string => `${decimal(metres)} m`;

export const length = (metres: number): string =>
  metres < 1000 ? `${measured(metres)} m` : `${measured(metres / 1000)} km`;

export function area(squareMetres: number): string {
  if (squareMetres < 1e4) return `${measured(squareMetres)} m²`;
  return squareMetres < 1e6 ? `${measured(squareMetres / 1e4)} ha` : `${measured(squareMetres / 1e6)} km²`;
}

export function place({ lat, lon }: Position): string {
  const degrees = (value: number, [positive, negative]: string) =>
    `${Math.abs(value).toFixed(5)}° ${value < 0 ? negative : positive}`;
  return `${degrees(lat, 'NS')}, ${degrees(lon, 'EW')}`;
}

/** A file without its folders. A service, which is named by its host and path, stays whole. */
export const shortName = (name: string): string => /(?<![^/\\{}])[^/\\{}]+\.\w+$/.exec(name)?.[0] ?? name;

/** A message without the name that it starts with, for where that goes without saying. */
export const withoutName = (message: string, name: string | undefined): string =>
  message.startsWith(`${name}: `)
    ? message.slice(`${name}: `.length).replace(/^[a-z]/, (letter) => letter.toUpperCase())
    : message;

/** To about a centimetre. */
export const roundDegrees = (degrees: number): number => Math.round(degrees * 1e7) / 1e7;

/** The largest of 1, 2 and 5 times a power of ten that is no more than a value. */
export function roundDown(value: number): number {
  const exponent = Math.floor(Math.log10(value));
  return [5, 2, 1].map((digit) => Number(`${digit}e${exponent}`)).find((step) => step <= value) ?? value;
}

export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);
