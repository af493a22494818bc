// What a worker does for KML layers. Documents and pictures go by numbers that the page gives them.
import { Edits, type Update } from '../../../features/kml/edits.ts';
import type { KmlData, KmlStyle } from '../../../features/kml/kml-data.ts';
import { fetchFile } from '../../../features/kml/kml-file.ts';
import { type Corners, paintUnder, samplesAlong } from '../../../features/kml/overlay-tile.ts';
import { type KmlOptions, readKml } from '../../../features/kml/read-kml.ts';
import type { ShapeStyle } from '../../../features/shapes/shape-tile.ts';
import type { Grid } from '../../../geo/grid.ts';
import { type Bytes, readWhole } from '../../../io/byte-source.ts';
import { TerrellaError } from '../../../io/errors.ts';
import type { FileRef } from '../../../io/file-ref.ts';
import { resolveLink } from '../../../io/links.ts';
import { LoadCache } from '../../../io/load-cache.ts';
import type { ReadOptions } from '../../../raster/raster.ts';
import { withMipmaps } from '../../../terrain/tile-image.ts';
import { type DressedKml, dress } from './dress.ts';
import { iconOf } from './icons.ts';
import type { OrderedShapes } from './ordered-shapes.ts';
import { Picture } from './pictures.ts';

export interface LoadedKml {
  data: DressedKml;
  /** Tells one file from another, whatever the way to it. */
  identity: string;
  /** For a file on a server. */
  url: string | undefined;
  /** For each of its updates, the identity of the file that it is for. */
  updateTargets: string[];
}

export interface OverlayPaint {
  corners: Corners;
  color: number;
  /** Undefined for a sheet of its colour. */
  picture: number | undefined;
}

interface Document {
  name: string;
  file: FileRef;
  /** Of the files whose links led here, and last its own. */
  lineage: string[];
  options: KmlOptions;
  updates: Update[];
  shapes: Pick<KmlData['shapes'], 'geometry' | 'drawOrders'>;
  style: ShapeStyle;
  index?: OrderedShapes;
}

/** Far more levels than any super-overlay has. */
const DEEPEST_LINK = 64;
const WHITE_PIXEL = [{ width: 1, height: 1, colors: Uint32Array.of(0xffffffff) }];

const documents = new Map<number, Document>();
/** Pictures that many icons are cut from. */
const palettes = new LoadCache<Bytes>(2 ** 22);
const pictures = new Map<number, Picture>();

const identityOf = (file: FileRef): string =>
  'url' in file ? file.url : 'archive' in file ? `${identityOf(file.archive)}/${file.entry.path}` : file.name;

function documentAt(id: number): Document {
  const document = documents.get(id);
  if (!document) throw new TerrellaError('disposed', 'The KML file has been closed.');
  return document;
}

function find(id: number, href: string): Promise<FileRef> {
  const { file, options } = documentAt(id);
  return resolveLink(file, href, options);
}

async function load(
  id: number,
  { name, file: outer, lineage, options }: Pick<Document, 'name' | 'file' | 'lineage' | 'options'>,
  now: Pick<KmlOptions, 'signal' | 'isFresh'>,
): Promise<LoadedKml> {
  const { data, file, updates } = await readKml(outer, { ...options, ...now }, name);
  const updateTargets = await Promise.all(
    updates.map(({ targetHref }) => resolveLink(file, targetHref, options).then(identityOf, () => targetHref)),
  );
  now.signal?.throwIfAborted();
  const { dressed, shapeStyle: style } = dress(data);
  const { geometry, drawOrders } = data.shapes;
  documents.set(id, { name, file, lineage, options, updates, shapes: { geometry, drawOrders }, style });
  return {
    data: dressed,
    identity: lineage[lineage.length - 1],
    url: 'url' in file ? file.url : undefined,
    updateTargets,
  };
}

