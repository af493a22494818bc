import { isDocument, withoutParts } from './documents.ts';
import { fileError, TerrellaError } from './errors.ts';
import { baseName, extensionOf } from './file-names.ts';
import { type FileRef, openFile, type Source, toFileRef } from './file-ref.ts';
import { HttpClient, type NetworkOptions } from './http/http-client.ts';
import { nodeFs, nodePath } from './node.ts';

/** A file, with those beside it that say how to read it. */
export interface FileSet {
  /** How results name it: the file, or the archive that holds nothing else. */
  name: string;
  file: FileRef;
  sidecars: FileRef[];
  /** For a document that was dropped on a page, all the files that came with it. */
  companions?: FileRef[];
}

/** A Shapefile's spatial indexes and metadata are never read, but people drop them along with the rest. */
const SIDECAR =
  /\.(prj|hdr|ovr|msk|aux\.xml|wld|tfw|tiff?w|jgw|jpe?gw|pgw|pngw|blw|bilw|wpw|webpw|dbf|shx|cpg|cst|sb[nx]|qix|qpj|qmd|shp\.xml|csvt)$/i;
/** What is opened when it is found in a folder or an archive. A file that is named is judged by its content. */
export const RASTER_FILE = /\.(tiff?|hgt(\.gz)?|dt[012]|bil|bip|bsq|flt|dem|asc|pmtiles|png|jpe?g|webp)$/i;
const ARCHIVE = /\.zip$/i;
const LITTER = /(^|[/\\])(__MACOSX|\.[^./\\][^/\\]*)([/\\]|$)/;
const MAX_FILES = 100_000;

/** `dem.tfw` and `dem.tif.aux.xml` both belong to `dem.tif`. */
const stemsOf = (name: string) => [name, name.replace(/\.[^./\\]+$/, '')].map((stem) => stem.toLowerCase());
const ownerOf = (sidecar: string) => sidecar.replace(SIDECAR, '').toLowerCase();

export function findSidecar({ sidecars }: FileSet, ending: RegExp): FileRef | undefined {
  return sidecars.find(({ name }) => ending.test(name));
}

function pairWithSidecars(files: readonly FileRef[]): FileSet[] {
  const byOwner = new Map<string, FileRef[]>();
  for (const file of files.filter(({ name }) => SIDECAR.test(name))) {
    byOwner.set(ownerOf(file.name), [...(byOwner.get(ownerOf(file.name)) ?? []), file]);
  }
  return files
    .filter((file) => !SIDECAR.test(file.name))
    .map((file) => ({
      name: file.name,
      file,
      sidecars: [...new Set(stemsOf(file.name))].flatMap((stem) => byOwner.get(stem) ?? []),
    }));
}

/** Adds the sidecars that lie beside a file on disk. Those of a URL are never guessed at. */
function withNeighbours(set: FileSet, listFolder: (folder: string) => string[]): FileSet {
  if (!('path' in set.file)) return set;
  const { dirname, join } = nodePath();
  const folder = dirname(set.file.path);
  const stems = stemsOf(baseName(set.file.path));
  const found = listFolder(folder)
    .filter((name) => stems.includes(ownerOf(name)))
    .map((name) => toFileRef(join(folder, name)));
  return { ...set, sidecars: [...set.sidecars, ...found] };
}

/** Every file beneath a folder, or undefined when the path is no folder. */
function listFolder(folder: FileRef): FileRef[] | undefined {
  if (!('path' in folder)) return undefined;
  const [fs, { join }] = [nodeFs(), nodePath()];
  try {
    if (!fs.statSync(folder.path).isDirectory()) return undefined;
    const files: FileRef[] = [];
    for (const pending = [folder.path]; pending.length > 0; ) {
      const current = pending.pop() as string;
      for (const entry of fs.readdirSync(current, { withFileTypes: true })) {
        if (LITTER.test(entry.name)) continue;
        const path = join(current, entry.name);
        if (entry.isDirectory()) pending.push(path);
        else files.push({ name: path, path });
      }
      if (files.length > MAX_FILES)
        throw new TerrellaError('limit-exceeded', `it holds over ${MAX_FILES} files.`, { file: folder.name });
    }
    return files.sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw fileError(folder.name, error);
  }
}

