import { viewOf } from '../../io/byte-source.ts';

const LEVEL_INDEX = 80;
const LEVEL_ENTRY = 24;
/** Of 4 × 4 texels in UASTC. Nothing that can be transcoded takes more. */
const BLOCK_BYTES = 16;

/** The transcoder takes whatever memory a header asks for, before it finds that the file cannot fill it. */
export function checkKtx2(bytes: Uint8Array): void {
  if (bytes.length < LEVEL_INDEX) throw new Error('it is truncated');
  const view = viewOf(bytes);
  const [width, height, depth, layers, faces, levels] = [20, 24, 28, 32, 36, 40].map((at) => view.getUint32(at, true));
  if (depth > 0 || layers > 1 || faces !== 1) throw new Error('it is damaged, or is a volume, an array or a cube map');
  const isSound = (_: unknown, level: number) => {
    const at = LEVEL_INDEX + LEVEL_ENTRY * level;
    const [across, down] = [width, height].map((side) => Math.ceil(Math.max(1, side >>> level) / 4));
    return at + LEVEL_ENTRY <= bytes.length && view.getBigUint64(at + 16, true) <= across * down * BLOCK_BYTES;
  };
  if (levels > Math.log2(Math.max(width, height)) + 1 || !Array.from({ length: levels }).every(isSound))
    throw new Error('its levels are more or larger than its size allows');
}
