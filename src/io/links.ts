import { TerrellaError } from './errors.ts';
import { baseName } from './file-names.ts';
import { type FileRef, openFile, toFileRef } from './file-ref.ts';
import { HttpClient, type NetworkOptions } from './http/http-client.ts';
import { LoadCache } from './load-cache.ts';
import { nodeFs, nodePath } from './node.ts';
import type { ZipEntry } from './zip.ts';

export interface LinkOptions extends NetworkOptions {
  /** The files that were dropped along with the document. A page cannot look beside a file, so it has only these. */
  companions?: readonly FileRef[];
}

const WEB_ADDRESS = /^(https?|data|blob):/i;
/** A path on the machine where the document was written. */
const FOREIGN_PATH = /^(file:|[a-z]:\/)/i;
const INTO_ARCHIVE = /^(.*?\.(?:kmz|zip))\/(.+)$/i;
const KMZ_ON_SERVER = /^https?:\/\/[^/]+\/.*\.kmz$/i;

/** Letter case, percent signs and Unicode forms differ between a link and its file more often than they matter. */
export function looseName(path: string): string {
  const decoded = path.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
  return decoded.normalize().toLowerCase();
}

/** What a link names, from the folder of a path. It starts with `..` where it leads out of the top. */
function follow(from: string, link: string): string {
  const steps = link.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const step of link.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}

/** Files by path, exactly or else loosely. */
class Directory<File> {
  readonly #exact = new Map<string, File>();
  readonly #loose = new Map<string, File>();
  readonly #byName = new Map<string, File | undefined>();

  constructor(files: readonly File[], pathOf: (file: File) => string) {
    for (const file of files.toReversed()) {
      const path = follow('', pathOf(file));
      const name = looseName(baseName(path));
      this.#exact.set(path, file);
      this.#loose.set(looseName(path), file);
      this.#byName.set(name, this.#byName.has(name) ? undefined : file);
    }
  }

  get byteLength(): number {
    return this.#exact.size * 400;
  }

  at(path: string): File | undefined {
    return this.#exact.get(path) ?? this.#loose.get(looseName(path));
  }

  /** The only file of that name in any folder. Folders get lost when files are zipped or dropped. */
  named(path: string): File | undefined {
    return this.#byName.get(looseName(baseName(path)));
  }
}

const archives = new LoadCache<Directory<ZipEntry>>(64 * 2 ** 20);
const dropped = new WeakMap<readonly FileRef[], Directory<FileRef>>();
const archiveKeys = new WeakMap<FileRef, string>();
let lastArchiveKey = 0;

/** The same `FileRef` object is listed once. Another for the same file is listed afresh, since the file may change. */
function directoryOf(archive: FileRef, network: NetworkOptions): Promise<Directory<ZipEntry>> {
  const key = archiveKeys.get(archive) ?? String(++lastArchiveKey);
  archiveKeys.set(archive, key);
  return archives.get(key, async () => {
    const { listZip } = await import('./zip.ts');
    const entries = await listZip(await openFile(archive, new HttpClient(archive.name, network)));
    return new Directory(entries, ({ path }) => path);
  });
}

const inArchive = (archive: FileRef, entry: ZipEntry): FileRef => ({
  name: `${archive.name}/${entry.path}`,
  archive,
  entry,
});

/** The path on this disk that is spelt most like the one given. */
export function findOnDisk(path: string): string | undefined {
  const [fs, { basename, dirname, join }] = [nodeFs(), nodePath()];
  if (fs.existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : findOnDisk(dirname(path));
  if (folder === undefined || !fs.statSync(folder).isDirectory()) return undefined;
  const name = fs.readdirSync(folder).find((each) => looseName(each) === looseName(basename(path)));
  return name && join(folder, name);
}

async function findBeside(from: FileRef, link: string, options: LinkOptions): Promise<FileRef | undefined> {
  if ('url' in from) return URL.canParse(link, from.url) ? toFileRef(new URL(link, from.url)) : undefined;
  const plain = link.replace(/[?#].*/, '');
  if ('path' in from) {
    const { dirname, join } = nodePath();
    const path = findOnDisk(join(dirname(from.path), link)) ?? findOnDisk(join(dirname(from.path), plain));
    return path === undefined ? undefined : { name: path, path };
  }
  if ('blob' in from) {
    const { companions = [] } = options;
    const directory = dropped.get(companions) ?? new Directory(companions, ({ name }) => name);
    dropped.set(companions, directory);
    return directory.at(follow(from.name, link)) ?? directory.at(follow(from.name, plain)) ?? directory.named(plain);
  }
  const directory = await directoryOf(from.archive, options);
  const path = follow(from.entry.path, plain);
  const entry =
    directory.at(follow(from.entry.path, link)) ??
    directory.at(path) ??
    directory.at(follow('', plain)) ??
    (path.startsWith('../') ? undefined : directory.named(path));
  // An archive counts as a folder, so `..` leads to its side. Google Earth also looks there for whatever it lacks.
  return entry ? inArchive(from.archive, entry) : findBeside(from.archive, path.replace(/^\.\.\//, ''), options);
}

async function find(from: FileRef, link: string, options: LinkOptions): Promise<FileRef | undefined> {
  if (FOREIGN_PATH.test(link)) return findBeside(from, baseName(link), options);
  const [, outer, inner] = INTO_ARCHIVE.exec(link.replace(/[?#].*/, '')) ?? [];
  const findWhole = (path: string) => (WEB_ADDRESS.test(path) ? toFileRef(path) : findBeside(from, path, options));
  const mayBeArchive = outer && (!WEB_ADDRESS.test(link) || KMZ_ON_SERVER.test(outer));
  // A folder may be named like an archive, which a server does not let on.
  const archive = mayBeArchive ? await findWhole(outer) : undefined;
  const directory = archive && (await directoryOf(archive, options).catch(() => undefined));
  const entry = directory?.at(inner);
  return archive && entry ? inArchive(archive, entry) : findWhole(link);
}

/**
 * The file that a document names, such as a model's texture or a KML icon. Links are read as people write them: with
 * backslashes, in another letter case, with or without percent signs. A server is asked only for an archive on the way.
 */
export async function resolveLink(from: FileRef, link: string, options: LinkOptions = {}): Promise<FileRef> {
  const trimmed = link.trim();
  const isOtherScheme = /^[a-z][a-z\d+.-]+:/i.test(trimmed) && !WEB_ADDRESS.test(trimmed) && !/^file:/i.test(trimmed);
  const path = /^data:/i.test(trimmed) ? trimmed : trimmed.replaceAll('\\', '/');
  const found = isOtherScheme || path === '' ? undefined : await find(from, path, options);
  if (found) return found;
  const advice = 'blob' in from && !isOtherScheme ? ' Open it together with this file.' : '';
  throw new TerrellaError('not-found', `"${trimmed.slice(0, 200)}" cannot be found.${advice}`, { file: from.name });
}
