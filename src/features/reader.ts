import { type Crs, WGS84_DEGREES } from '../geo/crs/crs.ts';
import { loadCrsOfFile } from '../geo/crs/crs-of-file.ts';
import { type ByteSource, readWhole } from '../io/byte-source.ts';
import type { FileRef } from '../io/file-ref.ts';
import { type FileSet, findSidecar } from '../io/file-set.ts';
import { decodeText } from '../io/text.ts';
import { parseProjectionFile } from '../raster/projection-file.ts';
import type { FeatureOptions } from './options.ts';
import type { Warnings } from './store/faults.ts';

/** What a format's `read` is given. */
export interface ReaderContext {
  source: ByteSource;
  set: FileSet;
  options: FeatureOptions;
  /** Opens a sidecar under the same network settings. */
  open(file: FileRef): Promise<ByteSource>;
}

/** What most .prj files say. Knowing it spares loading a library, and a conversion that would change the last digits. */
const PLAIN_WGS84 =
  /^GEOGCS\["[^"]*",\s*DATUM\["(D_)?WGS_1984".*PRIMEM\["Greenwich",\s*0(\.0*)?[,\]].*UNIT\["degree",\s*0\.0174532925/is;

/** How much of a file is in memory at a time. */
export const CHUNK_BYTES = 2 ** 22;

/** The text of a small sidecar, or undefined if there is none or it is blank. */
export async function readSidecar({ set, open }: ReaderContext, ending: RegExp): Promise<string | undefined> {
  const file = findSidecar(set, ending);
  return file && (decodeText(await readWhole(await open(file), 2 ** 24)).trim() || undefined);
}

export async function readProjectionFile(context: ReaderContext, { warn }: Warnings) {
  const text = await readSidecar(context, /\.prj$/i);
  return text ? parseProjectionFile(text, warn) : undefined;
}

/** Undefined for WGS 84 degrees, which need no conversion. */
export async function resolveCrs(name: string | undefined, { file, warn }: Warnings): Promise<Crs | undefined> {
  if (!name || name === WGS84_DEGREES || PLAIN_WGS84.test(name)) return undefined;
  return loadCrsOfFile(name, file, warn);
}
