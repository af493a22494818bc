// What each material would put into an atlas.

import { type Material, Primitive } from '@gltf-transform/core';
import type { Size } from '../../../math/rect.ts';
import { uvMatrixOf } from '../../../model/gltf/uv-matrix.ts';
import type { UvMatrix } from '../../../model/model-data.ts';
import { groupBy, unique } from '../../collections.ts';
import { asFloats, type Column, geometryOf, hasShape } from '../geometry.ts';
import { atlasLimit, BYTES_PER_DRAW_CALL } from '../options.ts';
import { isMipmapped, isNormalMap, isPixelated, type Slot, slotsOf, transformOf, uvSetOf } from '../slots.ts';
import { pictureOf, usersOf, type WorkingModel } from '../working-model.ts';
import { isAtlas } from './mark.ts';

/** Slots that are read at the same coordinates, and the part of the endless plane of their textures that is read. */
export interface View {
  slots: Slot[];
  uvSet: number;
  matrix: UvMatrix;
  /** Pixels to a unit of the coordinates, across and down. */
  resolution: Size;
  low: [u: number, v: number];
  high: [u: number, v: number];
}

export interface Tile {
  material: Material;
  primitives: Primitive[];
  /** Each is painted into the same place, on the pages of its slots. Without any, the tile is one flat colour. */
  views: View[];
  /** Slots that go on using their own textures. */
  kept: Slot[];
  /** Whether tangents are derived from the coordinates, which must then be scaled alike across and down. */
  isIsotropic: boolean;
}

/** Four bytes, and a third more for mipmaps. */
export const BYTES_PER_PIXEL = 16 / 3;
/** All that a glTF renderer is bound to offer. */
const UV_SETS = 2;

export function transformUvs(column: Column, [a, b, c, d, e, f]: UvMatrix): Float32Array {
  const { values } = asFloats(column);
  const result = new Float32Array(values.length);
  for (let at = 0; at < values.length; at += 2) {
    result[at] = a * values[at] + c * values[at + 1] + e;
    result[at + 1] = b * values[at] + d * values[at + 1] + f;
  }
  return result;
}

function rangeOf(primitives: Primitive[], uvSet: number, matrix: UvMatrix): Pick<View, 'low' | 'high'> {
  const low: View['low'] = [Infinity, Infinity];
  const high: View['high'] = [-Infinity, -Infinity];
  for (const primitive of primitives) {
    const uvs = transformUvs(geometryOf(primitive).attributes.get(`TEXCOORD_${uvSet}`) as Column, matrix);
    for (let at = 0; at < uvs.length; at++) {
      low[at % 2] = Math.min(low[at % 2], uvs[at]);
      high[at % 2] = Math.max(high[at % 2], uvs[at]);
    }
  }
  return { low, high };
}

function viewOf(model: WorkingModel, slots: Slot[], primitives: Primitive[], isIsotropic: boolean): View {
  const pictures = slots.map(({ texture }) => pictureOf(model, texture));
  const [width, height] = (['width', 'height'] as const).map((side) => Math.max(...pictures.map((each) => each[side])));
  const longer = Math.max(width, height);
  const resolution = isIsotropic ? { width: longer, height: longer } : { width, height };
  const [uvSet, matrix] = [uvSetOf(slots[0]), uvMatrixOf(transformOf(slots[0]))];
  return { slots, uvSet, matrix, resolution, ...rangeOf(primitives, uvSet, matrix) };
}

export function pixelsRead({ low, high, resolution }: View): Size {
  return { width: (high[0] - low[0]) * resolution.width, height: (high[1] - low[1]) * resolution.height };
}

/** Repeats are painted out and a shared texture is painted for each user, as long as a draw call is worth that. */
function isAffordable(model: WorkingModel, view: View): boolean {
  const { width, height } = pixelsRead(view);
  const share = ({ texture }: Slot) => {
    const picture = pictureOf(model, texture);
    return (picture.width * picture.height) / usersOf(texture).length;
  };
  const extra = width * height - Math.max(...view.slots.map(share));
  const longest = Math.max(width, height);
  // Far from the origin, coordinates are too coarse to say where in the texture they are. They may also be NaN.
  const isSound = [...view.low, ...view.high].every((value) => Math.abs(value) < 2 ** 16);
  return isSound && longest <= atlasLimit(model.options) / 4 + 1 && extra * BYTES_PER_PIXEL <= BYTES_PER_DRAW_CALL;
}

/** Pixel art stays sharp only if it is enlarged by a whole number. */
function keepsItsPixels(model: WorkingModel, { slots, resolution }: View): boolean {
  return slots.filter(isPixelated).every(({ texture }) => {
    const { width, height } = pictureOf(model, texture);
    return resolution.width % width === 0 && resolution.height % height === 0;
  });
}

export const filterKeyOf = (slot: Slot): string => [isPixelated(slot), isMipmapped(slot)].join();

function canBeRemapped(user: unknown, slots: Slot[]): user is Primitive {
  if (!(user instanceof Primitive) || !hasShape(user) || user.listExtensions().length > 0) return false;
  const morphed = user.listTargets().flatMap((target) => target.listSemantics());
  return (
    !morphed.some((name) => name.startsWith('TEXCOORD_')) &&
    slots.every((slot) => user.getAttribute(`TEXCOORD_${uvSetOf(slot)}`))
  );
}

/** The sets of coordinates that a tile's primitives will have: one for each view, then those that kept slots read. */
export function keptSetsOf({ views, kept }: Pick<Tile, 'views' | 'kept'>): { first: number; sources: number[] } {
  return { first: Math.max(views.length, 1), sources: unique(kept.map(uvSetOf)) };
}

export function tileOf(model: WorkingModel, material: Material): Tile | undefined {
  const [slots, primitives] = [slotsOf(material), usersOf(material)];
  if (primitives.length === 0 || !primitives.every((user) => canBeRemapped(user, slots))) return undefined;
  if (slots.some(({ texture }) => isAtlas(texture))) return undefined;
  // Its highlights follow the coordinates themselves.
  if (material.getExtension('KHR_materials_anisotropy')) return undefined;

  const lacksTangents = primitives.some((primitive) => !primitive.getAttribute('TANGENT'));
  const isIsotropic = lacksTangents && slots.some(isNormalMap);
  const views: View[] = [];
  for (const together of groupBy(slots, (slot) =>
    [uvSetOf(slot), uvMatrixOf(transformOf(slot)), filterKeyOf(slot)].join(),
  )) {
    const view = viewOf(model, together, primitives, lacksTangents && together.some(isNormalMap));
    // A light map that many materials share is an atlas already.
    const isShared = together.some(({ texture }) => usersOf(texture).length > 1);
    const joins = views.length === 0 || (!isShared && filterKeyOf(together[0]) === filterKeyOf(views[0].slots[0]));
    if (joins && isAffordable(model, view) && keepsItsPixels(model, view)) views.push(view);
  }
  const kept = slots.filter((slot) => !views.some((view) => view.slots.includes(slot)));
  const { first, sources } = keptSetsOf({ views, kept });
  return first + sources.length <= UV_SETS ? { material, primitives, views, kept, isIsotropic } : undefined;
}
