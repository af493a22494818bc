import type { Position } from 'terrella';
import { parseDegrees } from 'terrella/features';

/** Longer text is no pair of angles. */
const MAX_LENGTH = 80;

/**
 * A latitude and then a longitude, in decimals or in degrees, minutes and seconds. With their hemispheres they may come
 * either way round. Undefined for anything else, and for text that could be two different places.
 */
export function parsePlace(typed: string): Position | undefined {
  const text = typed.trim().replace(/^\((.*)\)$/, '$1');
  if (text.length > MAX_LENGTH) return undefined;
  const places = new Map<string, Position>();
  const add = (latitude: string, longitude: string) => {
    const [lat, lon] = [parseDegrees(latitude, 'latitude'), parseDegrees(longitude, 'longitude')];
    if (!Number.isNaN(lat + lon)) places.set(`${lat} ${lon}`, { lat, lon: lon > 180 ? lon - 360 : lon });
  };
  // Each way of cutting it in two is tried, since commas and spaces also occur inside an angle.
  for (const { 0: gap, index } of text.matchAll(/\s+(?:[,;/]\s*)?|[,;/]\s*|(?<=[NSEW])(?=[\d.])/gi)) {
    const [first, second] = [text.slice(0, index), text.slice(index + gap.length)];
    add(first, second);
    if (/[EW]/i.test(first) && /[NS]/i.test(second)) add(second, first);
  }
  return places.size === 1 ? [...places.values()][0] : undefined;
}
