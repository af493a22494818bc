import { type ByteSource, type Bytes, blobSource, memorySource, pathSource, readWhole } from './byte-source.ts';
import { TerrellaError } from './errors.ts';
import { baseName } from './file-names.ts';
import { HttpClient } from './http/http-client.ts';
import { httpSource } from './http/http-source.ts';
import { LoadCache } from './load-cache.ts';
import { inNode, nodeUrl } from './node.ts';
import { decodeText } from './text.ts';
import type { ZipEntry } from './zip.ts';

/**
 * A URL, a `File` or a `Blob`; in Node also the path of a file or folder. Give a `name` where the source has none that
 * tells its format, or to change how messages call it.
 */
export type Source = string | URL | Blob | { name: string; data: string | URL | Blob | ArrayBuffer | Uint8Array };

/** Where a file is, in a form that can be sent to a worker. */
export type FileRef = { name: string } & (
  | { path: string }
  | { url: string }
  | { blob: Blob }
  | { archive: FileRef; entry: ZipEntry }
);

function nameInUrl(url: URL): string {
  if (url.protocol === 'data:' || url.protocol === 'blob:') return `${url.protocol}…`;
  // A service is known by its host. The query is left out, since it may hold a key.
  const isFile = /\.\w+$/.test(url.pathname) && !/%7B|capabilities|\.(cgi|php|exe|aspx)$/i.test(url.pathname);
  const last = isFile ? baseName(url.pathname) : url.host + url.pathname.replace(/\/$/, '');
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

export function toFileRef(source: Source): FileRef {
  if (source instanceof Blob) return { name: (source as File).name || 'unnamed file', blob: source };
  if (typeof source === 'string' && inNode && !/^(https?|file|data):/i.test(source))
    return { name: source, path: source };
  if (typeof source === 'string' || source instanceof URL) {
    const base = globalThis.location?.href;
    if (!URL.canParse(source, base))
      throw new TerrellaError('invalid-argument', 'this is not a valid URL.', { file: String(source) });
    const url = new URL(source, base);
    if (url.protocol === 'file:' && inNode) return toFileRef(nodeUrl().fileURLToPath(url));
    return { name: nameInUrl(url), url: url.href };
  }
  if (typeof source?.name !== 'string' || !source.data) {
    throw new TerrellaError('invalid-argument', 'A source is a URL, a path, a File, a Blob, or { name, data }.');
  }
  const { name, data } = source;
  return {
    ...toFileRef(data instanceof ArrayBuffer || ArrayBuffer.isView(data) ? new Blob([data as Bytes]) : data),
    name,
  };
}

const unpacked = new LoadCache<Bytes>(128 * 2 ** 20);
let openedEntries = 0;

/** `client` carries the network settings, for a file on a server. */
export async function openFile(file: FileRef, client?: HttpClient): Promise<ByteSource> {
  const { name } = file;
  if ('path' in file) return pathSource(name, file.path);
  // A download that is kept has both a blob and the URL that its links start from.
  if ('blob' in file) return blobSource(name, file.blob);
  if ('url' in file) return httpSource(file.url, client ?? new HttpClient(name));

  const [{ entryOffset, unpackEntry }, zip] = await Promise.all([import('./zip.ts'), openFile(file.archive, client)]);
  const { entry } = file;
  const { size } = entry;
  // A large file that is stored as it is can be read in pieces. Any other is unpacked, and checked, on demand.
  if (entry.method === 0 && size > 2 ** 26) {
    const start = await entryOffset(zip, entry, name);
    return {
      name,
      size,
      read: (offset, length, options) => zip.read(start + offset, Math.min(length, size - offset), options),
    };
  }
  const key = String(++openedEntries);
  const read: ByteSource['read'] = async (offset, length) =>
    memorySource(name, await unpacked.get(key, () => unpackEntry(zip, entry, name))).read(offset, length);
  unpacked.forgetWith(read, [key]);
  return { name, size, read };
}

/** Reads a small text file, such as a header. */
export async function readText(file: FileRef, limit = 2 ** 24): Promise<string> {
  return decodeText(await readWhole(await openFile(file), limit));
}
