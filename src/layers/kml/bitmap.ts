import { TerrellaError } from '../../io/errors.ts';

/** With its colours as they are stored, like all other imagery. */
export async function bitmapOf(blob: Blob, file: string): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(blob, { colorSpaceConversion: 'none' });
  } catch (cause) {
    const isTiff = /^(II[*+]\0|MM\0[*+])/.test(await blob.slice(0, 4).text());
    const message = isTiff
      ? 'it is a TIFF, which this browser cannot read. Save it as PNG or JPEG.'
      : 'it is damaged, or not a picture that a browser can read.';
    throw new TerrellaError(isTiff ? 'unsupported' : 'invalid-data', message, { file, cause });
  }
}
