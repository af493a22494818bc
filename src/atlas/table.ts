import type { Rect } from '../math/rect.ts';

export interface AtlasPage {
  /** The name of the image, relative to the metadata. */
  file: string;
  width: number;
  height: number;
}

export interface AtlasSprite {
  name: string;
  /** The width of the whole sprite, before trimming. */
  width: number;
  /** The height of the whole sprite, before trimming. */
  height: number;
  /** The part of the sprite that the page holds. The rest is transparent. */
  content: Rect;
  /** An index into the pages. */
  page: number;
  /** Where the content lies on its page, without any extrusion. If it is rotated, its width and height are swapped. */
  bounds: Rect;
  /** Whether it lies a quarter turn clockwise; counterclockwise in libGDX's format. */
  rotated: boolean;
}

/** Where everything is in an atlas: what each metadata format says in its own way. */
export interface AtlasTable {
  pages: AtlasPage[];
  /** In the order of their names, with numbers by value. */
  sprites: AtlasSprite[];
  /** The names of each animation's frames, in playing order. */
  animations: Map<string, string[]>;
  /** Pixels of the page to one pixel of layout. */
  scale: number;
  /** Whether the colours of the pages are multiplied by alpha. */
  premultiplied: boolean;
}

export function isTrimmed({ width, height, content }: AtlasSprite): boolean {
  return content.width !== width || content.height !== height;
}

/** The stem of a page's files. The first page has no number, so that the name to load stays as an atlas grows. */
export function pageStem(name: string, page: number, scale: number): string {
  return `${name}${page > 0 ? `-${page}` : ''}${scale === 1 ? '' : `@${scale}x`}`;
}
