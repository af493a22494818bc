import { readExactly, truncated } from '../../../io/byte-source.ts';
import { messageOf, TerrellaError } from '../../../io/errors.ts';
import type { LoadOptions } from '../../../io/load-cache.ts';
import { clamp } from '../../../math/scalar.ts';
import { rowsPerChunk } from '../../reader.ts';
import { isSampleType, type Samples, type SampleType, toSamples } from '../samples.ts';
import { COMPRESSION, type Decompress, decompressorFor, PREDICTED } from './decompress.ts';
import { type Directory, TAG } from './directories.ts';
import { addUpRows, fromHalfFloat, gatherFloatBytes, gatherFloats, unpackBits } from './unpack-samples.ts';

const MAX_CHUNK_SAMPLES = 2 ** 28;
const MAX_SIDE = 2 ** 24;
/** A larger image is sampled for distant views, and thin strips make the better sample. */
const MAX_JOINED_PIXELS = 2 ** 26;

/** About the size of a compressed tile, so still worth a request. */
const SLICE_BYTES = 2 ** 17;

/** One band of a chunk: the value of pixel `i` is `samples[offset + i * stride]`. */
export interface Band {
  samples: Samples;
  offset: number;
  stride: number;
}

/** The samples of one image in a TIFF file, whether in strips or tiles, with its bands together or apart. */
export class TiffImage {
  readonly width: number;
  readonly height: number;
  readonly chunkWidth: number;
  readonly chunkHeight: number;
  readonly bandCount: number;
  readonly bits: number;
  readonly type: SampleType;
  readonly #isHalfFloat: boolean;
  readonly #stride: number;
  readonly #rowBytes: number;
  readonly #storedHeight: number;
  readonly #isOneRawStrip: boolean;
  readonly #offsets: ArrayLike<number>;
  readonly #byteCounts: ArrayLike<number>;
  readonly #decompress: Decompress;

