import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isViewable } from '../features/file-kind.ts';
import { isDocument } from '../io/documents.ts';
import { fileError, TerrellaError } from '../io/errors.ts';
import type { FileRef } from '../io/file-ref.ts';
import { type FileGroup, findFiles } from '../io/file-set.ts';
import { findOnDisk } from '../io/links.ts';
import { isWithin } from '../pipeline/atlas/paths.ts';
import { outermost } from '../state/origin-files.ts';
import type { ServedSource } from './launch.ts';

/** Steps in a document's address for its `..` to use up, so that a link out of its folder can still be told as one. */
const HEADROOM = '-/'.repeat(8);

/** Whether a document may name a real path. Hidden files are never what it means, and are often secret. */
export function isWithinReach(folder: string, path: string): boolean {
  return (
    isWithin(folder, path) &&
    !relative(folder, path)
      .split(sep)
      .some((step) => step.startsWith('.'))
  );
}

export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

function linkedFile(top: string, address: string): string | undefined {
  try {
    const named = join(top, ...decodeURIComponent(address).split(/[/\\]/));
    const found = isWithinReach(top, named) ? findOnDisk(named) : undefined;
    const path = found && realpathSync(found);
    return path && isWithinReach(top, path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The named files, and those that they refer to as long as these really lie beneath their folder or the root. */
export class ServedFiles {
  /** The real path of `--root`, if there is one. */
  readonly roots: string[];
  readonly #sources = new Map<string, ServedSource>();
  readonly #paths = new Map<string, string>();
  /** For each document, by the number in its address: the folder that its links may reach into. */
  readonly #reaches = new Map<string, { name: string; top: string; hasWarned?: boolean }>();

  constructor(
    root: string | undefined,
    readonly warn: (message: string) => void,
  ) {
    this.roots = root === undefined ? [] : [realPath(root)];
  }

  get all(): ServedSource[] {
    return [...this.#sources.values()];
  }

  /** Serves files, folders and their sidecars. A file that is served already gives the same source again. */
  async add(names: string[]): Promise<{ sources: ServedSource[]; errors: TerrellaError[] }> {
    const { groups, errors } = await findFiles(names, {}, isViewable);
    const sources = new Set<ServedSource>();
    for (const group of groups) {
      const files = group.sets.flatMap(({ file, sidecars }) => [file, ...sidecars].map(outermost));
      for (const file of new Map(files.map((each) => [each.name, each])).values()) {
        try {
          if ('url' in file) sources.add({ name: file.name, data: file.url });
          if ('path' in file) sources.add(this.#serve(file, group, names.includes(file.name)));
        } catch (error) {
          errors.push(fileError(file.name, error));
        }
      }
    }
    return { sources: [...sources], errors };
  }

  /** The file behind a path of the server, if it may be asked for. */
  fileAt(pathname: string): string | undefined {
    const [, number, rest] = /^\/files\/(\d+)\/(.+)$/.exec(pathname) ?? [];
    const [named, reach] = [this.#paths.get(pathname), this.#reaches.get(number)];
    if (named !== undefined || !reach) return named;
    if (rest.startsWith(HEADROOM)) return linkedFile(reach.top, rest.slice(HEADROOM.length));
    if (!reach.hasWarned) this.warn(`${reach.name}: it names a file outside ${reach.top}. Allow that with --root.`);
    reach.hasWarned = true;
    return undefined;
  }

  #serve(file: FileRef & { path: string }, group: FileGroup, isNamed: boolean): ServedSource {
    const path = realPath(file.path);
    const named = join(realPath(dirname(resolve(file.path))), basename(file.path));
    const known = this.#sources.get(named);
    if (known) return known;
    const folder = realPath(statSync(group.name).isDirectory() ? group.name : dirname(group.name));
    if (!isNamed && ![folder, ...this.roots].some((each) => isWithin(each, path))) {
      throw new TerrellaError('io', 'it links to a file outside its folder. Allow that with --root.', {
        file: file.name,
      });
    }
    // An archive may hold documents too.
    const hasLinks = isDocument(file) || group.sets.some((set) => isDocument(set.file) && outermost(set.file) === file);
    const top = [...this.roots, folder].find((each) => isWithinReach(each, dirname(named))) ?? dirname(named);
    const number = String(this.#paths.size);
    if (hasLinks) this.#reaches.set(number, { name: file.name, top });
    const steps = hasLinks ? relative(top, named).split(sep) : [basename(file.path)];
    const address = `/files/${number}/${hasLinks ? HEADROOM : ''}${steps.map(encodeURIComponent).join('/')}`;
    const source = { name: file.name, data: `.${address}` };
    this.#paths.set(address, path);
    this.#sources.set(named, source);
    return source;
  }
}
