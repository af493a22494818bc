// From a file of any kind to the bytes of its KML, and from there to the files that it names.
import { type ByteSource, type Bytes, MAX_WHOLE_BYTES, memorySource, readWhole } from '../../io/byte-source.ts';
import { TerrellaError } from '../../io/errors.ts';
import { type FileRef, openFile } from '../../io/file-ref.ts';
import { statedFreshness } from '../../io/http/freshness.ts';
import { HttpClient, type NetworkOptions } from '../../io/http/http-client.ts';
import type { ZipEntry } from '../../io/zip.ts';

/** Real KML shrinks to a fiftieth at best. Past both of these, an entry is there to fill the memory. */
const [BOMB_BYTES, BOMB_RATIO] = [2 ** 25, 250];
/** A larger archive on a server is read by ranges, an entry at a time. */
const WHOLE_ARCHIVE_BYTES = 2 ** 26;
const DEEPEST_ARCHIVE = 4;

export interface FetchOptions extends NetworkOptions {
  signal?: AbortSignal;
  /** Asks the server again, whatever is cached. */
  isFresh?: boolean;
}

export interface Fetched {
  source: ByteSource;
  /** Where it was found, which a redirection may have changed. */
  file: FileRef;
  /** What a server has sent, if that was all of it. */
  bytes?: Bytes;
  /** When the server says that it goes stale, in milliseconds since 1970. */
  expires?: number;
}

/** The same, with a file that opens again without a request: it is read from its blob, and links start from its URL. */
function kept({ bytes, ...fetched }: Fetched): Fetched {
  return bytes ? { ...fetched, file: { ...fetched.file, blob: new Blob([bytes]) } } : fetched;
}

/** A page on a server may be made afresh for each request, so it is taken in one. */
async function download(
  file: FileRef & { url: string },
  client: HttpClient,
  { signal, isFresh }: FetchOptions,
): Promise<Fetched> {
  const { name, url } = file;
  if (/\.kmz$/i.test(url) && !isFresh) {
    const source = await openFile(file, client);
    if (source.size > WHOLE_ARCHIVE_BYTES) return { source, file };
  }
  // Its links start from where a redirection has led.
  let home = url;
  const limit = (response: Response) => {
    if (response.redirected) home = response.url;
    return MAX_WHOLE_BYTES;
  };
  const answer = await client.request(url, { signal, isFresh, limit });
  if (answer.status === 404)
    throw new TerrellaError('not-found', 'the server answered 404. Check the address.', { file: name });
  if (answer.status !== 200 && answer.status !== 204) throw client.refusal(answer);
  if (!answer.isWhole)
    throw new TerrellaError('limit-exceeded', `it is over ${MAX_WHOLE_BYTES} bytes.`, { file: name });
  const now = Date.now();
  const freshness = statedFreshness(answer.headers, now);
  const { bytes } = answer;
  const expires = freshness === undefined ? undefined : now + freshness;
  return { source: memorySource(name, bytes), file: { name, url: home }, bytes, expires };
}

/** For entries that are all to be unpacked. */
export function refuseBomb(entries: readonly ZipEntry[], file: string): void {
  const [size, stored] = (['size', 'storedSize'] as const).map((key) =>
    entries.reduce((sum, each) => sum + each[key], 0),
  );
  if (size <= BOMB_BYTES || size <= stored * BOMB_RATIO) return;
  const message = `it would unpack from ${stored} bytes to ${size}, which no real file does.`;
  throw new TerrellaError('limit-exceeded', message, { file });
}

export async function fetchFile(file: FileRef, options: FetchOptions): Promise<Fetched> {
  const client = new HttpClient(file.name, options);
  if ('url' in file && !('blob' in file)) return download(file, client, options);
  if (!('archive' in file)) return { source: await openFile(file), file };
  refuseBomb([file.entry], file.name);
  // Left to the cache, a large entry could be pushed out and unpacked again for every chunk.
  return { source: memorySource(file.name, await readWhole(await openFile(file, client))), file };
}

/** The KML of a file, which is the file itself unless it is an archive. Names do not count, since people swap them. */
export async function fetchKml(file: FileRef, options: FetchOptions, depth = 0): Promise<Fetched> {
  const fetched = kept(await fetchFile(file, options));
  const { name } = file;
  if (fetched.source.size === 0) throw new TerrellaError('invalid-data', 'the file is empty.', { file: name });
  const [p, k, third] = await fetched.source.read(0, 3);
  if (p !== 0x50 || k !== 0x4b || third > 8) return fetched;
  if (depth === DEEPEST_ARCHIVE)
    throw new TerrellaError('limit-exceeded', `archives nest more than ${DEEPEST_ARCHIVE} deep.`, { file: name });

  const { listZip } = await import('../../io/zip.ts');
  const entries = (await listZip(fetched.source)).filter(({ path }) => !/(^|\/)(__MACOSX\/|\._)/.test(path));
  const named = (pattern: RegExp) => entries.find(({ path }) => pattern.test(path));
  const entry =
    named(/^(\.?\/)?doc\.kml$/i) ??
    named(/^(\.?\/)?[^/]+\.kml$/i) ??
    named(/^[^/]+\/doc\.kml$/i) ??
    named(/\.kml$/i) ??
    named(/\.kmz$/i);
  if (!entry) throw new TerrellaError('unsupported', 'the archive holds no KML file.', { file: name });
  const inner = await fetchKml({ name: `${name}/${entry.path}`, archive: fetched.file, entry }, options, depth + 1);
  return { ...inner, expires: fetched.expires };
}