  /** With `slicesTiles`, a large uncompressed tile makes several chunks, so that only the rows in need are read. */
  constructor(
    readonly directory: Directory,
    slicesTiles = false,
  ) {
    const file = directory.source.name;
    const isTiled = directory.values.has(TAG.tileWidth);
    const compression = directory.number(TAG.compression, COMPRESSION.none);
    this.width = directory.number(TAG.width, 0);
    this.height = directory.number(TAG.height, 0);
    this.bandCount = directory.number(TAG.samplesPerPixel, 1);
    this.bits = directory.number(TAG.bitsPerSample, 1);
    this.chunkWidth = isTiled ? directory.number(TAG.tileWidth, 0) : this.width;
    const storedHeight = isTiled
      ? directory.number(TAG.tileHeight, 0)
      : Math.min(directory.number(TAG.rowsPerStrip, 0) || this.height, this.height);
    // libtiff takes either pair of tags for the other, and once wrote tiles under those for strips.
    const hasTileTags = directory.values.has(TAG.tileOffsets);
    this.#offsets = directory.numbers(hasTileTags ? TAG.tileOffsets : TAG.stripOffsets);
    this.#byteCounts = directory.numbers(hasTileTags ? TAG.tileByteCounts : TAG.stripByteCounts);
    this.#stride = directory.number(TAG.planar, 1) === 2 ? 1 : this.bandCount;
    this.#rowBytes = Math.ceil((this.chunkWidth * this.#stride * this.bits) / 8);
    // Uncompressed strips that follow one another are as good as one, which can be read from any row.
    this.#isOneRawStrip =
      !isTiled &&
      compression === COMPRESSION.none &&
      (storedHeight === this.height || this.#liesEndToEnd(storedHeight));
    this.#storedHeight = this.#isOneRawStrip ? this.height : storedHeight;
    this.chunkHeight = this.#isOneRawStrip ? Math.min(this.height, rowsPerChunk(this.width)) : this.#storedHeight;
    if (slicesTiles && isTiled && compression === COMPRESSION.none) {
      while (this.chunkHeight % 2 === 0 && this.chunkHeight * this.#rowBytes >= 2 * SLICE_BYTES) this.chunkHeight /= 2;
    }

    if (Math.max(this.width, this.height) > MAX_SIDE)
      throw new TerrellaError('limit-exceeded', `it may have ${MAX_SIDE} pixels a side.`, { file });
    const sides = [this.width, this.height, this.chunkWidth, this.chunkHeight, this.bandCount];
    const chunkCount = this.#indexOf(0, 0, this.bandCount / this.#stride);
    if (
      !sides.every((side) => Number.isInteger(side) && side > 0 && side <= MAX_SIDE) ||
      Math.min(this.#offsets.length, this.#byteCounts.length) < chunkCount
    ) {
      throw new TerrellaError(
        'invalid-data',
        'the file is damaged: its size and its list of tiles or strips do not agree.',
        { file },
      );
    }
    if (this.chunkWidth * this.chunkHeight * Math.max(4, this.#stride) > MAX_CHUNK_SAMPLES) {
      const message = `it is stored in pieces of ${this.chunkWidth} × ${this.chunkHeight}, too large to read. Convert it with gdal_translate -of COG.`;
      throw new TerrellaError('limit-exceeded', message, { file });
    }
    let end = 0;
    for (let index = 0; index < (this.#isOneRawStrip ? this.#offsets.length : chunkCount); index++)
      end = Math.max(end, this.#offsets[index] + this.#byteCounts[index]);
    if (end > directory.source.size) throw truncated(directory.source, end);

    const family = ['', 'uint', 'int', 'float', 'uint'][directory.number(TAG.sampleFormat, 1)];
    const isPacked = family === 'uint' && this.bits > 0 && this.bits < 16 && this.bits !== 8;
    this.#isHalfFloat = family === 'float' && this.bits === 16;
    const type = this.#isHalfFloat ? 'uint16' : `${family}${isPacked ? (this.bits < 8 ? 8 : 16) : this.bits}`;
    const shape = { width: this.chunkWidth, height: this.chunkHeight, samples: this.#stride };
    const decompress = decompressorFor(directory, shape);
    if (
      !isSampleType(type) ||
      !decompress ||
      directory.number(TAG.fillOrder, 1) !== 1 ||
      Array.from(directory.numbers(TAG.bitsPerSample)).some((bits) => bits !== this.bits)
    ) {
      const what = decompress ? `${this.bits}-bit samples of this kind are` : `compression method ${compression} is`;
      throw new TerrellaError(
        'unsupported',
        `${what} not supported. Convert it with gdal_translate -co COMPRESS=DEFLATE.`,
        { file },
      );
    }
    this.type = type;
    this.#decompress = decompress;
  }

  isEmpty(column: number, row: number): boolean {
    return this.#byteCounts[this.#indexOf(column, row, 0)] === 0;
  }

  async readBands(column: number, row: number, bands: readonly number[], options: LoadOptions): Promise<Band[]> {
    if (this.#stride === 1) {
      return Promise.all(
        bands.map(async (band) => ({
          samples: await this.#readPlane(column, row, band, options),
          offset: 0,
          stride: 1,
        })),
      );
    }
    const samples = await this.#readPlane(column, row, 0, options);
    return bands.map((offset) => ({ samples, offset, stride: this.#stride }));
  }

  rowsIn(row: number): number {
    return Math.min(this.chunkHeight, this.height - row * this.chunkHeight);
  }

  #liesEndToEnd(rowsPerStrip: number): boolean {
    const strips = Math.ceil(this.height / rowsPerStrip);
    if (this.#stride !== this.bandCount || this.#offsets.length !== strips) return false;
    if (this.width * this.height > MAX_JOINED_PIXELS) return false;
    for (let strip = 0; strip < strips; strip++) {
      const isInLine = this.#offsets[strip] === this.#offsets[0] + strip * rowsPerStrip * this.#rowBytes;
      if (!isInLine || this.#byteCounts[strip] === 0) return false;
    }
    return true;
  }

  #indexOf(column: number, row: number, plane: number): number {
    const storedRow = Math.floor((row * this.chunkHeight) / this.#storedHeight);
    return (
      (plane * Math.ceil(this.height / this.#storedHeight) + storedRow) * Math.ceil(this.width / this.chunkWidth) +
      column
    );
  }

  async #readPlane(column: number, row: number, plane: number, options: LoadOptions): Promise<Samples> {
    const { source } = this.directory;
    const index = this.#indexOf(column, row, plane);
    const needed = this.rowsIn(row) * this.#rowBytes;
    if (this.#byteCounts[index] === 0) return this.#toSamples(new Uint8Array(needed));
    const skipped = ((row * this.chunkHeight) % this.#storedHeight) * this.#rowBytes;
    const isSlice = this.chunkHeight < this.#storedHeight;
    const length = this.#isOneRawStrip
      ? needed
      : clamp(this.#byteCounts[index] - skipped, 0, isSlice ? needed : Infinity);
    const stored = await readExactly(source, this.#offsets[index] + skipped, length, options);
    try {
      const bytes = await this.#decompress(stored, this.chunkHeight * this.#rowBytes);
      if (bytes.length < needed) throw new Error('too few bytes');
      const isOwn = bytes.buffer !== stored.buffer || !!source.givesCopies;
      const samples = this.#toSamples(bytes.subarray(0, needed), isOwn);
      return this.#isHalfFloat ? Float32Array.from(samples, fromHalfFloat) : samples;
    } catch (cause) {
      const message = `the file is damaged at pixel ${column * this.chunkWidth}, ${row * this.chunkHeight} (${messageOf(cause)}).`;
      throw new TerrellaError('invalid-data', message, { file: source.name, cause });
    }
  }

  #toSamples(bytes: Uint8Array, isOwn = true): Samples {
    const rowSamples = this.chunkWidth * this.#stride;
    if (this.bits % 8 !== 0) return unpackBits(bytes, this.bits, this.#rowBytes, rowSamples);
    const compression = this.directory.number(TAG.compression, COMPRESSION.none);
    const predictor = PREDICTED.includes(compression) ? this.directory.number(TAG.predictor, 1) : 1;
    if (predictor === 3 && this.type === 'float32' && this.#stride === 1) return gatherFloats(bytes, this.chunkWidth);
    if (predictor === 3)
      return toSamples(gatherFloatBytes(bytes, this.#rowBytes, this.#stride, this.bits / 8), this.type, false);

    const samples = toSamples(bytes, this.type, this.directory.littleEndian || compression === COMPRESSION.lerc, isOwn);
    if (predictor === 2) {
      // The differences are between bit patterns, even where those are floats.
      const integers =
        this.type === 'float32'
          ? new Uint32Array(samples.buffer)
          : this.type === 'float64'
            ? new BigUint64Array(samples.buffer)
            : samples;
      addUpRows(integers as Samples, rowSamples, this.#stride);
    }
    return samples;
  }
}
