import { InvalidArgumentError } from 'commander';
import type { Position, Sector } from '../geo/sector.ts';
import { toDecimal } from './arguments.ts';

const numbersIn = (text: string) => text.replaceAll('−', '-').split(',').map(toDecimal);

/** `LAT,LON`, or with `withHeight` `LAT,LON,H`. */
export function parsePlace(text: string, withHeight = false): Position {
  const numbers = numbersIn(text);
  const [lat, lon, height] = numbers;
  if (numbers.length !== (withHeight ? 3 : 2) || numbers.some(Number.isNaN)) {
    throw new InvalidArgumentError(
      withHeight ? 'Expected LAT,LON,H, as in 42.67,1.4,2.' : 'Expected LAT,LON in decimal degrees, as in 42.67,1.4.',
    );
  }
  if (Math.abs(lat) > 90 || Math.abs(lon) > 360)
    throw new InvalidArgumentError('Latitude comes first, from -90 to 90, then longitude.');
  return withHeight ? { lat, lon, height } : { lat, lon };
}

// Commander hands a parser the option's earlier value too, which must not be taken for `withHeight`.
export const parseGroundPlace = (text: string): Position => parsePlace(text);
export const parseRaisedPlace = (text: string): Position => parsePlace(text, true);

export function parseBounds(text: string): Sector {
  const numbers = numbersIn(text);
  const [west, south, east, north] = numbers;
  const isOnEarth = Math.max(Math.abs(west), Math.abs(east)) <= 180 && south >= -90 && north <= 90;
  if (numbers.length === 4 && isOnEarth && south < north && west !== east) return { west, south, east, north };
  throw new InvalidArgumentError('Expected WEST,SOUTH,EAST,NORTH in degrees, as in 1.3,42.5,1.6,42.8.');
}
