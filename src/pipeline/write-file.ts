import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from '../io/errors.ts';

/**
 * Writes every file under a temporary name before it renames any, so that a kill or a full disk leaves the earlier
 * output whole.
 */
export async function writeFilesAtomically(
  files: Iterable<readonly [path: string, data: Uint8Array | Uint8Array[] | string]>,
): Promise<void> {
  const staged = new Map<string, string>();
  let current = '';
  try {
    for (const [path, data] of files) {
      current = path;
      const existing = await stat(path).catch(() => undefined);
      // A rename would replace a device or a pipe. A folder fails here, before any file has been replaced.
      if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) {
        await writeFile(path, data);
        continue;
      }
      const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
      await mkdir(dirname(path), { recursive: true });
      staged.set(temporary, path);
      await writeFile(temporary, data, { mode: existing?.mode });
    }
    for (const [temporary, path] of staged) {
      current = path;
      await rename(temporary, path);
    }
  } catch (error) {
    await Promise.allSettled([...staged.keys()].map((temporary) => rm(temporary, { force: true })));
    throw fileError(current, error);
  }
}
