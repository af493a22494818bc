import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installPackages } from '../../test/support/debian.ts';
import type { Row } from '../row.ts';
import { measureAnswers } from './answers.ts';
import { measureStreaming } from './streaming.ts';

export async function run(): Promise<Row[]> {
  installPackages('gdal-bin');
  const folder = mkdtempSync(join(tmpdir(), 'terrella-bench-'));
  try {
    return [...measureAnswers(folder), ...(await measureStreaming(folder))];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
