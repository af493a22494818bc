import { messageOf, TerrellaError } from '../io/errors.ts';
import { extensionOf } from '../io/file-names.ts';
import { openFile } from '../io/file-ref.ts';
import { type FileSet, findSidecar } from '../io/file-set.ts';
import { HttpClient, looksLikeMessage } from '../io/http/http-client.ts';
import { decodeText } from '../io/text.ts';
import { LocalRaster } from './local-raster.ts';
import type { RasterKind, RasterOptions } from './raster.ts';
import type { RasterReader, ReaderContext, ServiceContext } from './reader.ts';
import { serviceKindOf, withAddressOptions } from './services/address.ts';
import { readAuxiliary, withSidecars } from './sidecars.ts';

type Format = () => Promise<{ read(context: ReaderContext): Promise<RasterReader> }>;

const SIGNATURES: [start: RegExp, load: Format][] = [
  [/^(II[*+]\0|MM\0[*+])/, () => import('./formats/geotiff/geotiff.ts')],
  [/^(\x89PNG|\xff\xd8\xff|RIFF.{4}WEBP)/s, () => import('./formats/image.ts')],
  [/^PMTiles/, () => import('./services/pmtiles.ts')],
  [/^((VOL|HDR).{77}){0,2}UHL/s, () => import('./formats/dted.ts')],
];

const SERVICES = {
  template: () => import('./services/template.ts'),
  wms: () => import('./services/wms.ts'),
  wmts: () => import('./services/wmts.ts'),
};

async function formatOf({ source, set }: ReaderContext): Promise<ReturnType<Format>> {
  const file = source.name;
  if (source.size === 0) throw new TerrellaError('invalid-data', 'the file is empty.', { file });
  // These have no signature. Not looking also spares a zipped tile from being unpacked before it is needed.
  if (/\.hgt(\.gz)?$/i.test(file)) return import('./formats/srtm.ts');
  if (/^(bil|bip|bsq|flt)$/.test(extensionOf(file))) return import('./formats/bil.ts');

  const start = await source.read(0, 1024);
  const known = SIGNATURES.find(([signature]) => signature.test(String.fromCharCode(...start)));
  if (known) return known[1]();
  const text = decodeText(start);
  if (/^[ \t]*(ncols|nrows)[ \t:=]/im.test(text)) return import('./formats/ascii-grid.ts');
  if (findSidecar(set, /\.hdr$/i)) return import('./formats/bil.ts');
  const capabilities = /(WMS_|WMT_MS_)Capabilities|[<:]Capabilities[^<]{0,800}\/wmts/.exec(text);
  if (capabilities) {
    const advice = `Give its http address, with ?SERVICE=${capabilities[1] ? 'WMS' : 'WMTS'} after it.`;
    throw new TerrellaError('unsupported', `this describes a map service. ${advice}`, { file });
  }
  if (looksLikeMessage(start) && /<(!doctype html|html|(\w+:)?\w*ExceptionReport|Error>)/i.test(text)) {
    throw new TerrellaError(
      'invalid-data',
      'this is a web page or an error message, not the data. Check the address, or download the file again.',
      { file },
    );
  }
  throw new TerrellaError(
    'unsupported',
    'its content is not GeoTIFF, SRTM .hgt, DTED, BIL, an ASCII grid, PMTiles, PNG, JPEG or WebP.',
    { file },
  );
}

/** Whatever a reader did not foresee is put down to the file, so that callers meet only our errors. */
export async function blaming<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    throw cause instanceof TerrellaError
      ? cause
      : new TerrellaError('invalid-data', `the file is damaged (${messageOf(cause)}).`, { file, cause });
  }
}

export interface Header {
  kind: RasterKind;
  place(): Promise<LocalRaster>;
}

/** Reads no more than says what and where the raster is. */
export function readHeader(set: FileSet, given: RasterOptions): Promise<Header> {
  const { name, file } = set;
  return blaming(name, async () => {
    const warnings = new Set<string>();
    const warn = (message: string) => void warnings.add(`${name}: ${message}`);
    const { url, options } =
      'url' in file ? withAddressOptions(file.url, given, name) : { url: '', options: { ...given } };
    const client = new HttpClient(file.name, options, warn);
    const service = serviceKindOf(url);
    let reader: RasterReader;
    if (service) {
      reader = await (await SERVICES[service]()).read({ url, client, options, warn } satisfies ServiceContext);
    } else {
      const source = await openFile(url ? { name: file.name, url } : file, client);
      reader = await readFile({ source, set, options, warn });
    }
    if (options.kind && options.kind !== reader.kind)
      throw new TerrellaError('unsupported', `it holds ${reader.kind}, not ${options.kind}.`, { file: name });
    return { kind: reader.kind, place: () => blaming(name, () => LocalRaster.place(name, reader, options, warnings)) };
  });
}

async function readFile(context: ReaderContext): Promise<RasterReader> {
  const { set, options, warn } = context;
  const format = await formatOf(context);
  // Colours lose their stored values as they are decoded, so the reader has to know the missing one beforehand.
  const auxiliary = await readAuxiliary(set, warn);
  const bare = await format.read({ ...context, options: { ...options, noData: options.noData ?? auxiliary.noData } });
  const reader = await withSidecars(bare, auxiliary, set, warn);
  const mask = findSidecar(set, /\.\w+\.msk$/i);
  return mask ? (await import('./formats/geotiff/mask-file.ts')).withMaskFile(reader, mask) : reader;
}
