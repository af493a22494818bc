import { extrudeImage } from '../../atlas/extrude.ts';
import { metadataFormats } from '../../atlas/formats/metadata-formats.ts';
import { cropImage, rotateImage } from '../../atlas/image.ts';
import { premultiplyAlpha } from '../../atlas/premultiply.ts';
import { mapConcurrently } from '../../io/concurrency.ts';
import type { Recipe } from './definition.ts';
import type { Cell, PageLayout } from './layout.ts';
import { DECODES_AT_ONCE } from './sprites.ts';
import { bleedAlpha } from './stages/bleed.ts';
import type { Placement } from './stages/compose.ts';

/** All that decides how a sprite is drawn into its cell. */
export function drawingStyle({ format, extrudeMode, bleed, premultiply, padding }: Recipe) {
  // Filtering reaches into the padding, so each sprite's colours bleed into its half of it.
  return { turn: metadataFormats[format].turn, extrudeMode, premultiply, bleed, margin: bleed ? padding >> 1 : 0 };
}

async function drawCell({ sprites, rotated, bounds, outer }: Cell, style: ReturnType<typeof drawingStyle>) {
  let image = await sprites[0].takePixels();
  if (rotated && style.turn) image = rotateImage(image, style.turn);
  if (outer.width > bounds.width) {
    const [left, top] = [bounds.x - outer.x, bounds.y - outer.y];
    const border = { left, top, right: outer.width - bounds.width - left, bottom: outer.height - bounds.height - top };
    const mode = style.extrudeMode === 'wrap' ? 'repeat' : 'clamp';
    image = extrudeImage(image, border, [mode, mode]);
  }
  if (style.bleed) {
    const { margin } = style;
    image = cropImage(image, {
      x: -margin,
      y: -margin,
      width: outer.width + 2 * margin,
      height: outer.height + 2 * margin,
    });
    bleedAlpha(image);
  }
  if (style.premultiply) premultiplyAlpha(image);
  return image;
}

/** The finished picture of each cell of a page, and where it goes. */
export function drawCells({ cells }: PageLayout, recipe: Recipe): Promise<Placement[]> {
  const style = drawingStyle(recipe);
  return mapConcurrently(cells, DECODES_AT_ONCE, async (cell) => {
    return { image: await drawCell(cell, style), x: cell.outer.x - style.margin, y: cell.outer.y - style.margin };
  });
}
