// What the files beside a raster say of it: world files, .prj and GDAL's .aux.xml.

import { TerrellaError } from '../io/errors.ts';
import { readText } from '../io/file-ref.ts';
import { type FileSet, findSidecar } from '../io/file-set.ts';
import { unescapeMarkup } from '../io/xml-escape.ts';
import { metresPerUnit } from './height-units.ts';
import { parseDecimal } from './parse-decimal.ts';
import { parseProjectionFile } from './projection-file.ts';
import type { Transform } from './raster.ts';
import type { RasterReader } from './reader.ts';

function parseWorldFile(text: string, file: string): Transform {
  const words = text.replaceAll('\x1a', '').trim().split(/\s+/);
  const [across, shearY, shearX, down, x, y] = words.map(parseDecimal);
  if (words.length !== 6 || Number.isNaN(across + shearY + shearX + down + x + y)) {
    throw new TerrellaError('invalid-data', 'a world file holds six numbers, one a line, and nothing else.', { file });
  }
  // A world file gives the centre of the first pixel.
  return [x - (across + shearX) / 2, across, shearX, y - (shearY + down) / 2, shearY, down];
}

/** What GDAL keeps beside a file that it could not change. */
function parseAuxiliary(xml: string, warn: (message: string) => void): Partial<RasterReader> {
  const element = (name: string) => {
    const text = new RegExp(`<${name}(?:\\s[^<>]*)?>([^<]+)<`).exec(xml)?.[1];
    return text && unescapeMarkup(text);
  };
  const [noData, scale, offset] = ['NoDataValue', 'Scale', 'Offset']
    .map(element)
    .map((text) => (text === undefined ? undefined : Number(text)));
  const [system, unit] = [element('SRS'), element('UnitType')];
  const numbers = element('GeoTransform')?.split(',').map(Number);
  const { crs, metresPerUnit: verticalUnit, isDepth } = system ? parseProjectionFile(system, warn) : { crs: undefined };
  const transform = numbers?.length === 6 ? (numbers as unknown as Transform) : undefined;
  return {
    crs,
    transform,
    noData,
    scale,
    offset,
    isDepth,
    metresPerUnit: unit ? metresPerUnit(unit, warn) : verticalUnit,
  };
}

export async function readAuxiliary(set: FileSet, warn: (message: string) => void): Promise<Partial<RasterReader>> {
  const file = findSidecar(set, /\.aux\.xml$/i);
  return file ? parseAuxiliary(await readText(file), warn) : {};
}

const defined = (values: object) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));

/** Completes a reader with what its sidecars say. As in GDAL, .aux.xml overrides the file and the others fill in. */
export async function withSidecars(
  reader: RasterReader,
  auxiliary: Partial<RasterReader>,
  set: FileSet,
  warn: (message: string) => void,
): Promise<RasterReader> {
  const [worldFile, projectionFile] = [/(w|\.wld)$/i, /\.prj$/i].map((ending) => findSidecar(set, ending));
  return {
    ...(projectionFile && parseProjectionFile(await readText(projectionFile), warn)),
    ...(worldFile && !reader.transform && { transform: parseWorldFile(await readText(worldFile), worldFile.name) }),
    ...defined(reader),
    ...(auxiliary.crs && { crsName: undefined }),
    ...defined(auxiliary),
  } as RasterReader;
}
