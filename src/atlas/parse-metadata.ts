import { TerrellaError } from '../io/errors.ts';
import { isObject, type JsonObject } from '../io/json.ts';
import type { Rect } from '../math/rect.ts';
import { parseJsonObject } from './json.ts';
import type { AtlasSprite } from './table.ts';

/** One page, as a metadata file describes it. */
export interface Sheet {
  image: string;
  size?: { width: number; height: number };
  sprites: Omit<AtlasSprite, 'page'>[];
  animations: [name: string, frames: string[]][];
  scale: number;
  premultiplied: boolean;
  /** The metadata files of further pages. */
  links: string[];
}

const MAX_SIDE = 65_536;

/** Reads values out of JSON, and says which one is wrong. */
class Fields {
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  fail(place: string, expected: string): never {
    throw new TerrellaError('invalid-data', `${place} must be ${expected}.`, { file: this.#file });
  }

  object(value: unknown, place: string): JsonObject {
    return isObject(value) ? value : this.fail(place, 'an object');
  }

  text(value: unknown, place: string): string {
    return typeof value === 'string' ? value : this.fail(place, 'a string');
  }

  texts(value: unknown, place: string): string[] {
    return Array.isArray(value) ? value.map((item) => this.text(item, `each of ${place}`)) : this.fail(place, 'a list');
  }

  flag(value: unknown, place: string): boolean {
    return typeof value === 'boolean' || value === undefined ? !!value : this.fail(place, 'true or false');
  }

  pixels(value: unknown, place: string, min: number): number {
    const valid = typeof value === 'number' && Number.isInteger(value) && value >= min && value <= MAX_SIDE;
    return valid ? value : this.fail(place, `a whole number from ${min} to ${MAX_SIDE}`);
  }

  /** TexturePacker writes this number as a string. */
  scale(value: unknown, place: string): number {
    const scale = typeof value === 'string' ? Number(value) : (value ?? 1);
    return typeof scale === 'number' && scale > 0 ? scale : this.fail(place, 'a positive number');
  }

  size(value: unknown, place: string, [width, height] = ['w', 'h']) {
    const box = this.object(value, place);
    return {
      width: this.pixels(box[width], `${place}.${width}`, 1),
      height: this.pixels(box[height], `${place}.${height}`, 1),
    };
  }

  rect(value: unknown, place: string, sides?: [string, string]): Rect {
    const { x, y } = this.object(value, place);
    return {
      x: this.pixels(x, `${place}.x`, 0),
      y: this.pixels(y, `${place}.y`, 0),
      ...this.size(value, place, sides),
    };
  }
}

function readFrame(read: Fields, name: string, value: unknown): Omit<AtlasSprite, 'page'> {
  const place = JSON.stringify(name);
  const entry = read.object(value, place);
  const frame = read.rect(entry.frame, `${place}.frame`);
  const rotated = read.flag(entry.rotated, `${place}.rotated`);
  const trimmed = read.flag(entry.trimmed ?? entry.spriteSourceSize !== undefined, `${place}.trimmed`);
  const { width, height } = trimmed ? read.size(entry.sourceSize, `${place}.sourceSize`) : frame;
  const { x, y } = trimmed ? read.rect(entry.spriteSourceSize, `${place}.spriteSourceSize`) : { x: 0, y: 0 };
  if (x + frame.width > width || y + frame.height > height) {
    read.fail(`${place}.spriteSourceSize`, 'inside its sourceSize');
  }
  const bounds = rotated ? { ...frame, width: frame.height, height: frame.width } : frame;
  return { name, width, height, content: { ...frame, x, y }, bounds, rotated };
}

function readSheet(read: Fields, { frames, animations = {} }: JsonObject, meta: JsonObject): Sheet {
  const entries = Array.isArray(frames)
    ? frames.map((frame, index) => {
        const place = `frames[${index}]`;
        return [read.text(read.object(frame, place).filename, `${place}.filename`), frame] as const;
      })
    : Object.entries(read.object(frames, 'frames'));
  return {
    image: read.text(meta.image, 'the name of the image'),
    size: meta.size === undefined ? undefined : read.size(meta.size, 'size'),
    sprites: entries.map(([name, frame]) => readFrame(read, name, frame)),
    animations: Object.entries(read.object(animations, 'animations')).map(([name, names]) => [
      name,
      read.texts(names, `the frames of ${JSON.stringify(name)}`),
    ]),
    scale: read.scale(meta.scale, 'scale'),
    premultiplied: read.flag(meta.premultipliedAlpha, 'premultipliedAlpha'),
    links: read.texts(meta.related_multi_packs ?? [], 'related_multi_packs'),
  };
}

function readMapLibre(read: Fields, icons: [string, JsonObject][], file: string): Sheet {
  return {
    image: file.replace(/^.*[/\\]/, '').replace(/(\.json)?$/i, '.png'),
    sprites: icons.map(([name, icon]) => {
      const bounds = read.rect(icon, JSON.stringify(name), ['width', 'height']);
      const { width, height } = bounds;
      return { name, width, height, content: { x: 0, y: 0, width, height }, bounds, rotated: false };
    }),
    animations: [],
    scale: read.scale(icons[0][1].pixelRatio, 'pixelRatio'),
    premultiplied: false,
    links: [],
  };
}

/** Reads TexturePacker's JSON hash or array, a Phaser multiatlas or a MapLibre sprite. */
export function parseMetadata(bytes: Uint8Array, file: string): Sheet[] {
  const json = parseJsonObject(bytes, file);
  const read = new Fields(file);
  const entries = Object.entries(json);
  const isIcon = (entry: [string, unknown]): entry is [string, JsonObject] =>
    isObject(entry[1]) && typeof entry[1].width === 'number';
  if (entries.length > 0 && entries.every(isIcon)) return [readMapLibre(read, entries, file)];

  const meta = read.object(json.meta ?? {}, 'meta');
  if (json.frames !== undefined) return [readSheet(read, json, meta)];
  if (!Array.isArray(json.textures) || json.textures.length === 0) {
    throw new TerrellaError('unsupported', 'not a TexturePacker, Phaser or MapLibre atlas.', { file });
  }
  return json.textures.map((value, index) => {
    const texture = read.object(value, `textures[${index}]`);
    return readSheet(read, texture, { ...meta, ...texture });
  });
}
