import { createDefaultContainer, type KTX2Container, write } from 'ktx-parse';
import type { TextureCompression } from './types.ts';

/** A pixel format as the Khronos Data Format specification describes it. */
interface Description {
  /** The Vulkan format for linear values, then for sRGB. The universal formats have none. */
  vulkan: [linear: number, srgb: number];
  colorModel: number;
  /** The parts of a block or a pixel, which are all of one size, by the model's numbers for its channels. */
  channels: number[];
  bitsPerChannel: number;
}

const ALPHA = 15;
const LINEAR_CHANNEL = 0x10;

function describe(compression: TextureCompression, channelCount: number): Description {
  const alpha = channelCount === 4;
  const blocks = (linear: number, srgb: number, colorModel: number, channels: number[], bitsPerChannel: number) =>
    ({ vulkan: [linear, srgb], colorModel, channels, bitsPerChannel }) satisfies Description;
  switch (compression) {
    case 'none':
      if (channelCount === 1) return blocks(9, 15, 1, [0], 8);
      return alpha ? blocks(37, 43, 1, [0, 1, 2, ALPHA], 8) : blocks(23, 29, 1, [0, 1, 2], 8);
    case 'bc1':
      return blocks(131, 132, 128, [0], 64);
    case 'bc3':
      return blocks(137, 138, 130, [ALPHA, 0], 64);
    case 'bc7':
      return blocks(145, 146, 134, [0], 128);
    case 'etc2':
      return alpha ? blocks(151, 152, 161, [ALPHA, 2], 64) : blocks(147, 148, 161, [2], 64);
    case 'astc':
      return blocks(157, 158, 162, [0], 128);
    case 'pvrtc1':
      return blocks(1000054001, 1000054005, 164, [0], 64);
    case 'etc1s':
      return blocks(0, 0, 163, alpha ? [0, ALPHA] : [0], 64);
    case 'uastc':
      return blocks(0, 0, 166, [alpha ? 3 : 0], 128);
  }
}

export interface Ktx2Contents {
  width: number;
  height: number;
  compression: TextureCompression;
  channels: number;
  colorSpace?: 'srgb' | 'linear';
  premultiplied?: boolean;
  /** From the largest to the smallest. */
  levels: Uint8Array[];
  /** Set if the levels have been through Zstandard: their sizes before. */
  inflatedSizes?: number[];
  /** What the levels of ETC1S share. */
  codebooks?: KTX2Container['globalData'];
}

export function writeKtx2(contents: Ktx2Contents): Uint8Array {
  const { compression, levels, inflatedSizes, codebooks = null } = contents;
  const { vulkan, colorModel, channels, bitsPerChannel } = describe(compression, contents.channels);
  const srgb = contents.colorSpace === 'srgb';
  const blockSide = compression === 'none' ? 0 : 3;
  const channelBytes = bitsPerChannel / 8;
  // ETC1S keeps its alpha in a plane of its own.
  const planes = codebooks ? channels.map(() => channelBytes) : [channels.length * channelBytes];

  const container = createDefaultContainer();
  Object.assign(container.dataFormatDescriptor[0], {
    colorModel,
    // BT.709, but glTF wants none named in a universal texture that holds no colours.
    colorPrimaries: srgb || vulkan[0] !== 0 ? 1 : 0,
    transferFunction: srgb ? 2 : 1,
    flags: contents.premultiplied && contents.channels === 4 ? 1 : 0,
    texelBlockDimension: [blockSide, blockSide, 0, 0],
    bytesPlane: Array.from({ length: 8 }, (_, plane) => planes[plane] ?? 0),
    samples: channels.map((channel, index) => ({
      bitOffset: index * bitsPerChannel,
      bitLength: bitsPerChannel - 1,
      channelType: channel === ALPHA && srgb && !codebooks ? ALPHA | LINEAR_CHANNEL : channel,
      samplePosition: [0, 0, 0, 0],
      sampleLower: 0,
      sampleUpper: compression === 'none' ? 0xff : 0xffffffff,
    })),
  });
  const swizzle = compression === 'none' && contents.channels === 1 ? { KTXswizzle: 'rrr1' } : undefined;
  return write(
    {
      ...container,
      vkFormat: vulkan[srgb ? 1 : 0] as KTX2Container['vkFormat'],
      pixelWidth: contents.width,
      pixelHeight: contents.height,
      levelCount: levels.length,
      supercompressionScheme: codebooks ? 1 : inflatedSizes ? 2 : 0,
      levels: levels.map((level, index) => ({
        levelData: level as Uint8Array<ArrayBuffer>,
        uncompressedByteLength: codebooks ? 0 : (inflatedSizes?.[index] ?? level.length),
      })),
      globalData: codebooks,
      keyValue: { ...swizzle, KTXwriter: 'Terrella' },
    },
    { keepWriter: true },
  );
}
