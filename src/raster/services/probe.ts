import { TerrellaError } from '../../io/errors.ts';
import { Refusal } from '../../io/http/http-client.ts';
import type { DecodedTile } from './decode-tile.ts';

/**
 * The first tile that any of the attempts finds. One refusal proves little, since some servers refuse the zooms or the
 * tiles that they lack. It is thrown only when no attempt finds a tile.
 */
export async function probeTiles(
  attempts: (() => Promise<DecodedTile | undefined>)[],
  warn: (message: string) => void,
): Promise<DecodedTile | undefined> {
  let refusal: Refusal | undefined;
  for (const attempt of attempts) {
    try {
      const tile = await attempt();
      if (tile) return tile;
    } catch (error) {
      if (!(error instanceof TerrellaError) || error.code !== 'network') throw error;
      if (error instanceof Refusal) refusal ??= error;
      else {
        warn(`no tile could be read on opening: ${error.message.slice(`${error.file}: `.length)}`);
        return undefined;
      }
    }
  }
  if (refusal) throw refusal;
  warn('it has no tile where some were looked for, so its address may be wrong.');
  return undefined;
}
