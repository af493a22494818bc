// The small languages: what people type into a flag or the search box, what servers say in headers, and lists.

import { InvalidArgumentError } from 'commander';
import { parsePlace as parseSearch } from '../../../src/app/viewer/search/coordinates.ts';
import { parseSetting } from '../../../src/cli/atlas/flags.ts';
import { parseBudget } from '../../../src/cli/model/budget.ts';
import { parseBounds, parsePlace } from '../../../src/cli/place-arguments.ts';
import { parseSize } from '../../../src/cli/view-flags.ts';
import { readPlaces } from '../../../src/features/csv/read-places.ts';
import { addressOf } from '../../../src/features/kml/view-format.ts';
import { WGS84 } from '../../../src/geo/ellipsoid.ts';
import { TerrellaError } from '../../../src/io/errors.ts';
import { freshnessOf, retryAfter } from '../../../src/io/http/freshness.ts';
import { Viewpoint } from '../../../src/math/viewpoint.ts';
import { readLines } from '../../../src/pipeline/atlas/inputs.ts';
import { hasWildcard, matchesWildcard } from '../../../src/pipeline/atlas/murl/wildcard.ts';
import { SETTINGS } from '../../../src/pipeline/atlas/settings.ts';
import { fromDisk } from '../exercise.ts';

const headersOf = (text) => new Map(text.split('\n').map((line) => line.split(': ')));

const seen = {
  globe: WGS84,
  viewpoint: new Viewpoint({
    eye: [9e6, 0, 0],
    forward: [-1, 0, 0],
    up: [0, 0, 1],
    fieldOfView: 45,
    width: 40,
    height: 30,
  }),
  view: { lat: 0, lon: 0, range: 2.6e6, heading: 0, tilt: 0 },
};

const PHRASES = {
  search: [`(42°30'15"N, 1.5 E)`, parseSearch],
  place: ['42.67,−1.4,2', (text) => parsePlace(text, true)],
  bounds: ['-1.5,40,2,43', parseBounds],
  size: ['1200x800', parseSize],
  budget: ['drawCalls=50, texture-bytes = 6.4MiB', parseBudget],
  maxSize: ['2048x1024', (text) => parseSetting(SETTINGS.maxSize, text)],
  scale: ['1,0.5', (text) => parseSetting(SETTINGS.scale, text)],
  wildcard: ['walk_[!a-c]?*.png', (text) => hasWildcard(text) && matchesWildcard('walk_d12.png', text)],
  headers: ['Cache-Control: public, max-age="60"\nAge: 5', (text) => freshnessOf(headersOf(text), 0)],
  retry: [
    'Retry-After: Fri, 01 Jan 2100 00:00:30 GMT\nDate: Fri, 01 Jan 2100 00:00:00 GMT',
    (text) => retryAfter(headersOf(text), 0),
  ],
  viewFormat: [
    '?BBOX=[bboxWest],[bboxNorth]&c=[clientName]',
    (query) => addressOf({ href: 'a.kml?b=1#c', query }, seen),
  ],
  list: ['# Art\r\n"a b.png"\n c\\d.png\n', (text) => fromDisk(text, readLines)],
  points: [
    'name;lat;lon\n"A;";10,5;1\nB;20;2°W\n;;\nTotal;30,5;-1\n',
    (text) => readPlaces(Buffer.from(text), 'a.csv', {}, () => {}),
  ],
};

export const samples = Object.entries(PHRASES).map(([name, [text]]) => ({ [name]: text }));

export function read(files) {
  const [[name, text]] = Object.entries(files);
  try {
    PHRASES[name][1](String(text));
  } catch (error) {
    // That is how a flag is refused.
    throw error instanceof InvalidArgumentError ? new TerrellaError('invalid-argument', error.message) : error;
  }
}
