import { type Sector, unionOfSectors } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { XmlElement } from '../../io/xml.ts';
import type { RasterReader, ServiceContext } from '../reader.ts';
import { isDocument, Query } from './address.ts';
import {
  all,
  attributeOf,
  chooseFormat,
  chooseLayer,
  fetchCapabilities,
  pairIn,
  sectorOf,
  textOf,
} from './capabilities.ts';
import { cornerReader, type Matrix, readMatrixSet, systemOf } from './matrix-set.ts';
import { realigned } from './realign.ts';
import { fetchFrom, readService } from './tile-service.ts';

const OF_ONE_TILE = ['LAYER', 'STYLE', 'FORMAT', 'TILEMATRIXSET', 'TILEMATRIX', 'TILEROW', 'TILECOL'];

const idOf = (element: XmlElement | undefined) => textOf(element, 'Identifier') ?? '';

function boundsOf(layer: XmlElement): Sector | undefined {
  return unionOfSectors(
    all(layer, 'WGS84BoundingBox').flatMap((box) => {
      const [[west, south], [east, north]] = [pairIn(box, 'LowerCorner'), pairIn(box, 'UpperCorner')];
      return sectorOf(west, south, east, north) ?? [];
    }),
  );
}

/** The one that is asked for, or else one in a common system, or else the first whose system is known. */
async function chooseMatrixSet(capabilities: XmlElement, layer: XmlElement, wanted: string | undefined) {
  const linked = all(layer, 'TileMatrixSetLink', 'TileMatrixSet').map(({ text }) => text.trim());
  const rank = (set: XmlElement) =>
    Number(idOf(set) !== wanted) * 2 + Number(![3857, 900913, 102100, 4326].includes(systemOf(set).code));
  const offered = all(capabilities, 'Contents', 'TileMatrixSet').filter((set) => linked.includes(idOf(set)));
  for (const element of offered.sort((a, b) => rank(a) - rank(b))) {
    const set = await readMatrixSet(element);
    if (set?.matrices.length) return { ...set, id: idOf(element) };
  }
  return undefined;
}

/** A layer that lists limits has only the zooms that it lists. Their rows and columns are often wrong, and not used. */
function withinLimits(matrices: Matrix[], layer: XmlElement, set: string): Matrix[] {
  const link = all(layer, 'TileMatrixSetLink').find((each) => textOf(each, 'TileMatrixSet') === set);
  const listed = all(link, 'TileMatrixSetLimits', 'TileMatrixLimits', 'TileMatrix').map(({ text }) => text.trim());
  const kept = matrices.filter(({ id }) => listed.includes(id));
  return kept.length > 0 ? kept : matrices;
}

/** Where to send GetTile as a query, unless the server takes only its templates. */
function queryEndpointOf(capabilities: XmlElement): XmlElement | undefined {
  return all(capabilities, 'OperationsMetadata', 'Operation')
    .filter((operation) => attributeOf(operation, 'name') === 'GetTile')
    .flatMap((operation) => all(operation, 'DCP', 'HTTP', 'Get'))
    .find((get) => {
      const encodings = all(get, 'Constraint', 'AllowedValues', 'Value');
      return encodings.length === 0 || encodings.some(({ text }) => text.trim() === 'KVP');
    });
}

function fillIn(template: string, values: Record<string, string | number | undefined>, file: string): string {
  return template.replace(/\{([^{}]*)\}/g, (variable, name: string) => {
    const value = values[name.toUpperCase()];
    if (value === undefined)
      throw new TerrellaError('unsupported', `the address of its tiles has ${variable}, which it does not explain.`, {
        file,
      });
    // Names of zooms and times have colons, and some servers do not undo their escaping.
    return encodeURIComponent(value).replaceAll('%3A', ':');
  });
}

