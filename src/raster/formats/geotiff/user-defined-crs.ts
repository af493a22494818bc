import { loadCrs } from '../../../geo/crs/crs.ts';
import { definitionFromGeoKeys } from '../../../geo/crs/geokeys.ts';
import { POLAR_STEREOGRAPHIC, projectionTerms } from '../../../geo/crs/projection-terms.ts';
import { parameterUnitsOf, primeMeridianOf } from './angle-units.ts';

type Keys = Record<string, unknown>;

/** PROJ's names for GeoTIFF's coordinate transformation codes. */
const FAMILIES: Record<number, string> = {
  1: 'tmerc',
  3: 'omerc +no_uoff',
  7: 'merc',
  8: 'lcc',
  9: 'lcc',
  10: 'laea',
  11: 'aea',
  12: 'aeqd',
  13: 'eqdc',
  14: 'stere',
  15: POLAR_STEREOGRAPHIC,
  16: 'sterea',
  17: 'eqc',
  18: 'cass',
  19: 'gnom',
  20: 'mill',
  21: 'ortho',
  22: 'poly',
  23: 'robin',
  24: 'sinu',
  25: 'vandg',
  26: 'nzmg',
  27: 'tmerc +axis=wsu',
  28: 'cea',
  9815: 'omerc',
};
const CONIC_WITH_ONE_PARALLEL = 9;
const DEGREE_UNITS = [9102, 9122];

/** The ellipsoid, with the datum's shift where the file or the EPSG tables know it. */
async function datumOf(keys: Keys): Promise<string | undefined> {
  const shift = Array.isArray(keys.GeogTOWGS84GeoKey) ? ` +towgs84=${keys.GeogTOWGS84GeoKey.join(',')}` : '';
  const [system, datum] = [keys.GeographicTypeGeoKey, keys.GeogGeodeticDatumGeoKey].map(Number);
  // The geographic system on an EPSG datum mostly has the datum's code less 2000.
  const code = system < 32767 ? system : datum > 6000 && datum < 7000 ? datum - 2000 : 0;
  const known = code ? await loadCrs(`EPSG:${code}`).catch(() => undefined) : undefined;
  if (known?.isPlainDegrees && !shift) return '+datum=WGS84';
  if (known && !shift) {
    const { lookUpEpsg } = await import('../../../geo/crs/epsg.ts');
    return (await lookUpEpsg(code)).replace('+proj=longlat', '');
  }

  const { GeogSemiMajorAxisGeoKey: a, GeogSemiMinorAxisGeoKey: b, GeogInvFlatteningGeoKey: inverseFlattening } = keys;
  const meridian = primeMeridianOf(keys);
  const figure = a ? `+a=${a} ${inverseFlattening ? `+rf=${inverseFlattening}` : `+b=${b ?? a}`}` : undefined;
  if (figure) return `${figure}${shift}${meridian ? ` +pm=${meridian}` : ''}`;
  const geographic = Object.fromEntries(Object.entries(keys).filter(([name]) => name.startsWith('Geog')));
  const looked = definitionFromGeoKeys({ ...geographic, GTModelTypeGeoKey: 2 })?.replace('+proj=longlat', '');
  return looked?.includes('+a=') ? looked + shift : undefined;
}

/**
 * The PROJ string for a system that a file spells out key by key, or undefined if it leaves something open.
 * geotiff-geokeys-to-proj4 is used only for its tables, since it drops datum shifts and misreads polar projections.
 */
export async function userDefinedCrs(
  keys: Keys,
  isProjected: boolean,
  metresPerUnit: number | undefined,
): Promise<string | undefined> {
  const datum = await datumOf(keys);
  const isInDegrees = DEGREE_UNITS.includes(Number(keys.GeogAngularUnitsGeoKey ?? DEGREE_UNITS[0]));
  if (!isProjected) return datum && isInDegrees ? `+proj=longlat ${datum}` : undefined;
  if (!datum || !metresPerUnit) return undefined;
  const method = Number(keys.ProjCoordTransGeoKey);
  if (!method) {
    const looked = definitionFromGeoKeys({ GTModelTypeGeoKey: 1, ProjectionGeoKey: keys.ProjectionGeoKey });
    return (
      looked && `${looked.replace(/\+(to_meter|units|a|b|ellps|pm)=\S+/g, '')} ${datum} +to_meter=${metresPerUnit}`
    );
  }
  if (!FAMILIES[method]) return undefined;

  // Writers disagree on which of several keys holds the same thing.
  const first = (...names: string[]) =>
    names.map((name) => keys[`Proj${name}GeoKey`]).find((value) => typeof value === 'number');
  const latitude = first('FalseOriginLat', 'NatOriginLat', 'CenterLat');
  const units = parameterUnitsOf(keys, latitude);
  const inDegrees = (angle: number | undefined, unit = units.angle) => angle && angle * unit;
  const parameters = {
    lat: inDegrees(latitude),
    lon: inDegrees(first('FalseOriginLong', 'StraightVertPoleLong', 'NatOriginLong', 'CenterLong')),
    parallel: method === CONIC_WITH_ONE_PARALLEL ? undefined : inDegrees(first('StdParallel1')),
    secondParallel: inDegrees(first('StdParallel2')),
    scale: first('ScaleAtNatOrigin', 'ScaleAtCenter'),
    azimuth: inDegrees(first('AzimuthAngle'), units.azimuth),
    gridAngle: inDegrees(first('RectifiedGridAngle')),
    easting: first('FalseOriginEasting', 'FalseEasting', 'CenterEasting'),
    northing: first('FalseOriginNorthing', 'FalseNorthing', 'CenterNorthing'),
  };
  return `${projectionTerms(FAMILIES[method], parameters, metresPerUnit)} ${datum}`;
}
