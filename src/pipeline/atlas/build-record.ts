import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { digest } from './digest.ts';

const SUFFIX = '.terrella-cache';
const { version }: { version: string } = createRequire(import.meta.url)('terrella/package.json');

/** What a build leaves beside its output for the next. It holds no times or paths, so it is as repeatable as the rest. */
export interface BuildRecord {
  /** The digest of each file that was written, by name. */
  files: Map<string, string>;
  /** Results of slow steps, by the digest of all that went into them. */
  results: Map<string, unknown>;
}

function emptyRecord(): BuildRecord {
  return { files: new Map(), results: new Map() };
}

export function recordName(atlas: string): string {
  return `.${atlas}${SUFFIX}`;
}

/** A record that is missing or damaged costs only time. gzip's checksum is what finds the damage. */
export function readRecord(path: string): BuildRecord {
  try {
    const saved = JSON.parse(gunzipSync(readFileSync(path), { maxOutputLength: 2 ** 28 }).toString());
    const files = Object.entries<string>(saved.files).filter(([name]) => name === basename(name));
    return { files: new Map(files), results: new Map(saved.version === version ? Object.entries(saved.results) : []) };
  } catch {
    return emptyRecord();
  }
}

export function encodeRecord({ files, results }: BuildRecord): Uint8Array {
  const sorted = (map: Map<string, unknown>) =>
    Object.fromEntries([...map.keys()].sort().map((key) => [key, map.get(key)]));
  return gzipSync(JSON.stringify({ version, files: sorted(files), results: sorted(results) }), { level: 1 });
}

/** The names of the files in a folder that any atlas has written. */
export function generatedFiles(folder: string): Set<string> {
  try {
    const records = readdirSync(folder).filter((name) => name.endsWith(SUFFIX));
    return new Set(records.flatMap((name) => [...readRecord(join(folder, name)).files.keys()]));
  } catch {
    return new Set();
  }
}

/** Looks results up in the last build's record, and carries those that are still of use into the next. */
export class StepCache {
  readonly results = new Map<string, unknown>();
  readonly #previous: Map<string, unknown>;

  constructor(previous = new Map<string, unknown>()) {
    this.#previous = previous;
  }

  /** `inputs` must hold all that the result depends on, and both must be plain JSON. */
  async remember<Result>(
    inputs: unknown[],
    compute: () => Result | Promise<Result>,
    stillHolds: (result: Result) => boolean = () => true,
  ): Promise<Result> {
    const key = digest(JSON.stringify(inputs));
    const known = this.#previous.get(key) as Result | undefined;
    const result = known !== undefined && stillHolds(known) ? known : await compute();
    this.results.set(key, result);
    return result;
  }
}