export const kmlJobs = {
  open: (
    { id, file, name, options }: { id: number; file: FileRef; name: string; options: KmlOptions },
    { signal }: ReadOptions,
  ) => load(id, { name, file, lineage: [identityOf(file)], options }, { signal }),

  async follow(
    { id, from, href, isFresh }: { id: number; from: number; href: string; isFresh: boolean },
    { signal }: ReadOptions,
  ) {
    const { name, lineage, options } = documentAt(from);
    const file = await find(from, href);
    const identity = identityOf(file);
    if (lineage.includes(identity) || identity === identityOf(documentAt(from).file))
      throw new TerrellaError('invalid-data', `its link to "${file.name}" leads in a circle.`, { file: name });
    if (lineage.length > DEEPEST_LINK)
      throw new TerrellaError('limit-exceeded', `links lead more than ${DEEPEST_LINK} files deep.`, { file: name });
    return load(
      id,
      { name: file.name, file, lineage: [...lineage, identity], options: { ...options, edits: undefined } },
      { signal, isFresh },
    );
  },

  /** Hands an update of one document to another, where it waits for `reread`. */
  edit({ target, from, update }: { target: number; from: number; update: number }) {
    const { options } = documentAt(target);
    options.edits ??= new Edits();
    options.edits.add(documentAt(from).updates[update]);
  },

  reread: ({ id, from }: { id: number; from: number }, { signal }: ReadOptions) =>
    load(id, documentAt(from), { signal }),

  close({ id }: { id: number }) {
    documents.delete(id);
  },

  find: ({ from, href }: { from: number; href: string }) => find(from, href),

  async file({ from, href, isFresh }: { from: number; href: string; isFresh?: boolean }, { signal }: ReadOptions) {
    const file = await find(from, href);
    const { source, expires } = await fetchFile(file, { ...documentAt(from).options, signal, isFresh });
    return { file: new File([await readWhole(source)], file.name), expires };
  },

  async icon(
    { from, href, crop }: { from: number; href: string; crop: KmlStyle['iconCrop'] },
    { signal }: ReadOptions,
  ) {
    const file = await find(from, href);
    const load = async (shared: ReadOptions) =>
      readWhole((await fetchFile(file, { ...documentAt(from).options, signal: shared.signal })).source);
    const bytes = crop ? await palettes.get(`${from} ${href}`, load, { signal }) : await load({ signal });
    return iconOf(bytes, file.name, crop);
  },

  restyle({ id, ...changes }: { id: number } & Pick<ShapeStyle, 'opacity' | 'highlight'>) {
    Object.assign(documentAt(id).style, changes);
  },

  async shapeTile({ id, grid }: { id: number; grid: Grid }) {
    const [{ OrderedShapes }, { buildShapeTile }] = await Promise.all([
      import('./ordered-shapes.ts'),
      import('../../../features/shapes/shape-tile.ts'),
    ]);
    const document = documents.get(id);
    if (!document) return undefined;
    document.index ??= new OrderedShapes(document.shapes);
    return buildShapeTile(document.index, document.style, grid);
  },

  async openPicture(
    { id, from, href, isFresh }: { id: number; from: number; href: string; isFresh: boolean },
    { signal }: ReadOptions,
  ) {
    const file = await find(from, href);
    const { picture, expires } = await Picture.open(id, file, {
      ...documentAt(from).options,
      signal,
      isFresh,
    });
    if (signal?.aborted) picture.close();
    else pictures.set(id, picture);
    return { expires, isFromServer: 'url' in file };
  },

  closePicture({ id }: { id: number }) {
    pictures.get(id)?.close();
    pictures.delete(id);
  },

  /** `overlays` come top first. */
  async overlayTile({ grid, overlays }: { grid: Grid; overlays: OverlayPaint[] }, { signal }: ReadOptions) {
    const tile = new Uint32Array(grid.columns * grid.rows);
    for (const { corners, color, picture } of overlays) {
      const levels =
        picture === undefined ? WHITE_PIXEL : await pictures.get(picture)?.levelsFor(...samplesAlong(corners, grid));
      signal?.throwIfAborted();
      if (levels) paintUnder(tile, grid, corners, color, levels);
      if (tile.every((texel) => texel >= 0xff000000)) break;
    }
    return tile.some((texel) => texel !== 0) ? withMipmaps(tile) : undefined;
  },
};

export type KmlJobs = typeof kmlJobs;
