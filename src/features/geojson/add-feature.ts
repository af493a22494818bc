import { isObject, type JsonObject } from '../../io/json.ts';
import { PART } from '../columns.ts';
import { GEOMETRY_TYPES, type GeometryType } from '../feature-data.ts';
import { Fault } from '../store/faults.ts';
import type { FeatureBuilder } from '../store/feature-builder.ts';
import type { GeometryBuilder, PartKind } from '../store/geometry-builder.ts';
import type { PropertyValue } from './types.ts';

const MAX_NESTING = 32;

/** Letter case is forgiven. */
const TYPES = new Map<unknown, GeometryType>(
  GEOMETRY_TYPES.slice(1).flatMap((type) => [type, type.toLowerCase(), type.toUpperCase()].map((key) => [key, type])),
);

const quote = (value: unknown): string => String(JSON.stringify(value)).slice(0, 40);

/** Adds a feature, or a bare geometry as one. `number` is what a warning calls it. */
export function addFeature(builder: FeatureBuilder, object: unknown, number: number): void {
  try {
    if (!isObject(object)) throw new Fault(`is ${quote(object)}, not an object.`);
    const isBare = TYPES.has(object.type) && !('geometry' in object);
    if (!isBare && object.type !== 'Feature' && !('geometry' in object)) {
      throw new Fault('is neither a GeoJSON feature nor a geometry.');
    }
    const geometry = isBare ? object : object.geometry;
    const type = geometry === null || geometry === undefined ? 'None' : addGeometry(builder.geometry, geometry, 0);
    const row = builder.endFeature(type, number);
    if (geometry === undefined) builder.warnings.fault(number, 'has no "geometry".');
    addProperties(builder, object, row, number);
  } catch (error) {
    builder.reject(number, error);
  }
}

function addProperties(builder: FeatureBuilder, { id, properties }: JsonObject, row: number, number: number): void {
  if (typeof id === 'string' || typeof id === 'number') builder.ids.set(row, id);
  if (isObject(properties)) {
    for (const name of Object.keys(properties)) {
      const value = properties[name];
      if (value === undefined || typeof value === 'function' || typeof value === 'symbol') continue;
      builder.column(name).set(row, typeof value === 'bigint' ? String(value) : (value as PropertyValue));
    }
    // PHP writes an empty object as an empty list.
  } else if (properties && !(Array.isArray(properties) && properties.length === 0)) {
    builder.warnings.fault(number, `has ${quote(properties)} for its properties, which are left out.`);
  }
}

function addGeometry(builder: GeometryBuilder, geometry: unknown, depth: number): GeometryType {
  if (!isObject(geometry)) throw new Fault(`has ${quote(geometry)} for a geometry.`);
  const type = TYPES.get(geometry.type);
  const { coordinates } = geometry;
  switch (type) {
    case 'Point':
      if (listOf(coordinates).length > 0) addPosition(builder, coordinates);
      builder.endPart(PART.points);
      break;
    case 'MultiPoint':
      addPath(builder, coordinates, PART.points);
      break;
    case 'LineString':
      addPath(builder, coordinates, PART.line);
      break;
    case 'MultiLineString':
      for (const line of listOf(coordinates)) addPath(builder, line, PART.line);
      break;
    case 'Polygon':
      addPolygon(builder, coordinates);
      break;
    case 'MultiPolygon':
      for (const polygon of listOf(coordinates)) addPolygon(builder, polygon);
      break;
    case 'GeometryCollection':
      if (depth === MAX_NESTING) throw new Fault(`has collections nested over ${MAX_NESTING} deep.`);
      for (const member of listOf(geometry.geometries)) addGeometry(builder, member, depth + 1);
      break;
    default:
      throw new Fault(`has a geometry of the unknown type ${quote(geometry.type)}.`);
  }
  return type;
}

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Fault(value === undefined ? 'has no coordinates.' : `has ${quote(value)} where a list belongs.`);
}

function addPolygon(builder: GeometryBuilder, polygon: unknown): void {
  const rings = listOf(polygon);
  for (let at = 0; at < rings.length; at++) addPath(builder, rings[at], at === 0 ? PART.outerRing : PART.hole);
}

function addPath(builder: GeometryBuilder, path: unknown, kind: PartKind): void {
  for (const position of listOf(path)) addPosition(builder, position);
  builder.endPart(kind);
}

function addPosition(builder: GeometryBuilder, position: unknown): void {
  if (!Array.isArray(position)) throw new Fault(`has ${quote(position)} where a position belongs.`);
  const x = toNumber(position[0]);
  const y = toNumber(position[1]);
  const height = position.length > 2 ? toNumber(position[2]) : Number.NaN;
  if (Number.isNaN(x + y) || (position.length > 2 && Number.isNaN(height) && position[2] !== null)) {
    throw new Fault(`has ${quote(position)} where a position belongs.`);
  }
  builder.addVertex(x, y, height);
}

/** Scripts that turn tables into GeoJSON often leave the numbers in quotes. */
function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && /^\s*[-+]?\d+(\.\d+)?(e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : Number.NaN;
}