async function listArchive(archive: FileRef, network: NetworkOptions): Promise<FileRef[] | undefined> {
  const isNamedSo = ARCHIVE.test(archive.name);
  if (!isNamedSo && (extensionOf(archive.name) !== '' || 'url' in archive)) return undefined;
  const source = await openFile(archive, new HttpClient(archive.name, network));
  if (!isNamedSo && String.fromCharCode(...(await source.read(0, 4))) !== 'PK\x03\x04') return undefined;
  if (source.size === 0) throw new TerrellaError('invalid-data', 'the file is empty.', { file: archive.name });
  const { listZip } = await import('./zip.ts');
  return (await listZip(source))
    .filter(({ path }) => !LITTER.test(path))
    .map((entry) => ({ name: `${archive.name}/${entry.path}`, archive, entry }));
}

/** What one source stands for: itself, or the contents of a folder or archive. */
export interface FileGroup {
  name: string;
  sets: FileSet[];
}

/**
 * Sorts sources into files and their sidecars. A bad source spoils no other. Out of folders and archives it takes the
 * rasters, and whatever else `isAlsoWanted`: pass `isFeatureFile` to get vector data too.
 */
export async function findFiles(
  sources: Source | Iterable<Source>,
  network: NetworkOptions = {},
  isAlsoWanted?: (set: FileSet, network: NetworkOptions) => Promise<boolean>,
): Promise<{ groups: FileGroup[]; errors: TerrellaError[] }> {
  const files = (typeof sources === 'object' && sources && Symbol.iterator in sources ? [...sources] : [sources]).map(
    toFileRef,
  );
  const errors: TerrellaError[] = [];
  const sidecarsByFolder = new Map<string, string[]>();
  const sidecarsIn = (folder: string) => {
    if (!sidecarsByFolder.has(folder)) {
      sidecarsByFolder.set(
        folder,
        attemptListing(folder).filter((name) => SIDECAR.test(name)),
      );
    }
    return sidecarsByFolder.get(folder) as string[];
  };

  const isWanted = async (set: FileSet) =>
    RASTER_FILE.test(set.name) || ARCHIVE.test(set.name) || Boolean(await isAlsoWanted?.(set, network));

  const expand = async (set: FileSet, depth: number): Promise<FileSet[]> => {
    try {
      const contents = listFolder(set.file) ?? (await listArchive(set.file, network));
      if (!contents) return [depth === 0 ? withNeighbours(set, sidecarsIn) : set];
      // A folder of archives is common, and so is an archive of them.
      if (depth > 2)
        throw new TerrellaError('limit-exceeded', 'archives nest more than 3 deep. Unpack it first.', {
          file: set.name,
        });
      const inner: FileSet[] = [];
      for (const each of withoutParts(pairWithSidecars(contents))) {
        if (await isWanted(each)) inner.push(each);
      }
      if (inner.length === 0 && depth === 0) {
        const message = `it holds no terrain or imagery${isAlsoWanted ? ', and no features,' : ''} that can be read.`;
        throw new TerrellaError('unsupported', message, { file: set.name });
      }
      const sets: FileSet[] = [];
      for (const each of inner) sets.push(...(ARCHIVE.test(each.name) ? await expand(each, depth + 1) : [each]));
      return sets.length === 1 && ARCHIVE.test(set.name) ? [{ ...sets[0], name: set.name }] : sets;
    } catch (error) {
      errors.push(fileError(set.name, error));
      return [];
    }
  };

  const named = pairWithSidecars(files);
  const paired = new Set(named.flatMap(({ sidecars }) => sidecars));
  for (const { name } of files.filter(
    (file) => SIDECAR.test(file.name) && !paired.has(file) && !(isInDroppedFolder(file) && named.length > 0),
  )) {
    errors.push(
      new TerrellaError('unsupported', 'this only describes another file. Open it together with that file.', {
        file: name,
      }),
    );
  }
  const groups: FileGroup[] = [];
  const companions = files.filter((file) => 'blob' in file);
  for (const set of await withoutStrays(withoutParts(named), isWanted)) {
    if (isDocument(set.file) && 'blob' in set.file) set.companions = companions;
    groups.push({ name: set.name, sets: await expand(set, 0) });
  }
  return { groups: groups.filter(({ sets }) => sets.length > 0), errors };
}

/** A folder that is dropped on a page arrives as its files, named by their paths. */
const isInDroppedFolder = (file: FileRef) => 'blob' in file && file.name.includes('/');

async function withoutStrays(sets: FileSet[], isWanted: (set: FileSet) => Promise<boolean>): Promise<FileSet[]> {
  const kept: FileSet[] = [];
  for (const set of sets) {
    if (!isInDroppedFolder(set.file) || (await isWanted(set))) kept.push(set);
  }
  return kept.length > 0 ? kept : sets;
}

/** A folder may be closed to listing though a file in it can be read. */
function attemptListing(folder: string): string[] {
  try {
    return nodeFs().readdirSync(folder);
  } catch {
    return [];
  }
}
