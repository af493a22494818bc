import { readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileError } from '../../io/errors.ts';

export function withSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** Whether `path` is `folder` or lies under it, going by their spelling. */
export function isWithin(folder: string, path: string): boolean {
  return leadsDown(relative(folder, path));
}

const leadsDown = (route: string) => route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);

/** How a message names a file: from the working directory if it lies there. */
export function shownPath(path: string): string {
  // Every sprite is named before it is read, and most paths that lie elsewhere are quickly told.
  if (sep === '/' && isAbsolute(path) && !path.startsWith(process.cwd())) return path;
  const route = relative('.', path);
  return leadsDown(route) ? route || '.' : path;
}

/** Follows links in as much of the path as exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function statIfThere(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw fileError(shownPath(path), error);
  }
}

/** Blocks, because for a small file the trips to the thread pool cost more than the read. */
export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(shownPath(path), error);
  }
}
