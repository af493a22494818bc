import { type Document, type Material, TextureInfo } from '@gltf-transform/core';
import { unique } from '../../collections.ts';
import { listFamilies, packedSlotsOf } from '../atlas/families.ts';
import { type Cell, layOut, type Sheet, sheetMatrixOf } from '../atlas/layout.ts';
import { markAsAtlas } from '../atlas/mark.ts';
import { planPages } from '../atlas/pages.ts';
import { keptSetsOf, type Tile, transformUvs } from '../atlas/tiles.ts';
import { type Column, geometryOf, setGeometry, vertexCountOf } from '../geometry.ts';
import { counted } from '../report.ts';
import {
  copyMaterial,
  isMipmapped,
  type Slot,
  setSlot,
  slotsOf,
  TEXTURE_TRANSFORM,
  transformOf,
  uvSetOf,
} from '../slots.ts';
import { type Diagnosis, nameOf, type WorkingModel } from '../working-model.ts';
import { mergeMeshes } from './merge-meshes.ts';

const { MinFilter, MagFilter, WrapMode } = TextureInfo;

/** A flat colour is read at the middle of its cell, which sixteen bits place well enough. */
function middleOf(sheet: Sheet, { x, y, width, height }: Cell, vertexCount: number): Column {
  const middle = [(x + width / 2) / sheet.width, (y + height / 2) / sheet.height];
  const values = new Uint16Array(2 * vertexCount).map((_, at) => Math.round(65535 * middle[at % 2]));
  return { values, size: 2, normalized: true };
}

function remap(document: Document, sheet: Sheet, cell: Cell, material: Material): void {
  const { views, primitives } = cell.tile;
  for (const primitive of primitives) {
    const geometry = geometryOf(primitive);
    const { attributes } = geometry;
    const setAt = (index: number) => attributes.get(`TEXCOORD_${index}`) as Column;
    const packed = views.map((view) => {
      const values = transformUvs(setAt(view.uvSet), sheetMatrixOf(sheet, cell, view));
      return { values, size: 2, normalized: false };
    });
    const own = views.length > 0 ? packed : [middleOf(sheet, cell, vertexCountOf(geometry))];
    const sets = [...own, ...keptSetsOf(cell.tile).sources.map(setAt)];
    for (const name of attributes.keys()) if (name.startsWith('TEXCOORD_')) attributes.delete(name);
    for (const [index, set] of sets.entries()) attributes.set(`TEXCOORD_${index}`, set);
    setGeometry(document, primitive, geometry).setMaterial(material);
  }
}

/** The tiles' own filter if they agree. They do agree on whether to use mipmaps, and on sharp pixels. */
function filtersOf(packed: Slot[]) {
  const minFilters = unique(packed.map(({ info }) => info.getMinFilter()));
  const usual = packed.every(isMipmapped) ? MinFilter.LINEAR_MIPMAP_LINEAR : MinFilter.LINEAR;
  return {
    magFilter: packed[0]?.info.getMagFilter() ?? MagFilter.LINEAR,
    minFilter: (minFilters.length === 1 && minFilters[0]) || usual,
  };
}

/** Points the slots that stay out of the atlas at the sets of coordinates that `remap` gives them. */
function renumberKeptSlots(material: Material, tile: Tile): void {
  const { first, sources } = keptSetsOf(tile);
  for (const slot of slotsOf(material).filter(({ name }) => tile.kept.some((kept) => kept.name === name))) {
    slot.info.setTexCoord(first + sources.indexOf(uvSetOf(slot)));
    slot.info.setExtension(TEXTURE_TRANSFORM, transformOf(slot)?.clone().setTexCoord(null) ?? null);
  }
}

function createMaterial(model: WorkingModel, sheet: Sheet, title: string): Material {
  const [{ tile }] = sheet.cells;
  const material = copyMaterial(tile.material).setName(title);
  renumberKeptSlots(material, tile);
  const { magFilter, minFilter } = filtersOf(sheet.cells.flatMap((cell) => packedSlotsOf(cell.tile)));
  const slotNamed = (name: string) => slotsOf(material).find((slot) => slot.name === name);
  for (const { slots, picture } of planPages(model, sheet, title)) {
    const texture = markAsAtlas(model.document.createTexture(picture.name));
    model.pictures.set(texture, picture);
    for (const { name, rule, factors } of slots) {
      setSlot(slotNamed(name) ?? { owner: material, name }, texture);
      rule.setFactors(material, factors);
      const view = tile.views.findIndex((each) => each.slots.some((slot) => slot.name === name));
      const { info } = slotNamed(name) as Slot;
      info.setTexCoord(Math.max(view, 0)).setExtension(TEXTURE_TRANSFORM, null);
      info.setWrapS(WrapMode.CLAMP_TO_EDGE).setWrapT(WrapMode.CLAMP_TO_EDGE);
      info.setMagFilter(magFilter).setMinFilter(minFilter);
    }
  }
  return material;
}

/** Gives each family of materials one material and one atlas, and merges the parts that this makes alike. */
export function buildAtlases(model: WorkingModel): Diagnosis | undefined {
  if (model.options.atlas === false) return undefined;
  const sheets = listFamilies(model).flatMap((family) => layOut(family, model.options));
  if (sheets.length === 0) return undefined;
  for (const [index, sheet] of sheets.entries()) {
    const material = createMaterial(model, sheet, `atlas ${index + 1}`);
    for (const cell of sheet.cells) remap(model.document, sheet, cell, material);
  }
  mergeMeshes(model);
  const subjects = sheets.flatMap(({ cells }) => cells.map(({ tile }) => nameOf(tile.material)));
  const atlases = counted(sheets.length, 'atlas', 'atlases');
  const message = `${subjects.length} materials differ only in textures and factors, and could share ${atlases}.`;
  return { kind: 'atlas-candidates', message, subjects };
}