/** The format of a layer's tiles, and the address of each. */
function tileRequestsOf(
  capabilities: XmlElement,
  layer: XmlElement,
  set: string,
  { url, client, options }: ServiceContext,
) {
  const query = new Query(url);
  const getTile = queryEndpointOf(capabilities);
  const templates = all(layer, 'ResourceURL')
    .filter((resource) => (isDocument(url) || !getTile) && attributeOf(resource, 'resourceType') === 'tile')
    .map((resource) => ({ format: attributeOf(resource, 'format') ?? '', text: attributeOf(resource, 'template') }));
  const formats =
    templates.length > 0 ? templates.map(({ format }) => format) : all(layer, 'Format').map(({ text }) => text.trim());
  const wantsHeights = options.kind === 'elevation' && (options.encoding ?? 'bil') === 'bil';
  const preferred = query.get('FORMAT') ?? chooseFormat(formats, wantsHeights) ?? formats[0];
  const template = templates.find(({ format }) => format === preferred) ?? templates.at(0);
  const format = template?.format ?? preferred;

  const styles = all(layer, 'Style');
  const usual = styles.find((each) => /^(true|1)$/.test(attributeOf(each, 'isDefault') ?? '')) ?? styles[0];
  const dimensions = all(layer, 'Dimension').map((dimension) => {
    const key = idOf(dimension).toUpperCase();
    return [key, query.get(key) ?? textOf(dimension, 'Default') ?? textOf(dimension, 'Value')];
  });
  const common = {
    ...Object.fromEntries(dimensions),
    LAYER: idOf(layer),
    STYLE: query.get('STYLE') ?? idOf(usual),
    TILEMATRIXSET: set,
  };
  const operation = { SERVICE: 'WMTS', REQUEST: 'GetTile', VERSION: '1.0.0', FORMAT: format };
  const endpoint = query.endpoint(attributeOf(getTile, 'href'));

  const urlOf = (matrix: string, column: number, row: number) => {
    const values = { ...common, TILEMATRIX: matrix, TILEROW: row, TILECOL: column };
    const parameters = { ...values, ...operation };
    const address = template?.text
      ? new URL(fillIn(template.text, values, client.name), url).href
      : endpoint.with(parameters);
    return query.passOn(address, Object.keys(parameters));
  };
  return { format, urlOf };
}

export async function read(context: ServiceContext): Promise<RasterReader> {
  const { url, client, options, warn } = context;
  const file = client.name;
  const query = new Query(url);
  const ofOneTile = Object.fromEntries(OF_ONE_TILE.map((name) => [name, undefined]));
  const capabilities = await fetchCapabilities(
    isDocument(url) ? url : query.with({ ...ofOneTile, SERVICE: 'WMTS', REQUEST: 'GetCapabilities', VERSION: '1.0.0' }),
    client,
  );

  const layers = all(capabilities, 'Contents', 'Layer').map((element) => ({ name: idOf(element), element }));
  const { name, element: layer } = chooseLayer(layers, options.layer ?? query.get('LAYER'), file);
  const set = await chooseMatrixSet(capabilities, layer, query.get('TILEMATRIXSET'));
  const offered = set
    ? withinLimits(set.matrices.slice(options.minZoom, (options.maxZoom ?? 99) + 1), layer, set.id)
    : [];
  const finest = offered.at(-1);
  if (!set || !finest)
    throw new TerrellaError('unsupported', `its layer "${name}" has no tile matrix set in a known system.`, { file });
  const usable = offered.filter(({ width, height }) => width === finest.width && height === finest.height);
  if (usable.length < offered.length)
    warn(`${offered.length - usable.length} of its zooms have another tile size than the finest, and are not used.`);

  const bounds = boundsOf(layer);
  const cornerOf = cornerReader(set, finest, bounds);
  const origin = cornerOf(finest);
  const { format, urlOf } = tileRequestsOf(capabilities, layer, set.id, context);
  const matrices = usable.map((matrix) => {
    const fetch = fetchFrom(client, (column, row) => urlOf(matrix.id, column, row));
    const { x, y } = cornerOf(matrix);
    return realigned({ ...matrix, fetch }, { x: x - origin.x, y: origin.y - y }, options);
  });

  return readService(
    {
      format: 'WMTS',
      name: file,
      warn,
      crs: set.crs.definition,
      origin,
      tileSize: finest,
      matrices: () => matrices,
      bounds,
      attribution: textOf(capabilities, 'ServiceProvider', 'ProviderName'),
    },
    { ...options, encoding: options.encoding ?? (/bil/i.test(format) ? 'bil' : undefined) },
  );
}
