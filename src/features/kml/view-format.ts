// What a link tells its server about the view.
import type { Globe } from '../../geo/globe.ts';
import { longitudeSpan, type Position, placeIn, type Sector, WORLD } from '../../geo/sector.ts';
import { clamp, DEGREES, mix, nearestTurn } from '../../math/scalar.ts';
import type { Viewpoint } from '../../math/viewpoint.ts';
import { Reach } from '../reach.ts';
import type { KmlLink } from './kml-data.ts';

export interface LinkView {
  globe: Globe;
  viewpoint: Viewpoint;
  view: Position & { range: number; heading: number; tilt: number };
}

const STEPS_A_SIDE = 8;

/** The ground that shows in the middle `scale` of the screen. `east` runs on past 180 rather than jump. */
export function boundsInView({ globe, viewpoint, view }: LinkView, scale = 1): Sector {
  const { width, height } = viewpoint;
  const placeAt = (across: number, down: number) => {
    const [hit] = globe.intersect(viewpoint.rayThrough(width * (0.5 + across), height * (0.5 + down)), view.height);
    const place = hit && hit.distance > 0 ? globe.toPosition(hit.point) : undefined;
    return place && !Number.isNaN(place.lat) ? place : undefined;
  };
  const reach = new Reach();
  reach.addPlace(view.lon, view.lat);
  for (let step = 0; step < STEPS_A_SIDE; step++) {
    const along = step / STEPS_A_SIDE - 0.5;
    for (const [across, down] of [
      [along, -0.5],
      [0.5, along],
      [-along, 0.5],
      [-0.5, -along],
    ]) {
      // Where the edge of the screen shows sky, the horizon is found on the way there from the middle.
      let place = placeAt(across * scale, down * scale);
      for (let round = place ? 16 : 0, near = 0, far = scale; round < 16; round++) {
        const middle = mix(near, far, 0.5);
        const found = placeAt(across * middle, down * middle);
        if (found) [place, near] = [found, middle];
        else far = middle;
      }
      if (place) reach.addPlace(place.lon, place.lat);
    }
  }
  for (const lat of [-90, 90]) {
    const pole = globe.toCartesian({ lat, lon: 0 });
    const { x, y, depth } = viewpoint.project(pole);
    const isFacing = !globe.radii || viewpoint.eye[2] / pole[2] > 1;
    const isOnScreen = depth > 0 && Math.max(Math.abs(x / width - 0.5), Math.abs(y / height - 0.5)) <= scale / 2;
    if (isFacing && isOnScreen) reach.addSector({ ...WORLD, south: lat, north: lat });
  }
  const sector = reach.sector as Sector;
  return { ...sector, east: placeIn(sector, 1, 0).lon, west: longitudeSpan(sector) >= 360 ? -180 : sector.west };
}

function valuesOf(link: KmlLink, seen: LinkView): Record<string, number | string> {
  const { globe, viewpoint, view } = seen;
  const box = boundsInView(seen, link.viewBoundScale);
  const eye = globe.toPosition(viewpoint.eye);
  const angle = (pixels: number) => 2 * Math.atan(pixels / 2 / viewpoint.focalLength) * DEGREES;
  return {
    bboxwest: box.west,
    bboxsouth: box.south,
    bboxeast: box.east,
    bboxnorth: box.north,
    lookatlon: view.lon,
    lookatlat: view.lat,
    lookatrange: view.range,
    lookattilt: view.tilt,
    lookatheading: nearestTurn(view.heading, 0),
    lookatterrainlon: view.lon,
    lookatterrainlat: view.lat,
    lookatterrainalt: view.height ?? 0,
    cameralon: eye.lon || 0,
    cameralat: clamp(eye.lat || 0, -90, 90),
    cameraalt: eye.height || 0,
    horizfov: angle(viewpoint.width),
    vertfov: angle(viewpoint.height),
    horizpixels: viewpoint.width,
    vertpixels: viewpoint.height,
    terrainenabled: 1,
    clientname: 'Terrella',
    clientversion: '1',
    kmlversion: '2.2',
    language: globalThis.navigator?.language ?? 'en',
  };
}

/** The address to ask for. `cookie` is what the server asked to have added. */
export function addressOf(link: KmlLink, seen: LinkView | undefined, cookie?: string): string {
  const values = link.query && seen ? valuesOf(link, seen) : {};
  const query = link.query?.replace(/\[(\w+)\]/g, (whole, name: string) => {
    const value = Object.hasOwn(values, name.toLowerCase()) ? values[name.toLowerCase()] : whole;
    return typeof value === 'number' ? String(+value.toFixed(6)) : value;
  });
  const added = [query, cookie].flatMap((part) => part?.replace(/^[?&]/, '') || []).join('&');
  if (!added) return link.href;
  const address = link.href.replace(/#.*/, '');
  return `${address}${/[?&]$/.test(address) ? '' : address.includes('?') ? '&' : '?'}${added}`;
}
