import { type ByteSource, type Bytes, joinBytes, PAGE_SIZE, withPages } from '../byte-source.ts';
import { TerrellaError } from '../errors.ts';
import type { LoadOptions } from '../load-cache.ts';
import { inNode } from '../node.ts';
import type { Download } from './download.ts';
import { type HttpClient, looksLikeMessage } from './http-client.ts';
import { NoAnswer } from './request-queue.ts';

/** From a server that ignores ranges, a file up to this size is taken whole. */
const MAX_DOWNLOAD_BYTES = 128 * 2 ** 20;
/** Of a larger one, this much. The overviews of a COG and the low zooms of PMTiles come first, and give a picture. */
const PREFIX_BYTES = 32 * 2 ** 20;

/** How many answers one range may come in. */
const MAX_PIECES = 64;
const IGNORES_RANGES = 'the server ignores range requests';

/** A file on a server, read by ranges. */
export async function httpSource(url: string, client: HttpClient): Promise<ByteSource> {
  const { name } = client;
  /** What a server without ranges has sent of the file. */
  let prefix: Bytes = new Uint8Array();
  let hasFetchedPrefix = false;

  const fetchRange = async (offset: number, length: number, options: LoadOptions) => {
    const limit = (response: Response) =>
      response.status !== 200 ? length + 4096 : hasFetchedPrefix ? 64 : limitOfWhole(response);
    const answer = await client.request(url, { ...options, range: { offset, length }, limit });
    if (answer.status === 404)
      throw new TerrellaError('not-found', 'the server answered 404. Check the address.', { file: name });
    if (![200, 206, 416].includes(answer.status)) throw client.refusal(answer);
    const start = /^bytes (\d+)/i.exec(answer.headers.get('Content-Range') ?? '')?.[1];
    if (start && Number(start) !== offset) throw client.trouble('the server sent another range than was asked for');
    return answer;
  };

  const fetchStart = async () => {
    const answer = await fetchRange(0, PAGE_SIZE, {}).catch((error) => {
      // Chrome fails a range that comes packed, just as if the server were away.
      if (inNode || !(error.cause instanceof NoAnswer)) throw error;
      return undefined;
    });
    // Some servers refuse a range that runs past the end. Of a file that is stored packed, a range is of no use.
    if (answer?.status === 200 && isPackedAndCut(answer)) throw tooLargeForWhole(name);
    if (answer?.status === 200 || (answer?.status === 206 && !wasPacked(answer))) return answer;
    const whole = await client.request(url, { isFresh: true, limit: limitOfWhole });
    if (whole.status !== 200) throw client.refusal(whole);
    if (!whole.isWhole) throw tooLargeForWhole(name);
    return whole;
  };

  /** A server may send less than was asked for, and leave the rest to further requests. */
  const complete = async (first: Download, offset: number, length: number, options: LoadOptions): Promise<Download> => {
    const pieces = [first.bytes];
    let received = first.bytes.length;
    while (received < length && pieces.length < MAX_PIECES) {
      const next = await fetchRange(offset + received, length - received, options);
      if (next.status !== 206 || versionOf(next) !== versionOf(first)) break;
      pieces.push(next.bytes);
      received += next.bytes.length;
    }
    if (received !== length) throw client.trouble('the server sent another range than was asked for');
    return pieces.length === 1 ? first : { ...first, bytes: joinBytes(pieces) };
  };

  // The first part is always asked for again. It tells the file's version, and the rest is cached under that.
  const {
    bytes: head,
    status,
    file,
  } = await client.cached(
    url,
    {},
    async () => {
      const answer = await fetchStart();
      const file = { size: await sizeOf(url, answer, client), version: versionOf(answer) };
      const page = Math.min(PAGE_SIZE, file.size);
      const isShort = answer.status === 206 && answer.bytes.length < page;
      return { ...(isShort ? await complete(answer, 0, page, {}) : answer), file };
    },
    { isRechecked: true },
  );
  const { size, version } = file ?? { size: head.length, version: '' };
  if (status === 200) {
    [prefix, hasFetchedPrefix] = [head, true];
    if (size > 16 * PAGE_SIZE && /^http/.test(url) && prefix.length === size)
      client.warn(`${IGNORES_RANGES}, so the whole file was downloaded.`);
  }

  const readRange = async (offset: number, length: number, options: LoadOptions) => {
    const answer = await fetchRange(offset, length, options);
    if (answer.status === 200 && looksLikeMessage(answer.bytes)) throw client.refusal(answer);
    if (answer.status === 416 || versionOf(answer) !== version || (completeLength(answer.headers) ?? size) !== size)
      throw client.trouble('the file changed on the server while it was open. Open it again');
    if (answer.status === 206) return complete(answer, offset, length, options);
    if (answer.bytes.length > prefix.length) [prefix, hasFetchedPrefix] = [answer.bytes, true];
    if (offset + length > prefix.length)
      throw client.trouble(`${IGNORES_RANGES}, and the file is too large to download whole`);
    return { ...answer, bytes: prefix.subarray(offset, offset + length) };
  };

  const read: ByteSource['read'] = async (offset, wanted, options = {}) => {
    const length = Math.min(wanted, size - offset);
    if (offset + length <= prefix.length) return prefix.subarray(offset, offset + length);
    const key = `${url} ${size} ${version} ${offset} ${length}`;
    // Without a version, nothing shows that a range from an earlier run is of the same file.
    return (await client.cached(key, options, () => readRange(offset, length, options), { isRechecked: !version }))
      .bytes;
  };
  return withPages({ name, size, read }, head.slice(0, PAGE_SIZE));
}

