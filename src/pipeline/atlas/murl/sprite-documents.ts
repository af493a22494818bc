import { dirname, extname, parse } from 'node:path';
import { listLines } from '../list-lines.ts';
import { isNamedBy } from './find-images.ts';
import { correct, measure, type Origin } from './geometry.ts';
import type { Layout, PlacedSprite } from './layout.ts';
import type { Output } from './output-config.ts';
import { namesAnySlot, slotAttributes } from './slots.ts';
import type { Tag } from './tag.ts';
import { formatDocument, type XmlNode } from './xml-writer.ts';

/** An XML file of the output. */
export interface XmlFile {
  tag: Tag;
  name: string;
  /** Its id as a resource of the package. */
  id: string;
  text: string;
}

type AtlasRule = Output['atlases'][number];
type SequenceRule = Output['sequences'][number];

/** Where a sprite is listed in an atlas file. */
interface Rectangle {
  atlas: AtlasRule;
  id: string;
  index: number;
}

/** One file of an output, and the sprites that it lists. */
interface Part extends Omit<XmlFile, 'text'> {
  sprites: PlacedSprite[];
}

function splitByPage(
  rule: { tag: Tag; name: string; multiFiles?: boolean },
  layout: Layout,
  id = parse(rule.name).name,
): Part[] {
  const { tag, name } = rule;
  if (!rule.multiFiles) return [{ tag, name, id, sprites: layout.sprites }];
  const extension = extname(name);
  return layout.pages.map((_, page) => ({
    tag,
    name: `${name.slice(0, name.length - extension.length)}_${page}${extension}`,
    id: `${id}_${page}`,
    sprites: layout.sprites.filter((sprite) => sprite.page === page),
  }));
}

function idOf({ id, path }: PlacedSprite, { usePathPrefix, useExtensionPostfix }: AtlasRule['naming'] = {}): string {
  const prefix = usePathPrefix && dirname(path) !== '.' ? `${dirname(path)}/`.replace(/[/\\:]/g, '_') : '';
  return prefix.normalize() + id + (useExtensionPostfix ? extname(path).replace('.', '_') : '');
}

/** Writes a node for each sprite of each part, and refuses two of one name. */
function writeParts(root: string, parts: Part[], nodeOf: (sprite: PlacedSprite) => XmlNode): XmlFile[] {
  const pathsByName = new Map<unknown, string[]>();
  const files = parts.map((part) => {
    const nodes = part.sprites.map((sprite) => {
      const node = nodeOf(sprite);
      const name = node.attributes.id ?? node.attributes.name;
      if (name !== undefined) pathsByName.set(name, [...(pathsByName.get(name) ?? []), sprite.path]);
      return node;
    });
    return { tag: part.tag, name: part.name, id: part.id, text: formatDocument(root, nodes) };
  });
  const clashes = [...pathsByName].flatMap(([name, paths]) =>
    paths.length > 1 ? `${name}: ${paths.join(' and ')}` : [],
  );
  if (clashes.length === 0) return files;
  return parts[0].tag.fail(
    `some images share an id. Give one an id of its own, or set usePathPrefix or useExtensionPostfix:${listLines(clashes)}`,
  );
}

/** A `<PlaneGeometry>` for each sprite. */
export function writePlanes({ planes }: Output, layout: Layout, origin: Origin): XmlFile[] {
  return planes.flatMap((rule) =>
    writeParts('Graph', splitByPage(rule, layout), (sprite) => {
      const { plane, slots } = sprite.rule;
      const geometry = measure(sprite, plane.measures, rule.measures, origin);
      const size = rule.sizeInScale ? 'scaleFactor' : 'frameSize';
      const attributes = {
        id: idOf(sprite, rule.naming),
        [`${size}X`]: geometry.width,
        [`${size}Y`]: geometry.height,
        ...geometry.texCoords,
        ...geometry.textureSize,
        ...correct(sprite, geometry, plane.corrections, rule.corrections),
        ...slotAttributes({ ...rule.slots, ...slots }, sprite.page),
        ...rule.attributes,
        ...plane.attributes,
      };
      return { name: 'PlaneGeometry', attributes };
    }),
  );
}

