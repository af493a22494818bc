import type { Size } from '../../math/rect.ts';

export interface PackOptions {
  /** The widest that a page may be. What does not fit goes to further pages. No limit by default. */
  maxWidth?: number;
  /** The tallest that a page may be. No limit by default. */
  maxHeight?: number;
  /** The narrowest that a page may be. */
  minWidth?: number;
  /** The lowest that a page may be. */
  minHeight?: number;
  /** Makes each side of a page a power of two. */
  powerOfTwo?: boolean;
  /** Makes each page as wide as it is tall. */
  square?: boolean;
  /** Makes each side of a page a multiple of this: one number, or one for each side. */
  multipleOf?: number | Size;
  /** Puts every rectangle at an `x` and a `y` that are multiples of this. */
  align?: number;
  /** The least gap between two rectangles. None is left along the edges of a page. */
  padding?: number;
  /** Lets a rectangle lie on its side. */
  rotate?: boolean;
  /** `dense`, the default, searches for the smallest pages. `rows` runs left to right, then top to bottom. */
  layout?: 'dense' | 'rows';
  /**
   * Places the rectangles one by one in this order, largest first; `none` is the input order. By default `rows` keeps
   * the input order, and `dense` takes whichever rectangle suits each gap, which packs best.
   */
  sort?: 'max-side' | 'width' | 'height' | 'area' | 'none';
  /** Scales the number of steps that the search may take, from 0 (the first layout found) to 100. The default is 1. */
  effort?: number;
}

export interface PackedRect {
  /** An index into `pages`. */
  page: number;
  /** The left edge. */
  x: number;
  /** The top edge. */
  y: number;
  /** If so, the rectangle is `height` wide and `width` tall on its page. */
  rotated: boolean;
}

export interface PackResult {
  pages: Size[];
  /** In input order. */
  rects: PackedRect[];
}
