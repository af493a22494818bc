import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { forEachConcurrently } from '../io/concurrency.ts';
import { fileError } from '../io/errors.ts';

type Contents = Uint8Array | Uint8Array[] | string;

const WRITES_AT_ONCE = 4;

/** Writes to `temporary`, unless the path is of something that must not be replaced. Says which it did. */
async function stage(path: string, data: Contents, temporary: string): Promise<boolean> {
  const existing = await stat(path).catch(() => undefined);
  // A rename would replace a device or a pipe. A folder fails here, before any file has been replaced.
  if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) {
    await writeFile(path, data);
    return false;
  }
  await mkdir(dirname(path), { recursive: true });
  await writeFile(temporary, data, { mode: existing?.mode });
  return true;
}

/**
 * Writes every file under a temporary name before it renames any, so that a kill or a full disk leaves the earlier
 * output whole. They take their names in the order given.
 */
export async function writeFilesAtomically(files: Iterable<readonly [path: string, data: Contents]>): Promise<void> {
  const writes: { path: string; temporary: string; isStaged: Promise<boolean> }[] = [];
  const failureOf = (path: string) => (error: unknown) => Promise.reject(fileError(path, error));
  try {
    await forEachConcurrently(files, WRITES_AT_ONCE, async ([path, data]) => {
      const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
      const isStaged = stage(path, data, temporary).catch(failureOf(path));
      writes.push({ path, temporary, isStaged });
      await isStaged;
    });
    for (const { path, temporary, isStaged } of writes)
      if (await isStaged) await rename(temporary, path).catch(failureOf(path));
  } catch (error) {
    // Those still being written would otherwise leave their files behind.
    await Promise.allSettled(
      writes.map(({ temporary, isStaged }) => isStaged.finally(() => rm(temporary, { force: true }))),
    );
    throw error;
  }
}
