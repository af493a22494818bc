import { type ByteSource, memorySource, readWhole } from '../io/byte-source.ts';
import { messageOf, TerrellaError } from '../io/errors.ts';
import { extensionOf } from '../io/file-names.ts';
import { type FileRef, openFile } from '../io/file-ref.ts';
import { type FileSet, findSidecar, RASTER_FILE } from '../io/file-set.ts';
import { HttpClient } from '../io/http/http-client.ts';
import { decodeText } from '../io/text.ts';
import { serviceKindOf } from '../raster/services/address.ts';
import type { FeatureData } from './feature-data.ts';
import { isGeoJson } from './geojson/is-geojson.ts';
import type { FeatureOptions } from './options.ts';

const READERS = {
  geojson: () => import('./geojson/read-geojson.ts'),
  table: () => import('./csv/read-csv.ts'),
  kml: () => import('./kml/read-placemarks.ts'),
  shapefile: () => import('./shapefile/read-shapefile.ts'),
};

type Format = keyof typeof READERS;

const EXTENSIONS: [RegExp, Format][] = [
  [/^(geojson(l|s|seq)?|(nd)?json|jsonl)$/, 'geojson'],
  [/^[ct]sv$/, 'table'],
  [/^shp$/, 'shapefile'],
  [/^km[lz]$/, 'kml'],
];
/** These could hold anything, such as the metadata of a raster. */
const VAGUE = /^((nd)?json|jsonl|[ct]sv)$/;
const GLANCE_BYTES = 2 ** 16;

const formatByName = ({ name }: FileRef) => EXTENSIONS.find(([ending]) => ending.test(extensionOf(name)))?.[1];

async function formatByContent(source: ByteSource, set: FileSet, options: FeatureOptions): Promise<Format | undefined> {
  const start = await source.read(0, GLANCE_BYTES);
  if (String.fromCharCode(...start.subarray(0, 4)) === '\0\0\x27\x0a') return 'shapefile';
  const text = decodeText(start);
  if (isGeoJson(text)) return 'geojson';
  if (/^\s*[<[{]|\0/.test(text)) return undefined;
  const { holdsPlaces } = await import('./csv/holds-places.ts');
  const choice = options.columns && ([options.columns[0], options.columns[1]] as const);
  return holdsPlaces(text, choice, Boolean(options.crs || findSidecar(set, /\.prj$/i))) ? 'table' : undefined;
}

/** A file that cannot be looked at is left for a reader to complain of. */
async function glanceAt(set: FileSet, options: FeatureOptions): Promise<boolean> {
  try {
    const source = await openFile(set.file, new HttpClient(set.file.name, options));
    return (await formatByContent(source, set, options)) !== undefined;
  } catch {
    return false;
  }
}

/** Whether a file is for `readFeatures`, rather than a raster. */
export async function holdsFeatures(set: FileSet, options: FeatureOptions = {}): Promise<boolean> {
  const { file } = set;
  if (('url' in file && serviceKindOf(file.url)) || RASTER_FILE.test(file.name)) return false;
  return formatByName(file) !== undefined || glanceAt(set, options);
}

/** For `findFiles`, which otherwise takes only rasters out of a folder or an archive. Stray metadata is passed over. */
export async function isFeatureFile(set: FileSet, options: FeatureOptions): Promise<boolean> {
  return VAGUE.test(extensionOf(set.file.name)) ? glanceAt(set, options) : formatByName(set.file) !== undefined;
}

/** Reads a file of any vector format that we know, on this thread. */
export async function readFeatures(set: FileSet, options: FeatureOptions = {}): Promise<FeatureData> {
  const file = set.name;
  const columns = options.columns ?? [];
  if (!Array.isArray(columns) || columns.some((column) => column !== undefined && typeof column !== 'string'))
    throw new TerrellaError('invalid-argument', `columns is a list of strings, such as ['lat', 'lon'] or ['2', '1'].`, {
      file,
    });
  const open = async (each: FileRef) => {
    const source = await openFile(each, new HttpClient(each.name, options));
    // Left to the cache, a large entry could be pushed out and unpacked again for every chunk.
    return 'archive' in each && each.entry.method !== 0 ? memorySource(each.name, await readWhole(source)) : source;
  };
  try {
    const source = await open(set.file);
    if (source.size === 0) throw new TerrellaError('invalid-data', 'the file is empty.', { file });
    const format = formatByName(set.file) ?? (await formatByContent(source, set, options));
    if (!format)
      throw new TerrellaError('unsupported', 'it is not GeoJSON, KML, a table of places or a Shapefile.', { file });
    return await (await READERS[format]()).read({ source, set, options, open });
  } catch (cause) {
    if (cause instanceof TerrellaError || options.signal?.aborted) throw cause;
    throw new TerrellaError('invalid-data', `the file is damaged (${messageOf(cause)}).`, { file, cause });
  }
}
