import { rm } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { fileError, TerrellaError } from '../../io/errors.ts';
import { writeFilesAtomically } from '../write-file.ts';
import { type BuildRecord, encodeRecord, readRecord, recordName } from './build-record.ts';
import { digest } from './digest.ts';
import type { Source } from './find-sources.ts';
import { readBytes, realPath, shownPath, statIfThere } from './paths.ts';

export interface OutputFile {
  name: string;
  digest: string;
  size: number;
  /** In pieces. Absent when the folder already holds these bytes. */
  bytes?: Uint8Array[];
}

/** One atlas's share of a folder: what it wrote there last time, and what must change. */
export class OutputFolder {
  readonly path: string;
  readonly previous: BuildRecord;
  readonly #recordName: string;

  constructor(path: string, atlas: string) {
    if (statIfThere(path)?.isDirectory() === false) {
      throw new TerrellaError('io', 'the output must be a folder, but this is a file.', { file: shownPath(path) });
    }
    this.path = path;
    this.#recordName = recordName(atlas);
    this.previous = readRecord(join(path, this.#recordName));
  }

  #read(name: string): Buffer | undefined {
    const path = join(this.path, name);
    return statIfThere(path) && readBytes(path);
  }

  holds(name: string, expectedDigest: string): boolean {
    const bytes = this.#read(name);
    return bytes !== undefined && digest(bytes) === expectedDigest;
  }

  /** A file that would not change is left alone, so that whatever watches it is not woken. */
  stage(name: string, ...bytes: Uint8Array[]): OutputFile {
    const file = { name, digest: digest(bytes), size: bytes.reduce((sum, { length }) => sum + length, 0) };
    return this.holds(name, file.digest) ? file : { ...file, bytes };
  }

  /** A page may replace an earlier page, but never a source or some other picture of the same name. */
  refuseToReplaceImages(pages: OutputFile[], metadata: OutputFile[], sources: Source[]): void {
    for (const { name, bytes } of pages) {
      const path = join(this.path, name);
      if (this.previous.files.has(name) || !statIfThere(path)) continue;
      const real = realPath(path);
      const isSource = sources.some((source) => realPath(source.path) === real);
      // The record may have been left out of version control, but metadata that describes the image vouches for it.
      const isDescribed = metadata.some((file) => {
        const text = this.#read(file.name);
        return text && (parse(file.name).name === parse(name).name || text.includes(name));
      });
      if (!isSource && (isDescribed || !bytes)) continue;
      const what = isSource ? 'one of its own sources' : 'an image that it did not make';
      const message = `the atlas would replace ${what}. Choose another name or folder, or move this file.`;
      throw new TerrellaError('io', message, { file: shownPath(path) });
    }
  }

  record(files: OutputFile[], results: BuildRecord['results']): OutputFile {
    const digests = new Map(files.map((file) => [file.name, file.digest]));
    return this.stage(this.#recordName, encodeRecord({ files: digests, results }));
  }

  /** Removes what the last build wrote, but for `keep` and for any file that has been changed since. */
  async removeEarlierFiles(keep: readonly string[] = []): Promise<void> {
    const ours = [...this.previous.files].filter(([name, known]) => !keep.includes(name) && this.holds(name, known));
    for (const name of [
      ...ours.map(([name]) => name),
      ...(keep.includes(this.#recordName) ? [] : [this.#recordName]),
    ]) {
      const path = join(this.path, name);
      await rm(path, { force: true }).catch((error) => Promise.reject(fileError(shownPath(path), error)));
    }
  }
}

/** Writes the files of several atlases together, so that a failure leaves every one of them as it was. */
export async function writeOutputs(outputs: { folder: OutputFolder; files: OutputFile[] }[]): Promise<void> {
  await writeFilesAtomically(
    outputs.flatMap(({ folder, files }) =>
      files.flatMap(({ name, bytes }) => (bytes ? [[shownPath(join(folder.path, name)), bytes] as const] : [])),
    ),
  );
  for (const { folder, files } of outputs) await folder.removeEarlierFiles(files.map(({ name }) => name));
}
