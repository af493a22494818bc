import { TerrellaError } from '../../io/errors.ts';
import type { RasterReader, ServiceContext } from '../reader.ts';
import { fetchFrom, readService, webMercatorTiles } from './tile-service.ts';

/** Where a server stops sooner, its 404s lead back to the zoom that it has. */
const USUAL_MAX_ZOOM = { imagery: 19, elevation: 15 };

const PLACEHOLDERS = new Map<string, (zoom: number, column: number, row: number) => string | number>([
  ['z', (zoom) => zoom],
  ['x', (_, column) => column],
  ['y', (_zoom, _column, row) => row],
  ['-y', rowFromSouth],
  ['reversey', rowFromSouth],
  ['q', quadkey],
  ['quadkey', quadkey],
  ['s', (_, column, row) => 'abc'[(column + row) % 3]],
  ['r', () => ''],
]);

function rowFromSouth(zoom: number, _column: number, row: number): number {
  return 2 ** zoom - 1 - row;
}

function quadkey(zoom: number, column: number, row: number): string {
  return Array.from(
    { length: zoom },
    (_, step) => ((column >> (zoom - 1 - step)) & 1) + 2 * ((row >> (zoom - 1 - step)) & 1),
  ).join('');
}

/** XYZ and TMS: an address with the zoom, column and row to fill in. */
export async function read({ url, client, options, warn }: ServiceContext): Promise<RasterReader> {
  const template = url.replace(/%7B([-\w]+)%7D/gi, '{$1}');
  const names = Array.from(template.matchAll(/\{([^{}]*)\}/g), ([, name]) => name.toLowerCase());
  const unknown = names.find((name) => !PLACEHOLDERS.has(name));
  const usesQuadkey = names.some((name) => name.startsWith('q'));
  if (unknown !== undefined || !(usesQuadkey || (names.includes('x') && names.some((name) => name.endsWith('y'))))) {
    const reason =
      unknown === undefined
        ? 'its address needs {z}, {x} and {y} or {-y}'
        : `{${unknown}} in its address needs filling in`;
    throw new TerrellaError('invalid-argument', `${reason}.`, { file: client.name });
  }

  const { pathname } = new URL(url);
  const named = /\.bil\w*$/i.test(pathname)
    ? 'bil'
    : /terrarium/i.test(pathname)
      ? 'terrarium'
      : /terrain-?rgb/i.test(pathname)
        ? 'terrain-rgb'
        : undefined;
  const encoding = options.encoding ?? (options.kind === 'imagery' ? undefined : named);
  if (encoding && !options.encoding && encoding !== 'bil')
    warn(`going by its address, its tiles are read as heights in the ${encoding} encoding.`);

  const { minZoom = usesQuadkey ? 1 : 0, maxZoom } = options;
  const tiles = webMercatorTiles(
    (kind) => [minZoom, maxZoom ?? USUAL_MAX_ZOOM[kind]],
    (zoom) =>
      fetchFrom(client, (column, row) =>
        template.replace(/\{([^{}]*)\}/g, (_, name) =>
          String(PLACEHOLDERS.get(name.toLowerCase())?.(zoom, column, row)),
        ),
      ),
  );
  return readService(
    { format: names.includes('y') || usesQuadkey ? 'XYZ' : 'TMS', name: client.name, warn, ...tiles },
    { ...options, encoding },
  );
}
