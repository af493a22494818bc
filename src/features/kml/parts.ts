// The small structures that a feature may hold: its view, time and region, and the box or model that it shows.
import { longitudeSpan, type Sector, sectorFrom } from '../../geo/sector.ts';
import type { TimeRange } from '../../geo/time.ts';
import { clamp, nearestTurn, RADIANS } from '../../math/scalar.ts';
import { ALTITUDE } from '../altitude.ts';
import { Fault } from '../store/faults.ts';
import { checkPlace, parseCoordinates } from './coordinates.ts';
import type { Fields } from './fields.ts';
import type { GroundOverlay, KmlModel, KmlView, LinkControl, ScreenOverlay } from './kml-data.ts';
import { readLink, refreshes, sendsBounds } from './read-link.ts';
import { childOf, childrenOf, type Element, textOf } from './xml/element.ts';

const WHITE = 0xffffffff;

export function readView(feature: Element, fields: Fields): KmlView | undefined {
  const element = childOf(feature, 'lookat') ?? childOf(feature, 'camera') ?? childOf(feature, 'view');
  if (childOf(element, 'timestamp') ?? childOf(element, 'timespan'))
    fields.warnings.warn('the time of a LookAt or a Camera has no effect here.');
  // One that only sets the time would otherwise lead to 0°, 0°.
  if (!element || !(textOf(element, 'latitude') || textOf(element, 'longitude'))) return undefined;
  const number = (name: string) => fields.number(element, name) ?? 0;
  const altitude = fields.altitude(element);
  const isCamera = element.name === 'camera';
  const tilt = number('tilt');
  if (tilt > 90) fields.warnings.warn('a view that looks upwards is shown level.');
  if (number('roll') % 360 !== 0) fields.warnings.warn('the roll of a Camera has no effect here.');
  return {
    lat: clamp(number('latitude'), -90, 90),
    lon: number('longitude'),
    height: number('altitude'),
    // A camera that is clamped would lie on the ground, and Google Earth takes its height all the same.
    altitude: isCamera ? altitude || ALTITUDE.relative : (altitude ?? ALTITUDE.clamped),
    heading: number('heading'),
    tilt,
    range: isCamera ? undefined : number('range'),
  };
}

export function readTime(feature: Element, fields: Fields): TimeRange | undefined {
  const stamp = childOf(feature, 'timestamp');
  if (stamp) return fields.time(childOf(stamp, 'when'));
  const span = childOf(feature, 'timespan') ?? childOf(feature, 'timeperiod');
  const [begin, end] = span ? ['begin', 'end'].map((name) => fields.time(childOf(span, name))) : [];
  if (!begin && !end) return undefined;
  // Spans of whole days or months are written end to end, as from 2004-01 to 2004-02.
  const last =
    end &&
    (end.start > (begin?.start ?? Number.NEGATIVE_INFINITY) && end.end - end.start > 864e5 ? end.start : end.end);
  return { start: begin?.start ?? Number.NEGATIVE_INFINITY, end: last ?? Number.POSITIVE_INFINITY };
}

function readBox(box: Element | undefined, fields: Fields): Sector {
  const edges = Object.entries({ west: -180, south: -90, east: 180, north: 90 });
  const [west, one, east, other] = edges.map(([name, fallback]) => fields.number(box, name) ?? fallback);
  const [south, north] = [Math.min(one, other), Math.max(one, other)];
  if (south > 90 || north < -90 || Math.max(Math.abs(west), Math.abs(east)) > 720)
    throw new Fault(`has a box from ${west}, ${south} to ${east}, ${north}, which is not on the globe.`);
  return { west, south, east: east < west ? east + 360 * Math.ceil((west - east) / 360) : east, north };
}

/** The numbers of a region, as `REGION` lists them. */
export function readRegion(element: Element, node: number, fields: Fields): number[] {
  const box = childOf(element, 'latlonaltbox') ?? childOf(element, 'latlonbox');
  const lod = childOf(element, 'lod');
  const written = readBox(box, fields);
  const { west, south, east, north } = sectorFrom(written.west, longitudeSpan(written), written.south, written.north);
  const heights = ['minaltitude', 'maxaltitude'].map((name) => fields.number(box, name) ?? 0);
  const [min = 0, max = -1, fadeIn = 0, fadeOut = 0] = [
    'minlodpixels',
    'maxlodpixels',
    'minfadeextent',
    'maxfadeextent',
  ].map((name) => fields.number(lod, name));
  const limit = max < 0 ? Number.POSITIVE_INFINITY : max;
  const altitude = fields.altitude(box) ?? ALTITUDE.clamped;
  return [
    west,
    south,
    east,
    north,
    Math.min(...heights),
    Math.max(...heights),
    altitude,
    min,
    limit,
    fadeIn,
    fadeOut,
    node,
  ];
}

function readOverlay(element: Element, node: number, fields: Fields) {
  return {
    node,
    link: readLink(childOf(element, 'icon'), fields),
    color: fields.color(element, 'color') ?? WHITE,
    drawOrder: fields.number(element, 'draworder') ?? 0,
  };
}

