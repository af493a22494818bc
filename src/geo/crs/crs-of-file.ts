import { messageOf, TerrellaError } from '../../io/errors.ts';
import { type Crs, loadCrs } from './crs.ts';

/** As `loadCrs`, with its failure and its warnings put down to the file that is in this system. */
export async function loadCrsOfFile(name: string, file: string, warn: (message: string) => void): Promise<Crs> {
  const crs = await loadCrs(name).catch((cause) => {
    const message = `its coordinate system cannot be resolved: ${messageOf(cause)} Name another with --crs.`;
    throw new TerrellaError('unknown-projection', message, { file, cause });
  });
  for (const warning of crs.warnings) warn(warning);
  return crs;
}
