import { Compression, PMTiles, SharedPromiseCache, type Source, TileType } from 'pmtiles';
import { readExactly, truncated } from '../../io/byte-source.ts';
import { gunzip } from '../../io/deflate.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import type { LoadOptions } from '../../io/load-cache.ts';
import type { RasterOptions } from '../raster.ts';
import type { RasterReader, ReaderContext } from '../reader.ts';
import { MAX_ZOOM } from './address.ts';
import { readService, webMercatorTiles } from './tile-service.ts';

const ENCODINGS: Record<string, RasterOptions['encoding']> = {
  terrarium: 'terrarium',
  mapbox: 'terrain-rgb',
  'terrain-rgb': 'terrain-rgb',
};
const MAX_PART_BYTES = 16 * 2 ** 20;

/** The library's own has no limit, and takes a method that it lacks for damage. */
async function decompress(packed: ArrayBuffer, compression: Compression, file: string): Promise<ArrayBuffer> {
  if (compression === Compression.None || compression === Compression.Unknown) return packed;
  if (compression !== Compression.Gzip) {
    const message = `it is compressed with ${Compression[compression] ?? 'an unknown method'}, and only gzip is read.`;
    throw new TerrellaError('unsupported', message, { file });
  }
  const bytes = await gunzip(packed, MAX_PART_BYTES);
  if (bytes) return bytes.buffer;
  throw new TerrellaError('limit-exceeded', `a tile or a directory unpacks to over ${MAX_PART_BYTES} bytes.`, { file });
}

export async function read({ source, options }: ReaderContext): Promise<RasterReader> {
  const file = source.name;
  const [version] = await source.read(7, 1);
  if (version > 3) throw new TerrellaError('unsupported', `it is PMTiles ${version}, and only 3 is read.`, { file });
  const unpack = (packed: ArrayBuffer, compression: Compression) => decompress(packed, compression, file);
  // The library passes a signal on to each tile's read, and nothing else, so the rest travels with that.
  const optionsOf = new WeakMap<AbortSignal, LoadOptions>();
  const openArchive = (defaults: LoadOptions) => {
    const getBytes: Source['getBytes'] = async (offset, length, signal) => {
      // The library always asks for 16 kB at the start, however small the file.
      const bytes = await readExactly(
        source,
        offset,
        offset === 0 ? Math.min(length, source.size) : length,
        (signal && optionsOf.get(signal)) ?? defaults,
      );
      return { data: bytes.slice().buffer };
    };
    return new PMTiles({ getKey: () => file, getBytes }, new SharedPromiseCache(undefined, undefined, unpack), unpack);
  };
  let archive = openArchive({});

  const header = await archive.getHeader();
  const end = header.tileDataOffset + (header.tileDataLength ?? 0);
  if (end > source.size) throw truncated(source, end);
  if (
    header.tileType !== TileType.Unknown &&
    ![TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif].includes(header.tileType)
  ) {
    throw new TerrellaError('unsupported', 'it holds vector tiles, and only raster tiles are read.', { file });
  }
  const metadata = (header.jsonMetadataLength > 0 ? await archive.getMetadata() : {}) as {
    encoding?: string;
    attribution?: string;
  };
  const { minLon: west, minLat: south, maxLon: east, maxLat: north } = header;

  const tiles = webMercatorTiles(
    () => [Math.min(header.minZoom, MAX_ZOOM), Math.min(header.maxZoom, options.maxZoom ?? MAX_ZOOM)],
    (zoom) => async (column, row, decode, load) => {
      const signal = load.signal ?? new AbortController().signal;
      optionsOf.set(signal, load);
      const tile = await (load.isLocalOnly ? openArchive(load) : archive)
        .getZxy(zoom, column, row, signal)
        .catch((cause) => {
          signal.throwIfAborted();
          // The library remembers a directory that failed to load, and would never ask for it again.
          if (!load.isLocalOnly) archive = openArchive({});
          throw cause instanceof TerrellaError
            ? cause
            : new TerrellaError('invalid-data', `the file is damaged (${messageOf(cause)}).`, { file, cause });
        });
      return tile && decode(new Uint8Array(tile.data));
    },
  );
  const service = {
    format: 'PMTiles',
    name: file,
    bounds: south < north && west !== east ? { west, south, east, north } : undefined,
    attribution: typeof metadata.attribution === 'string' ? metadata.attribution : undefined,
    ...tiles,
  };
  return readService(service, {
    ...options,
    encoding: options.encoding ?? (options.kind === 'imagery' ? undefined : ENCODINGS[String(metadata.encoding)]),
  });
}