function versionOf({ headers }: Download): string {
  // A server that compresses a whole file marks the same tag as weak.
  return headers.get('ETag')?.replace(/^W\//, '') ?? headers.get('Last-Modified') ?? '';
}

function statedSize(headers: Headers): number | undefined {
  return Number(headers.get('Content-Length')) || undefined;
}

function completeLength(headers: Headers): number | undefined {
  const length = Number(headers.get('Content-Range')?.split('/')[1]);
  return Number.isSafeInteger(length) && length > 0 ? length : undefined;
}

function limitOfWhole({ headers }: Response): number {
  return (statedSize(headers) ?? 0) > MAX_DOWNLOAD_BYTES ? PREFIX_BYTES : MAX_DOWNLOAD_BYTES;
}

const namesEncoding = (headers: Headers) => /gzip|deflate|br|zstd/i.test(headers.get('Content-Encoding') ?? '');

/** Whether `fetch` has unpacked the body. A page on another origin can tell only by its length. */
function wasPacked({ headers, bytes }: Download): boolean {
  return namesEncoding(headers) || (statedSize(headers) ?? bytes.length) !== bytes.length;
}

/** Such an answer states only its packed length, which would pass for the size of the file. */
function isPackedAndCut({ headers, bytes, isWhole }: Download): boolean {
  return !isWhole && (namesEncoding(headers) || (statedSize(headers) ?? bytes.length) < bytes.length);
}

function tooLargeForWhole(file: string): TerrellaError {
  const message = `the server sends the file only whole, and it is over ${MAX_DOWNLOAD_BYTES / 2 ** 20} MiB. Serve it by ranges, without Content-Encoding.`;
  return new TerrellaError('limit-exceeded', message, { file });
}

async function sizeOf(url: string, { status, headers, bytes, isWhole }: Download, client: HttpClient): Promise<number> {
  const size = status === 200 ? (isWhole ? bytes.length : statedSize(headers)) : completeLength(headers);
  if (size || (isWhole && (status === 200 || bytes.length < PAGE_SIZE))) return size || bytes.length;
  // Pages on another origin often may not see Content-Range, but they may always see Content-Length.
  // Naming a range keeps the browser from accepting compression, under which that would be the packed length.
  const range = { offset: 0, length: Number.POSITIVE_INFINITY };
  const asked = await client.request(url, { method: 'HEAD', range, limit: () => 0 });
  const stated = asked.status === 200 || asked.status === 206 ? statedSize(asked.headers) : undefined;
  if (!stated)
    throw client.trouble('the server does not tell the size of the file. It should send and expose Content-Range');
  return stated;
}