/** The atlas that a sequence's `resourceId` means: the one of that name, or else the first that has every image. */
function atlasNamedBy({ resourceId }: SequenceRule, { atlases }: Output): AtlasRule | undefined {
  if (resourceId === undefined) return undefined;
  return (
    atlases.find(({ name }) => parse(name).name === resourceId) ?? atlases.find(({ images }) => !images) ?? atlases[0]
  );
}

function atlasParts(rule: AtlasRule, output: Output, layout: Layout): Part[] {
  const { images } = rule;
  const id = output.sequences.find((sequence) => atlasNamedBy(sequence, output) === rule)?.resourceId;
  const sprites = images ? layout.sprites.filter((sprite) => isNamedBy(sprite, images)) : layout.sprites;
  return splitByPage(rule, { ...layout, sprites }, id);
}

/** A `<Rectangle>` for each sprite. */
export function writeAtlases(output: Output, layout: Layout, origin: Origin): XmlFile[] {
  return output.atlases.flatMap((rule) => {
    const parts = atlasParts(rule, output, layout);
    const sprites = parts.flatMap((part) => part.sprites);
    if (sprites.length === 0) rule.tag.warn('no input image matches these names.', 'images');
    const withSlots =
      rule.createSlots ?? [rule, ...sprites.map((sprite) => sprite.rule)].some(({ slots }) => namesAnySlot(slots));
    return writeParts('Atlas', parts, (sprite) => {
      const { atlas, slots } = sprite.rule;
      const geometry = measure(sprite, atlas.measures, rule.measures, origin);
      const everySlot = { materialSlot: 0, parametersSlot: 0, 'textureSlot.0': 0, ...rule.slots, ...slots };
      const attributes = {
        coordSizeX: geometry.width,
        coordSizeY: geometry.height,
        ...geometry.texCoords,
        ...(rule.createTextureSize && geometry.textureSize),
        name: rule.createNames ? idOf(sprite, rule.naming) : undefined,
        ...(withSlots && slotAttributes(everySlot, sprite.page)),
        ...rule.attributes,
        ...atlas.attributes,
      };
      return { name: 'Rectangle', attributes };
    });
  });
}

/** A `<PlaneSequenceGeometry>` for each sprite that has a rectangle, which it refers to by index. */
export function writeSequences(output: Output, layout: Layout, origin: Origin): XmlFile[] {
  return output.sequences.flatMap((rule) => {
    if (output.atlases.length === 0)
      rule.tag.fail('<SequenceGraphXML> refers to rectangles, so it needs an <AtlasXML>.');
    const named = atlasNamedBy(rule, output);
    const atlases = named ? [named] : output.atlases.toSorted((a, b) => Number(!!a.images) - Number(!!b.images));
    const rectangles = new Map<PlacedSprite, Rectangle>();
    for (const atlas of atlases) {
      for (const { id, sprites } of atlasParts(atlas, output, layout)) {
        for (const [index, sprite] of sprites.entries())
          if (!rectangles.has(sprite)) rectangles.set(sprite, { atlas, id, index });
      }
    }

    const listed = { ...layout, sprites: layout.sprites.filter((sprite) => rectangles.has(sprite)) };
    return writeParts('Graph', splitByPage(rule, listed), (sprite) => {
      const { atlas, id, index } = rectangles.get(sprite) as Rectangle;
      const { sequence, slots } = sprite.rule;
      const geometry = measure(sprite, sprite.rule.atlas.measures, atlas.measures, origin);
      const attributes = {
        id: idOf(sprite, atlas.naming),
        atlasResourceId: `${rule.packageId ?? output.packageId}:${id}`,
        index,
        ...geometry.textureSize,
        ...correct(sprite, geometry, sequence.corrections, rule.corrections),
        ...slotAttributes({ ...rule.slots, ...slots }, sprite.page),
        ...rule.attributes,
        ...sequence.attributes,
      };
      return { name: 'PlaneSequenceGeometry', attributes };
    });
  });
}
