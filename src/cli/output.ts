import { statSync } from 'node:fs';
import { TerrellaError } from '../io/errors.ts';
import { writeFilesAtomically } from '../pipeline/write-file.ts';

/** Writes to a file, or without one to standard output. */
export async function writeOutput(path: string | undefined, data: string | Uint8Array | Uint8Array[]): Promise<void> {
  if (path === undefined) for (const piece of Array.isArray(data) ? data : [data]) process.stdout.write(piece);
  else await writeFilesAtomically([[path, data]]);
}

export function checkNotSource(output: string | undefined, sources: readonly string[]): void {
  const identity = output && identityOf(output);
  if (identity && sources.some((source) => identityOf(source) === identity)) {
    throw new TerrellaError('invalid-argument', 'this is also read, and would be lost. Choose another output.', {
      file: output,
    });
  }
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    // A URL, or a file that is not there yet.
    return undefined;
  }
}
