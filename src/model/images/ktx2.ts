import { viewOf } from '../../io/byte-source.ts';
import { loadTranscoder } from '../decoders/basis.ts';
import type { Compression, TexelFormat } from '../model-data.ts';
import { checkKtx2 } from './check-ktx2.ts';

export interface Texels {
  format: TexelFormat;
  width: number;
  height: number;
  levels: Uint8Array[];
}

/** Basis Universal's `transcoder_texture_format`. Its ETC1 is valid ETC2. */
const TARGETS: Record<TexelFormat, number> = {
  'etc2-rgb': 0,
  'etc2-rgba': 1,
  bc1: 2,
  bc3: 3,
  bc7: 6,
  astc: 10,
  rgba8: 13,
};

/** Each codec is a subset of one family, to which it transcodes without loss. */
const PREFERENCES: Record<'etc1s' | 'uastc' | 'uastcData', Compression[]> = {
  etc1s: ['etc2', 'bc7', 's3tc', 'astc'],
  uastc: ['astc', 'bc7', 'etc2', 's3tc'],
  // The coarser families would show in normals and roughness.
  uastcData: ['astc', 'bc7'],
};

function chooseFormat(
  codec: keyof typeof PREFERENCES,
  hasAlpha: boolean,
  offered: readonly Compression[],
): TexelFormat {
  const family = PREFERENCES[codec].find((each) => offered.includes(each));
  if (family === 'etc2') return hasAlpha ? 'etc2-rgba' : 'etc2-rgb';
  if (family === 's3tc') return hasAlpha ? 'bc3' : 'bc1';
  return family ?? 'rgba8';
}

/** Transcodes to the best format on offer, or else to RGBA. Stored levels larger than `maxSide` are skipped. */
export async function transcodeKtx2(
  bytes: Uint8Array,
  offered: readonly Compression[] = [],
  maxSide = Infinity,
  isColor = true,
): Promise<Texels> {
  checkKtx2(bytes);
  const file = new (await loadTranscoder()).KTX2File(bytes);
  try {
    if (!file.isValid() || !file.startTranscoding()) throw new Error('it is damaged, or holds neither ETC1S nor UASTC');
    const sideAt = (offset: number, level: number) => Math.max(1, viewOf(bytes).getUint32(offset, true) >> level);
    const sizeAt = (level: number) => ({ width: sideAt(20, level), height: sideAt(24, level) });
    const isTooLarge = (level: number) => Math.max(sizeAt(level).width, sizeAt(level).height) > maxSide;
    let first = 0;
    while (first + 1 < file.getLevels() && isTooLarge(first)) first++;
    const { width, height } = sizeAt(first);
    // WebGL takes blocks only where they cover the first level exactly, and blocks cannot be scaled down.
    const takesBlocks = width % 4 === 0 && height % 4 === 0 && !isTooLarge(first);
    const format = chooseFormat(
      file.isETC1S() ? 'etc1s' : isColor ? 'uastc' : 'uastcData',
      Boolean(file.getHasAlpha()),
      takesBlocks ? offered : [],
    );
    const levels = Array.from({ length: format === 'rgba8' ? 1 : file.getLevels() - first }, (_, step) => {
      const level = new Uint8Array(file.getImageTranscodedSizeInBytes(first + step, 0, 0, TARGETS[format]));
      if (!file.transcodeImage(level, first + step, 0, 0, TARGETS[format], 0, -1, -1)) throw new Error('it is damaged');
      return level;
    });
    return { format, width, height, levels };
  } finally {
    file.delete();
  }
}
