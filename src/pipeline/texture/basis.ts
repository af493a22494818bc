import type { RgbaImage } from '../../atlas/image.ts';
import { lazily } from '../../io/concurrency.ts';
import { TerrellaError } from '../../io/errors.ts';

/** Objects in WebAssembly memory, which no garbage collector sees. */
interface Handle {
  delete(): void;
}

/** The parts of Basis Universal that we call. The package's own types leave out the transcoder. */
interface Basis {
  BasisEncoder: new () => BasisEncoder;
  KTX2File: new (
    bytes: Uint8Array,
  ) => Handle & {
    startTranscoding(): number;
    getImageTranscodedSizeInBytes(level: 0, layer: 0, face: 0, format: number): number;
    transcodeImageWithFlags(
      target: Uint8Array,
      ...at: [level: 0, layer: 0, face: 0, format: number, flags: number, channel0: -1, channel1: -1]
    ): number;
  };
  BasisFile: new (
    bytes: Uint8Array,
  ) => Handle & {
    getFileDesc(): Record<
      'numEndpoints' | 'numSelectors' | `${'endpointPalette' | 'selectorPalette' | 'tables'}${'Ofs' | 'Len'}`,
      number
    >;
    getImageLevelDesc(image: number, level: 0): Record<`${'rgb' | 'alpha'}File${'Ofs' | 'Len'}`, number>;
  };
}

interface BasisEncoder extends Handle {
  setStatusOutput(on: boolean): void;
  setSliceSourceImage(slice: number, pixels: Uint8Array, width: number, height: number, rawPixels: 0): boolean;
  setCreateKTX2File(on: boolean): void;
  setUASTC(on: boolean): void;
  setPackUASTCFlags(level: number): void;
  setKTX2UASTCSupercompression(on: boolean): void;
  setQualityLevel(level: number): void;
  setPerceptual(on: boolean): void;
  setForceAlpha(on: boolean): void;
  encode(target: Uint8Array): number;
}

/** Three megabytes of WebAssembly, compiled on first use. */
export const loadBasis = /* @__PURE__ */ lazily<Basis>(async () => {
  const { NodeBasisEncoder } = await import('ktx2-encoder');
  return new NodeBasisEncoder().init() as Promise<never>;
});

export function using<Owned extends Handle, Result>(handle: Owned, use: (handle: Owned) => Result): Result {
  try {
    return use(handle);
  } finally {
    handle.delete();
  }
}

export function basisFailure({ width, height }: RgbaImage): TerrellaError {
  const message = `The texture compressor could not process ${width}×${height} pixels. Lower the page size.`;
  return new TerrellaError('limit-exceeded', message);
}

/** Runs the encoder once over some images, and gives the file that it makes. */
export async function runEncoder(images: RgbaImage[], configure: (encoder: BasisEncoder) => void): Promise<Uint8Array> {
  const basis = await loadBasis();
  return using(new basis.BasisEncoder(), (encoder) => {
    encoder.setStatusOutput(false);
    configure(encoder);
    let blocks = 0;
    for (const [slice, { width, height, data }] of images.entries()) {
      encoder.setSliceSourceImage(slice, data, width, height, 0);
      blocks += Math.ceil(width / 4) * Math.ceil(height / 4);
    }
    // No format takes more than 16 bytes a block. The rest is for headers and codebooks.
    const file = new Uint8Array(20 * blocks + 65_536);
    const length = encoder.encode(file);
    if (length === 0) throw basisFailure(images[0]);
    return file.subarray(0, length);
  });
}
