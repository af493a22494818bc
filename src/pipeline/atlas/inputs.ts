import { readdirSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { sortByName } from '../../atlas/names.ts';
import { fileError, TerrellaError } from '../../io/errors.ts';
import { requirePackage } from '../../io/node.ts';
import { decodeText } from '../../io/text.ts';
import { readBytes, realPath, shownPath, statIfThere } from './paths.ts';

/** Most inputs are folders, and need no library. */
const globs = () => requirePackage<typeof import('tinyglobby')>('tinyglobby');

/** What a path that someone typed turns out to be. */
export interface Input {
  kind: 'file' | 'folder' | 'list' | 'glob' | 'missing';
  /** Absolute. For a glob, the folder before its first wildcard. */
  path: string;
  /** The rest of a glob. */
  pattern: string;
}

/** A name that exists is never taken for a glob, so `[old] hero (2).png` needs no escapes. */
export function locateInput(text: string, base: string): Input {
  // Lists and projects travel between systems, which differ in their slashes and in how they store accents.
  const slashed = text.replaceAll('\\', '/');
  for (const spelling of new Set([text, slashed, slashed.normalize('NFC'), slashed.normalize('NFD')])) {
    const path = resolve(base, spelling);
    const stats = statIfThere(path);
    if (!stats) continue;
    return { kind: stats.isDirectory() ? 'folder' : /\.(txt|lst)$/i.test(path) ? 'list' : 'file', path, pattern: '' };
  }
  const parts = slashed.split('/');
  const upTo = (end: number) => resolve(base, parts.slice(0, end).join('/') + (end > 0 ? '/' : ''));
  const wild = parts.findIndex(
    (part, index) => /[*?[{]/.test(part) && globs().isDynamicPattern(part) && !statIfThere(upTo(index + 1)),
  );
  if (wild < 0) return { kind: 'missing', path: resolve(base, slashed), pattern: '' };
  return { kind: 'glob', path: upTo(wild), pattern: parts.slice(wild).join('/') };
}

export function isHidden(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
}

/** A glob library would pass over a folder that it cannot read, and the atlas would lack sprites without a word. */
function walk(folder: string, ancestors: string[]): string[] {
  const real = realPath(folder);
  if (ancestors.includes(real)) return [];
  const prefix = join(folder, sep);
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (isHidden(entry.name)) return [];
      const path = prefix + entry.name;
      const target = entry.isSymbolicLink() ? statIfThere(path) : entry;
      if (target?.isDirectory()) return walk(path, [...ancestors, real]);
      // A broken link is kept, to be reported when it is read.
      return !target || target.isFile() ? path : [];
    });
  } catch (error) {
    throw fileError(shownPath(folder), error);
  }
}

/** Every file that an input stands for, in order of name. */
export function filesOf({ kind, path, pattern }: Input): string[] {
  if (kind === 'missing') return [];
  if (kind !== 'folder' && kind !== 'glob') return [path];
  const files =
    kind === 'folder'
      ? walk(path, [])
      : globs()
          .globSync(pattern, { cwd: path, expandDirectories: false })
          .map((file) => join(path, file));
  return sortByName(files.map((file) => ({ file, name: file.normalize() }))).map(({ file }) => file);
}

/** The paths in a list, one a line, with the numbers of their lines. */
export function readLines(path: string): { line: number; text: string }[] {
  const contents = decodeText(readBytes(path));
  if (contents.includes('\0'))
    throw new TerrellaError('invalid-data', 'this is not a text file.', { file: shownPath(path) });
  return contents.split(/\r\n?|\n/).flatMap((raw, index) => {
    // Windows puts quotes around a path that is copied.
    const text = raw.trim().replace(/^"(.*)"$/, '$1');
    return text === '' ? [] : { line: index + 1, text };
  });
}

/** The inputs that a list names, relative to itself. A line that starts with `#` is a comment, unless it is a file. */
export function readList(path: string): (Input & { line: number; text: string })[] {
  return readLines(path)
    .map((entry) => ({ ...locateInput(entry.text, dirname(path)), ...entry }))
    .filter(({ text, kind }) => !text.startsWith('#') || kind === 'file');
}
