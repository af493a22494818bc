import type { Material } from '@gltf-transform/core';
import { groupBy, unique } from '../../collections.ts';
import type { Picture } from '../picture.ts';
import { isPixelated } from '../slots.ts';
import { pictureOf, type WorkingModel } from '../working-model.ts';
import { CORE_RULES, largestFactors, ruleOf, type SlotRule } from './factors.ts';
import { packedSlotsOf } from './families.ts';
import { type Cell, type Sheet, windowOf } from './layout.ts';
import { paintPage, type Stroke } from './paint.ts';

/** A slot of the merged material. */
export interface PageSlot {
  name: string;
  rule: SlotRule;
  factors: number[];
}

export interface Page {
  slots: PageSlot[];
  picture: Picture;
}

/** A slot needs a page if some tile has a texture for it, or if their factors differ. */
function slotsNeeded({ cells }: Sheet): PageSlot[] {
  const materials = cells.map(({ tile }) => tile.material);
  const packed = cells.flatMap(({ tile }) => packedSlotsOf(tile).map(({ name }) => name));
  const isUnlit = materials[0].getExtension('KHR_materials_unlit');
  const varying = Object.keys(CORE_RULES).filter((name) => {
    const factorsOf = (material: Material) => CORE_RULES[name].factorsOf(material).join();
    return unique(materials.map(factorsOf)).length > 1 && (!isUnlit || name === 'baseColorTexture');
  });
  return unique([...packed, ...varying]).map((name) => {
    const rule = ruleOf(name);
    return { name, rule, factors: largestFactors(rule, materials) };
  });
}

function strokeOf(model: WorkingModel, sheet: Sheet, cell: Cell, { name, rule, factors }: PageSlot): Stroke {
  const { material, views } = cell.tile;
  const ratios = rule.factorsOf(material).map((factor, at) => (factors[at] > 0 ? factor / factors[at] : 0));
  // An alpha that is ignored is left out, which makes the file smaller.
  if (name === 'baseColorTexture' && material.getAlphaMode() === 'OPAQUE') ratios.pop();
  for (const view of views) {
    const slot = view.slots.find((each) => each.name === name);
    if (!slot) continue;
    const { x, y } = windowOf(view, sheet.gutter);
    const wraps: [number, number] = [slot.info.getWrapS(), slot.info.getWrapT()];
    const picture = pictureOf(model, slot.texture);
    const source = { picture, x, y, resolution: view.resolution, wraps, isPixelated: isPixelated(slot) };
    return { rule, area: cell, ratios, source };
  }
  return { rule, area: cell, ratios };
}

function pageOf(model: WorkingModel, sheet: Sheet, slots: PageSlot[], title: string): Page {
  const fullSize = slots.flatMap((slot) => sheet.cells.map((cell) => strokeOf(model, sheet, cell, slot)));
  const sources = fullSize.flatMap(({ source }) => source?.picture ?? []);
  // A page of flat colours needs only a block of 4×4 for each square of the grid.
  const shrink = sources.length > 0 ? 1 : sheet.gutter / 2;
  const strokes = fullSize.map(({ area: { x, y, width, height }, ...rest }) => {
    return { ...rest, area: { x: x / shrink, y: y / shrink, width: width / shrink, height: height / shrink } };
  });
  const size = { width: sheet.width / shrink, height: sheet.height / shrink };
  const isOpaque = strokes.every(({ ratios, source }) => {
    return ratios.length < 4 || (ratios[3] === 1 && source?.picture.isOpaque !== false);
  });
  const formats = unique(sources.map(({ format }) => format));
  const picture: Picture = {
    ...size,
    name: `${title} ${slots[0].rule.page}`,
    format: formats.length === 1 ? formats[0] : 'png',
    isStored: false,
    isOpaque,
    isSolid: false,
    pixels: () => paintPage(size, strokes),
  };
  return { slots, picture };
}

/** Plans a sheet's images. Occlusion, roughness and metal share one. */
export function planPages(model: WorkingModel, sheet: Sheet, title: string): Page[] {
  return groupBy(slotsNeeded(sheet), ({ rule }) => rule.page).map((slots) => pageOf(model, sheet, slots, title));
}
