import { basename, dirname, join, relative, resolve } from 'node:path';
import { hasImageExtension, withoutImageExtension } from '../../atlas/names.ts';
import { fileError, TerrellaError } from '../../io/errors.ts';
import { generatedFiles } from './build-record.ts';
import { filesOf, type Input, locateInput, readList } from './inputs.ts';
import { listLines } from './list-lines.ts';
import type { AtlasDefinition } from './options.ts';
import { isWithin, realPath, shownPath, withSlashes } from './paths.ts';

export interface Source {
  /** The name of its sprite. */
  name: string;
  /** Absolute. */
  path: string;
}

/** Someone who put these among sprites expects to find them in the atlas, unlike a working file such as a .psd. */
const UNSUPPORTED = /\.(bmp|tga|heic|jxl|exr|hdr|qoi|svgz)$/i;

/** An input, and the folder from which the names of its sprites are counted. */
type Rooted = Input & { root: string };

function rooted(input: Input): Rooted {
  return { ...input, root: input.kind === 'file' ? dirname(input.path) : input.path };
}

function expand(text: string, base: string): Rooted[] {
  const input = locateInput(text, base);
  if (input.kind === 'missing') throw fileError(shownPath(input.path), { code: 'ENOENT' });
  if (input.kind !== 'list') return [rooted(input)];
  const folder = dirname(input.path);
  return readList(input.path).map(({ line, text, ...entry }) => {
    if (entry.kind === 'missing' || entry.kind === 'list') {
      const [code, cause] =
        entry.kind === 'list'
          ? (['unsupported', 'is another list'] as const)
          : (['not-found', 'does not exist. A list has one path a line, counted from its own folder'] as const);
      throw new TerrellaError(code, `line ${line}: ${text} ${cause}.`, { file: shownPath(input.path) });
    }
    return isWithin(folder, entry.path) ? { ...entry, root: folder } : rooted(entry);
  });
}

function excludedFiles(patterns: string[], base: string, inputs: Input[], warn: (text: string) => void): Set<string> {
  const outside = inputs.filter(({ kind, path }) => kind !== 'file' && !isWithin(base, path)).map(({ path }) => path);
  return new Set(
    patterns.flatMap((pattern) => {
      // "At any depth" is meant for inputs that lie outside the base too.
      const folders = pattern.startsWith('**/') ? [base, ...outside] : [base];
      const matches = folders.map((folder) => locateInput(pattern, folder));
      const matchedFolders = matches
        .filter(({ kind }) => kind === 'glob')
        .map((glob) => ({ ...glob, pattern: `${glob.pattern}/**` }));
      const files = [...matches, ...matchedFolders].flatMap(filesOf);
      if (files.length === 0) warn(`Nothing matches the exclusion ${pattern}.`);
      return files;
    }),
  );
}

function memoized<Result>(compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    const result = results.get(key) ?? compute(key);
    results.set(key, result);
    return result;
  };
}

function refuseSharedNames(pathsByName: Map<string, Map<string, string>>): void {
  const clashes = [...pathsByName]
    .filter(([, paths]) => paths.size > 1)
    .map(([name, paths]) => `${name}: ${[...paths.values()].map(shownPath).join(' and ')}`);
  if (clashes.length === 0) return;
  const advice = 'Rename one, or pack the folder above them';
  throw new TerrellaError('invalid-data', `Sprites would share a name. ${advice}:${listLines(clashes)}`);
}

/** The images that an atlas is made of, in the order of its inputs. What any atlas has written is never among them. */
export function findSources(
  { inputs, exclude = [], output }: AtlasDefinition,
  { base, extensions, warn }: { base: string; extensions: boolean; warn(message: string): void },
): Source[] {
  const located = inputs.flatMap((text) => expand(text, base));
  const excluded = excludedFiles(exclude, base, located, warn);
  const realOutput = realPath(resolve(base, output));
  const realFolder = memoized(realPath);
  const generatedIn = memoized(generatedFiles);
  const inOutput = memoized((folder) => isWithin(realOutput, realFolder(folder)));

  const pathsByName = new Map<string, Map<string, string>>();
  for (const input of located) {
    const searched = input.kind !== 'file';
    const files = filesOf(input);
    const prefixOf = memoized((folder) => withSlashes(relative(input.root, folder)).replace(/.$/s, '$&/'));
    if (input.kind === 'glob' && files.length === 0) {
      throw new TerrellaError('not-found', 'nothing matches.', { file: shownPath(join(input.path, input.pattern)) });
    }
    for (const path of files) {
      const [folder, fileName] = [dirname(path), basename(path)];
      if (excluded.has(path) || generatedIn(folder).has(fileName)) continue;
      if (searched && !hasImageExtension(fileName)) {
        if (UNSUPPORTED.test(fileName)) warn(`${shownPath(path)} is not packed: save it as PNG.`);
      } else if (searched && inOutput(folder) && !inOutput(input.path)) {
        warn(`${shownPath(path)} is not packed, because it is in the output folder.`);
      } else {
        const fullName = (prefixOf(folder) + fileName).normalize();
        const name = extensions ? fullName : withoutImageExtension(fullName);
        const paths = pathsByName.get(name) ?? new Map<string, string>();
        pathsByName.set(name, paths.set(`${realFolder(folder)}/${fileName}`, path));
      }
    }
  }
  refuseSharedNames(pathsByName);
  return Array.from(pathsByName, ([name, paths]) => ({ name, path: [...paths.values()][0] }));
}

/** The files and folders in which a change could alter the atlas, whether or not they exist yet. */
export function watchedPaths({ inputs }: AtlasDefinition, base: string): string[] {
  return inputs.flatMap((text) => {
    try {
      const { kind, path } = locateInput(text, base);
      return kind === 'list' ? [path, ...readList(path).map((entry) => entry.path)] : [path];
    } catch {
      // The build that follows reports what is wrong with it.
      return [resolve(base, text)];
    }
  });
}
