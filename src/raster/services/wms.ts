import { METRES_PER_DEGREE, type Sector, unionOfSectors } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { XmlElement } from '../../io/xml.ts';
import { clamp } from '../../math/scalar.ts';
import type { RasterReader, ServiceContext } from '../reader.ts';
import { MAX_ZOOM, Query } from './address.ts';
import {
  all,
  attributeOf,
  chooseFormat,
  chooseLayer,
  fetchCapabilities,
  STANDARD_PIXEL,
  sectorOf,
  textOf,
} from './capabilities.ts';
import { fetchFrom, readService, type TileMatrix } from './tile-service.ts';

/** A map server renders each request anew, so fewer and larger ones are kinder to it. */
const TILE_SIZE = 512;
const LEAST_TILE_SIZE = 16;
const FIXED_SIZES = { least: 64, most: 2048 };
/** Pixels of about 0.15 m for imagery, and 5 m for heights. */
const USUAL_MAX_ZOOM = { imagery: 18, elevation: 13 };

const HALF_MERCATOR = 180 * METRES_PER_DEGREE;
const DEGREES = { crs: 'EPSG:4326', origin: { x: -180, y: 90 }, span: 180, columns: 2 };
const MERCATOR = {
  crs: 'EPSG:3857',
  origin: { x: -HALF_MERCATOR, y: HALF_MERCATOR },
  span: 2 * HALF_MERCATOR,
  columns: 1,
};
/** The systems that we ask in, best first. Degrees reach the poles. */
const SYSTEMS = new Map([
  ['EPSG:4326', DEGREES],
  ['CRS:84', DEGREES],
  ['EPSG:3857', MERCATOR],
  ['EPSG:900913', MERCATOR],
]);

interface Layer {
  name: string;
  systems: string[];
  bounds?: Sector;
  attribution?: string;
  /** In metres. Asked for smaller or larger pixels, the server leaves the layer out. */
  smallestPixel?: number;
  largestPixel?: number;
  /** Unless 0, the server draws it only whole, or only at this size. */
  noSubsets?: number;
  fixedWidth?: number;
  fixedHeight?: number;
}

/** In metres. Version 1.1.1 gives the diagonal of a pixel instead of a scale. */
function pixelLimitOf(layer: XmlElement, end: 'Min' | 'Max'): number | undefined {
  return [
    Number(textOf(layer, `${end}ScaleDenominator`)) * STANDARD_PIXEL,
    Number(attributeOf(all(layer, 'ScaleHint')[0], end.toLowerCase())) / Math.SQRT2,
  ].find((size) => size >= 0);
}

/** Layers inherit from those that they are nested in. */
function layersIn(element: XmlElement, parent: Omit<Layer, 'name'>): Layer[] {
  const [box] = all(element, 'LatLonBoundingBox');
  const [west, south, east, north] = box
    ? ['minx', 'miny', 'maxx', 'maxy'].map((name) => Number(attributeOf(box, name)))
    : ['westBoundLongitude', 'southBoundLatitude', 'eastBoundLongitude', 'northBoundLatitude'].map((name) =>
        Number(textOf(element, 'EX_GeographicBoundingBox', name)),
      );
  const fixing = (name: 'noSubsets' | 'fixedWidth' | 'fixedHeight') => {
    const value = attributeOf(element, name);
    return value === undefined ? parent[name] : Number(value === 'true' || value);
  };
  const own = {
    noSubsets: fixing('noSubsets'),
    fixedWidth: fixing('fixedWidth'),
    fixedHeight: fixing('fixedHeight'),
    smallestPixel: pixelLimitOf(element, 'Min') ?? parent.smallestPixel,
    largestPixel: pixelLimitOf(element, 'Max') ?? parent.largestPixel,
    systems: [
      ...parent.systems,
      ...[...all(element, 'CRS'), ...all(element, 'SRS')].flatMap(({ text }) => text.trim().toUpperCase().split(/\s+/)),
    ],
    bounds: sectorOf(west, south, east, north) ?? parent.bounds,
    attribution: textOf(element, 'Attribution', 'Title') ?? parent.attribution,
  };
  const name = textOf(element, 'Name');
  return [...(name ? [{ name, ...own }] : []), ...all(element, 'Layer').flatMap((child) => layersIn(child, own))];
}

/** The side that tiles must have, if any. Layers that cannot be had in square tiles are refused. */
function fixedSizeOf(layers: Layer[], file: string): number | undefined {
  const [size, ...others] = new Set(layers.flatMap((layer) => [layer.fixedWidth, layer.fixedHeight]).filter(Boolean));
  const isTile = !size || (Number.isInteger(size) && size >= FIXED_SIZES.least && size <= FIXED_SIZES.most);
  if (isTile && others.length === 0 && !layers.some(({ noSubsets }) => noSubsets)) return size;
  const reason = 'the server draws this layer only whole, or at a size that will not do for tiles';
  throw new TerrellaError('unsupported', `${reason}. Save it as an image with a world file.`, { file });
}