/** A box turns as it lies on the ground, where a degree of longitude is the shorter. */
export function cornersOfBox({ west, south, east, north }: Sector, rotation = 0): number[] {
  if (rotation % 360 === 0) return [west, south, east, south, east, north, west, north];
  const [lon, lat] = [(west + east) / 2, (south + north) / 2];
  const narrowing = Math.max(Math.cos(lat * RADIANS), 1e-6);
  const [cos, sin] = [Math.cos(rotation * RADIANS), Math.sin(rotation * RADIANS)];
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ].flatMap(([x, y]) => {
    const [across, up] = [(x - lon) * narrowing, y - lat];
    return [lon + (across * cos - up * sin) / narrowing, lat + across * sin + up * cos];
  });
}

/** The sector around pairs of longitude and latitude whose longitudes never jump a turn. */
export function sectorAround(corners: readonly number[]): Sector {
  const [lons, lats] = [0, 1].map((axis) => corners.filter((_, at) => at % 2 === axis));
  return sectorFrom(Math.min(...lons), Math.max(...lons) - Math.min(...lons), Math.min(...lats), Math.max(...lats));
}

const isAnticlockwise = ([x0, y0, x1, y1, x2, y2, x3, y3]: number[]) => (x2 - x0) * (y3 - y1) > (y2 - y0) * (x3 - x1);

function cornersOfQuad(quad: Element): number[] {
  const tuples = parseCoordinates(childOf(quad, 'coordinates')?.text ?? '');
  if (tuples.length < 12) throw new Fault('has a LatLonQuad of fewer than four corners.');
  const written = [0, 3, 6, 9].flatMap((at) => {
    checkPlace(tuples[at], tuples[at + 1]);
    return [tuples[at], tuples[at + 1]];
  });
  const near = written.map((value, at) => (at % 2 === 0 ? nearestTurn(value, written[0]) : value));
  // Corners go anticlockwise, which tells a quad that is wider than 180° from one across the antimeridian.
  const isWide = Math.abs(written[2] - written[0]) >= 360 || (isAnticlockwise(written) && !isAnticlockwise(near));
  return isWide ? written : near;
}

/** Undefined if it does not say where it lies. */
export function readGroundOverlay(element: Element, node: number, fields: Fields): GroundOverlay | undefined {
  const [quad, box] = [
    childOf(element, 'latlonquad'),
    childOf(element, 'latlonbox') ?? childOf(element, 'latlonaltbox'),
  ];
  const overlay = readOverlay(element, node, fields);
  if (!quad && !box && !sendsBounds(overlay.link)) {
    if (overlay.link) throw new Fault('has a GroundOverlay without a LatLonBox.');
    return undefined;
  }
  const rotation = fields.number(box, 'rotation') ?? fields.number(element, 'rotation');
  const [altitude, stated = 0] = [fields.altitude(element), fields.number(element, 'altitude')];
  if (altitude === ALTITUDE.relative && stated !== 0)
    fields.warnings.warn('a GroundOverlay whose altitude is relative to the ground is draped on it.');
  const height = altitude === ALTITUDE.absolute ? stated : undefined;
  return { ...overlay, corners: quad ? cornersOfQuad(quad) : cornersOfBox(readBox(box, fields), rotation), height };
}

export function readScreenOverlay(element: Element, node: number, fields: Fields): ScreenOverlay {
  return {
    ...readOverlay(element, node, fields),
    anchor: fields.vector(element, 'overlayxy') ?? [0.5, 0, 0.5, 0],
    place: fields.vector(element, 'screenxy') ?? [0.5, 0, 0.5, 0],
    size: fields.vector(element, 'size') ?? [-1, 0, -1, 0],
    rotation: fields.number(element, 'rotation') ?? 0,
    pivot: fields.vector(element, 'rotationxy'),
  };
}

export function readModel(element: Element, node: number, altitude: number, fields: Fields): KmlModel {
  const [location, orientation, scale] = ['location', 'orientation', 'scale'].map((name) => childOf(element, name));
  const [lon, lat, height] = ['longitude', 'latitude', 'altitude'].map((name) => fields.number(location, name) ?? 0);
  const [heading, tilt, roll] = ['heading', 'tilt', 'roll'].map((name) => fields.number(orientation, name) ?? 0);
  const [x, y, z] = ['x', 'y', 'z'].map((name) => fields.number(scale, name) ?? 1);
  const link = readLink(childOf(element, 'link'), fields);
  if (!link) throw new Fault('has a Model that names no file.');
  if (refreshes(link)) fields.warnings.warn('the file of a Model is read once, and never refreshed.');
  checkPlace(lon, lat);
  const aliases = childrenOf(childOf(element, 'resourcemap'), 'alias').map((alias): [string, string] => [
    textOf(alias, 'sourcehref') ?? '',
    textOf(alias, 'targethref') ?? '',
  ]);
  return {
    node,
    href: link.href,
    position: { lat: clamp(lat, -90, 90), lon, height },
    altitude,
    heading,
    tilt,
    roll,
    scale: [x, y, z],
    aliases,
  };
}

export function readControl(element: Element, fields: Fields): LinkControl {
  const maxSession = fields.number(element, 'maxsessionlength') ?? -1;
  return {
    minInterval: fields.number(element, 'minrefreshperiod'),
    maxSession: maxSession < 0 ? undefined : maxSession,
    expires: fields.time(childOf(element, 'expires'))?.start,
    cookie: textOf(element, 'cookie'),
    message: textOf(element, 'message'),
    name: textOf(element, 'linkname'),
    description: textOf(element, 'linkdescription'),
    snippet: textOf(element, 'linksnippet'),
    view: readView(element, fields),
  };
}
