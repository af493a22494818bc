import type { Rect } from '../../math/rect.ts';
import { type AtlasSprite, isTrimmed, pageStem } from '../table.ts';
import type { BuiltTable, MetadataFormat, TextFile } from './format.ts';

const PIXEL_FORMATS = { 1: 'L8', 3: 'RGB888', 4: 'RGBA8888' };
const abilities = { trims: true, keepsExtensions: true };

export function jsonFile(stem: string, value: unknown): TextFile {
  return { name: `${stem}.json`, text: `${JSON.stringify(value, null, 2)}\n` };
}

function box({ x, y, width, height }: Rect) {
  return { x, y, w: width, h: height };
}

function frame(sprite: AtlasSprite) {
  const { bounds, content, rotated } = sprite;
  return {
    // This format gives the size that a rotated sprite has when it stands upright.
    frame: box({ ...content, x: bounds.x, y: bounds.y }),
    rotated,
    trimmed: isTrimmed(sprite),
    spriteSourceSize: box(content),
    sourceSize: { w: sprite.width, h: sprite.height },
  };
}

function frameArray(sprites: AtlasSprite[]) {
  return sprites.map((sprite) => ({ filename: sprite.name, ...frame(sprite) }));
}

function frameHash(sprites: AtlasSprite[]) {
  return Object.fromEntries(sprites.map((sprite) => [sprite.name, frame(sprite)]));
}

function describePage(table: BuiltTable, page: number) {
  const { file, width, height } = table.pages[page];
  return {
    sprites: table.sprites.filter((sprite) => sprite.page === page),
    // An animation may run across pages, so all are listed in the one place that a game is sure to load.
    animations: page === 0 && table.animations.size > 0 ? Object.fromEntries(table.animations) : undefined,
    image: { image: file, format: PIXEL_FORMATS[table.channels], size: { w: width, h: height } },
  };
}

function meta(table: BuiltTable) {
  return { app: 'terrella', version: '1.0', premultipliedAlpha: table.premultiplied || undefined };
}

function fileForEachPage(listFrames: (sprites: AtlasSprite[]) => unknown): MetadataFormat {
  return {
    ...abilities,
    turn: 'clockwise',
    write(table) {
      const stems = table.pages.map((_, page) => pageStem(table.name, page, table.scale));
      return stems.map((stem, page) => {
        const { sprites, animations, image } = describePage(table, page);
        const others = stems.filter((other) => other !== stem).map((other) => `${other}.json`);
        const links = others.length > 0 ? { related_multi_packs: others } : {};
        return jsonFile(stem, {
          frames: listFrames(sprites),
          animations,
          meta: { ...meta(table), ...image, scale: String(table.scale), ...links },
        });
      });
    },
  };
}

export const jsonHash = fileForEachPage(frameHash);
export const jsonArray = fileForEachPage(frameArray);

/** Phaser reads the `rotated` flag, but then draws the frame mirrored and stretched, so nothing is rotated for it. */
export const phaser: MetadataFormat = {
  ...abilities,
  write(table) {
    const textures = table.pages.map((_, page) => {
      const { sprites, animations, image } = describePage(table, page);
      return { ...image, scale: table.scale, frames: frameArray(sprites), animations };
    });
    return [jsonFile(pageStem(table.name, 0, table.scale), { textures, meta: meta(table) })];
  },
};
