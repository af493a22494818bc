// Which tiles can become one material.
import type { ExtensionProperty, Material } from '@gltf-transform/core';
import { groupBy, idOf, sumOf, unique } from '../../collections.ts';
import { isMergeable, listLoosePlacements } from '../merging.ts';
import { BYTES_PER_DRAW_CALL } from '../options.ts';
import { isNormalMap, type Slot, slotsOf, transformOf, uvSetOf } from '../slots.ts';
import { usersOf, type WorkingModel } from '../working-model.ts';
import { CORE_RULES, ruleOf } from './factors.ts';
import { BYTES_PER_PIXEL, filterKeyOf, keptSetsOf, pixelsRead, type Tile, tileOf } from './tiles.ts';

/** What a family may spend on blank pixels, for members that lack a slot, before it is parted by slots. */
const MOST_BLANK_BYTES = 32 * BYTES_PER_DRAW_CALL;

export const packedSlotsOf = (tile: Tile): Slot[] => tile.views.flatMap(({ slots }) => slots);

/** Numbers extensions so that those which differ only in their textures get the same number. */
function extensionNumbering(): (extension: ExtensionProperty, slots: Slot[]) => number {
  const seen: ExtensionProperty[] = [];
  return (extension, slots) => {
    const skipped = new Set(slots.flatMap(({ name }) => [name, `${name}Info`]));
    const index = seen.findIndex((other) => other.equals(extension, skipped));
    return index < 0 ? seen.push(extension) - 1 : index;
  };
}

function keptSlotKey(tile: Tile, slot: Slot): unknown[] {
  const { name, texture, info } = slot;
  const { first, sources } = keptSetsOf(tile);
  const transform = transformOf(slot);
  return [
    [name, idOf(texture), first + sources.indexOf(uvSetOf(slot)), ruleOf(name).factorsOf(tile.material)],
    [info.getWrapS(), info.getWrapT(), info.getMagFilter(), info.getMinFilter()],
    transform && [transform.getOffset(), transform.getRotation(), transform.getScale()],
  ];
}

/** All that an atlas cannot vary from tile to tile, but for the filters. */
function kinshipKey(tile: Tile, numberOf: ReturnType<typeof extensionNumbering>): string {
  const { material, views, kept } = tile;
  const slots = slotsOf(material);
  return JSON.stringify([
    [material.getAlphaMode(), material.getDoubleSided(), material.getExtras()],
    material.getAlphaMode() === 'MASK' && material.getAlphaCutoff(),
    material.listExtensions().map((extension) => numberOf(extension, slots)),
    slots.flatMap(({ name }) => (name in CORE_RULES ? [] : name)),
    views.slice(1).map((view) => view.slots.map(({ name }) => name)),
    kept.map((slot) => keptSlotKey(tile, slot)),
  ]);
}

function partBySlots(tiles: Tile[]): Tile[][] {
  const pagesOf = (tile: Tile) => unique(packedSlotsOf(tile).map(({ name }) => ruleOf(name).page));
  const pages = unique(tiles.flatMap(pagesOf)).length;
  const blank = sumOf(tiles, (tile) => {
    const { width, height } = pixelsRead(tile.views[0]);
    return width * height * (pages - pagesOf(tile).length);
  });
  return blank * BYTES_PER_PIXEL > MOST_BLANK_BYTES ? groupBy(tiles, (tile) => pagesOf(tile).sort().join()) : [tiles];
}

/** For each material, the meshes and anchors within which its parts could be merged with others. */
function venuesOf(model: WorkingModel): Map<Material | null, Set<unknown>> {
  const venues = new Map<Material | null, Set<unknown>>();
  const meshes = model.document.getRoot().listMeshes();
  const placed = meshes.filter((mesh) => usersOf(mesh).length > 0).map((mesh) => ({ mesh, anchor: mesh }));
  for (const { mesh, anchor } of [...placed, ...listLoosePlacements(model)]) {
    for (const primitive of mesh.listPrimitives().filter((each) => isMergeable(model, each))) {
      const material = primitive.getMaterial();
      venues.set(material, (venues.get(material) ?? new Set()).add(anchor));
    }
  }
  return venues;
}

/** Flat colours gain nothing from an atlas, unless they can then be drawn with something else. */
function withoutLoneColors(family: Tile[], venues: ReturnType<typeof venuesOf>): Tile[] {
  const venuesAt = ({ material }: Tile) => [...(venues.get(material) ?? [])];
  const shared = new Set(groupBy(family.flatMap(venuesAt), (venue) => venue).flatMap((same) => same.slice(1, 2)));
  return family.filter((tile) => tile.views.length > 0 || venuesAt(tile).some((venue) => shared.has(venue)));
}

export function listFamilies(model: WorkingModel): Tile[][] {
  const materials = model.document.getRoot().listMaterials();
  const tiles = materials.flatMap((material) => tileOf(model, material) ?? []);
  const [numberOf, venues] = [extensionNumbering(), venuesOf(model)];
  return groupBy(tiles, (tile) => kinshipKey(tile, numberOf))
    .flatMap((kin) => {
      const textured = kin.filter(({ views }) => views.length > 0);
      const families = groupBy(textured, ({ views }) => filterKeyOf(views[0].slots[0])).flatMap(partBySlots);
      // A flat colour has the same coordinates all over, from which no tangent for a normal map can be derived.
      const host = families.find((family) => !family.flatMap(packedSlotsOf).some(isNormalMap)) ?? [];
      const others = families.filter((family) => family !== host);
      return [...others, withoutLoneColors([...host, ...kin.filter(({ views }) => views.length === 0)], venues)];
    })
    .filter((family) => family.length > 1);
}