export async function read({ url, client, options, warn }: ServiceContext): Promise<RasterReader> {
  const file = client.name;
  const query = new Query(url);
  const wanted = options.layer ?? query.get('LAYERS');
  const ofOneMap = Object.fromEntries(
    ['LAYERS', 'STYLES', 'CRS', 'SRS', 'BBOX', 'WIDTH', 'HEIGHT', 'FORMAT', 'TRANSPARENT'].map((name) => [
      name,
      undefined,
    ]),
  );
  const capabilities = await fetchCapabilities(
    query.with({ ...ofOneMap, SERVICE: 'WMS', REQUEST: 'GetCapabilities', VERSION: query.get('VERSION') ?? '1.3.0' }),
    client,
  ).catch((error) => {
    if (wanted === undefined) throw error;
    warn('its capabilities cannot be read, so the layer is assumed to cover the world.');
    return undefined;
  });

  const offered = all(capabilities, 'Capability', 'Layer').flatMap((root) => layersIn(root, { systems: [] }));
  // A root that only wraps one layer is no second choice.
  const choices =
    wanted === undefined && offered.length === 2 && all(capabilities, 'Capability', 'Layer', 'Name').length === 1
      ? offered.slice(1)
      : offered;
  const layers: Layer[] = (wanted?.split(',') ?? [undefined]).map((name) =>
    capabilities ? chooseLayer(choices, name, file) : { name: name ?? '', systems: [...SYSTEMS.keys()] },
  );

  const version = attributeOf(capabilities, 'version') ?? query.get('VERSION') ?? '1.3.0';
  const isModern = version >= '1.3';
  const system = [(query.get('CRS') ?? query.get('SRS') ?? '').toUpperCase(), ...SYSTEMS.keys()].find(
    (name) => SYSTEMS.has(name) && layers.every(({ systems }) => systems.includes(name)),
  );
  const scheme = system && SYSTEMS.get(system);
  if (!scheme)
    throw new TerrellaError('unsupported', `its layer is offered in none of ${[...SYSTEMS.keys()].join(', ')}.`, {
      file,
    });

  const [getMap] = all(capabilities, 'Capability', 'Request', 'GetMap');
  const endpoint = query.endpoint(attributeOf(all(getMap, 'DCPType', 'HTTP', 'Get', 'OnlineResource')[0], 'href'));
  const formats = all(getMap, 'Format').map(({ text }) => text.trim());
  const wantsHeights = options.kind === 'elevation' && (options.encoding ?? 'bil') === 'bil';
  const format =
    query.get('FORMAT') ?? chooseFormat(formats, wantsHeights) ?? (wantsHeights ? 'image/tiff' : 'image/png');

  const sides = ['MaxWidth', 'MaxHeight'].map((name) => Math.floor(Number(textOf(capabilities, 'Service', name))));
  const size = fixedSizeOf(layers, file) ?? Math.min(TILE_SIZE, ...sides.filter((side) => side > 0));
  if (size < LEAST_TILE_SIZE) {
    const message = `the server draws maps of at most ${size} pixels a side, and a view would take thousands.`;
    throw new TerrellaError('unsupported', message, { file });
  }
  const firstPixel = (360 * METRES_PER_DEGREE) / scheme.columns / size;
  const smallestPixel = Math.min(...layers.map((layer) => layer.smallestPixel ?? 0));
  const largestPixel = Math.max(...layers.map((layer) => layer.largestPixel || Number.POSITIVE_INFINITY));
  const firstZoom = clamp(Math.ceil(Math.log2(firstPixel / largestPixel)), 0, options.maxZoom ?? MAX_ZOOM);
  const lastZoom = Math.floor(Math.log2(firstPixel / smallestPixel));

  const matrixAt = (zoom: number): TileMatrix => {
    const span = scheme.span / 2 ** zoom;
    const urlOf = (column: number, row: number) => {
      const [left, top] = [scheme.origin.x + column * span, scheme.origin.y - row * span];
      // From 1.3.0 on, a box follows the axes of its system, and EPSG:4326 has latitude first.
      const box =
        isModern && system === 'EPSG:4326'
          ? [top - span, left, top, left + span]
          : [left, top - span, left + span, top];
      const parameters = {
        ...ofOneMap,
        SERVICE: 'WMS',
        REQUEST: 'GetMap',
        VERSION: version,
        LAYERS: layers.map(({ name }) => name).join(','),
        STYLES: query.get('STYLES') ?? '',
        [isModern ? 'CRS' : 'SRS']: system,
        BBOX: box.join(','),
        WIDTH: size,
        HEIGHT: size,
        FORMAT: format,
        TRANSPARENT: query.get('TRANSPARENT') ?? (/png|webp/i.test(format) ? 'TRUE' : undefined),
      };
      const address = endpoint.with(parameters);
      return endpoint === query ? address : query.passOn(address, Object.keys(parameters));
    };
    return {
      columns: scheme.columns * 2 ** zoom,
      rows: 2 ** zoom,
      tileSpanX: span,
      tileSpanY: span,
      fetch: fetchFrom(client, urlOf),
    };
  };

  const { minZoom = firstZoom, maxZoom } = options;
  return readService(
    {
      format: `WMS ${version}`,
      name: file,
      warn,
      crs: scheme.crs,
      origin: scheme.origin,
      tileSize: { width: size, height: size },
      matrices: (kind) =>
        Array.from(
          { length: Math.max(1, (maxZoom ?? Math.min(USUAL_MAX_ZOOM[kind], lastZoom)) - minZoom + 1) },
          (_, index) => matrixAt(minZoom + index),
        ),
      bounds: layers.every(({ bounds }) => bounds)
        ? unionOfSectors(layers.flatMap(({ bounds }) => bounds ?? []))
        : undefined,
      attribution: [...new Set(layers.flatMap(({ attribution }) => attribution ?? []))].join(', ') || undefined,
    },
    { ...options, encoding: options.encoding ?? (/bil/i.test(format) ? 'bil' : undefined) },
  );
}
