import type { MetadataFormat } from '../../atlas/formats/format.ts';
import { metadataFormats } from '../../atlas/formats/metadata-formats.ts';
import { TerrellaError } from '../../io/errors.ts';
import { isObject } from '../../io/json.ts';
import { resolveTextureOptions } from '../texture/settings.ts';
import type { TextureOptions } from '../texture/types.ts';
import type { AtlasDefinition, AtlasSettings } from './options.ts';
import { expectation, isValid, SETTINGS } from './settings.ts';

/** In the order that a project file lists them. */
export const DEFINITION_KEYS = ['name', 'inputs', 'exclude', 'output', ...Object.keys(SETTINGS)];

/** A name goes into file names, URLs and unescaped text formats. */
const NAME = /^[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_ -]{0,98}[\p{L}\p{M}\p{N}_])?$/u;

function refuse(message: string): never {
  throw new TerrellaError('invalid-argument', message);
}

function isPath(value: unknown): boolean {
  return typeof value === 'string' && value !== '' && !value.includes('\0');
}

function checkKey(key: string): void {
  if (DEFINITION_KEYS.includes(key)) return;
  const loosely = (text: string) => text.toLowerCase().replace(/[^a-z]|s$/g, '');
  const meant = DEFINITION_KEYS.find((known) => loosely(known) === loosely(key));
  const hint = meant ? `Did you mean "${meant}"?` : `The settings are ${DEFINITION_KEYS.join(', ')}.`;
  refuse(`${JSON.stringify(key)} is not a setting. ${hint}`);
}

/** Holds a value from a file, a page or an untyped caller to the type. */
export function checkDefinition(value: unknown): asserts value is AtlasDefinition {
  if (!isObject(value)) refuse('An atlas must be an object with inputs and an output.');
  Object.keys(value).forEach(checkKey);
  const { name = 'atlas', inputs, exclude = [], output } = value;
  if (typeof name !== 'string' || !NAME.test(name)) {
    refuse(`The name must be up to 100 letters, digits, spaces, "-" and "_", not ${JSON.stringify(name)}.`);
  }
  for (const [key, paths] of Object.entries({ inputs, exclude })) {
    if (!Array.isArray(paths) || !paths.every(isPath)) refuse(`${key} must be a list of paths.`);
  }
  if (!isPath(output)) refuse('output must be the path of a folder.');
  for (const [key, type] of Object.entries(SETTINGS)) {
    if (value[key] === undefined || isValid(type, value[key])) continue;
    refuse(`${key} must be ${expectation(type)}, not ${JSON.stringify(value[key])}.`);
  }
}

type Optional = 'quality' | 'minSize' | 'maxSpriteSize' | 'sort';

/** Settings with their defaults filled in, and with what the chosen formats demand. */
export type Recipe = Required<Omit<AtlasSettings, Optional>> & Pick<AtlasSettings, Optional>;

export function textureOptions(settings: AtlasSettings): TextureOptions {
  const { imageFormat, compression, channels, mipmaps, quality, colorSpace, premultiply } = settings;
  return { format: imageFormat, compression, channels, mipmaps, quality, colorSpace, premultiplied: premultiply };
}

function reconcile(given: AtlasSettings, recipe: Recipe, metadata: MetadataFormat, warn: (text: string) => void): void {
  const { format, imageFormat } = recipe;
  if (metadata.imageFormats && !metadata.imageFormats.includes(imageFormat)) {
    refuse(`The ${format} format takes ${metadata.imageFormats.join(', ')} pages, not ${imageFormat}.`);
  }
  if (recipe.bleed && recipe.premultiply) refuse('Choose bleed or premultiply: the second wipes out the first.');
  if (given.rotate && !metadata.turn) warn(`Nothing is rotated: what reads ${format} cannot draw that.`);
  if (given.trim && !metadata.trims) warn(`Nothing is trimmed: what reads ${format} cannot draw that.`);
  if (given.extrudeMode && recipe.extrude + recipe.mipSafe === 0)
    warn('The extrude mode does nothing without extrude.');
  if (given.quality !== undefined && imageFormat === 'png') warn('PNG is lossless, so the quality does nothing.');
}

export function resolveSettings(given: AtlasSettings, warn: (message: string) => void = () => {}): Recipe {
  const { format = 'json-hash', layout = 'dense', sourceScale = 1, mipSafe = 0, extrudeMode = 'edge' } = given;
  const { format: imageFormat, premultiplied, ...texture } = resolveTextureOptions(textureOptions(given));
  const metadata = metadataFormats[format];
  // PVRTC1 exists only in squares whose side is a power of two.
  const pvrtc = texture.compression === 'pvrtc1';
  const recipe: Recipe = {
    format,
    imageFormat,
    ...texture,
    maxSize: given.maxSize ?? 2048,
    minSize: given.minSize,
    maxSpriteSize: given.maxSpriteSize,
    powerOfTwo: pvrtc || (given.powerOfTwo ?? false),
    square: pvrtc || (given.square ?? false),
    multipleOf: given.multipleOf ?? 1,
    padding: given.padding ?? (mipSafe > 0 ? 0 : 2),
    rotate: metadata.turn !== undefined && (given.rotate ?? false),
    layout,
    sort: given.sort ?? (layout === 'rows' ? 'none' : undefined),
    // The packer's full search would slow a large build, to gain a few parts in a thousand.
    effort: given.effort ?? 0.4,
    // Trimming a tile would change the distance at which it repeats.
    trim: metadata.trims && (given.trim ?? extrudeMode !== 'wrap'),
    trimThreshold: given.trimThreshold ?? 0,
    extrude: given.extrude ?? 0,
    extrudeMode,
    mipSafe,
    bleed: given.bleed ?? false,
    premultiply: premultiplied,
    deduplicate: given.deduplicate ?? true,
    scale: given.scale ?? [sourceScale],
    sourceScale,
    filter: given.filter ?? 'smooth',
    animations: given.animations ?? true,
    extensions: given.extensions ?? metadata.keepsExtensions,
  };
  reconcile(given, recipe, metadata, warn);
  return recipe;
}
