import { messageOf } from '../../io/errors.ts';
import type { FileRef } from '../../io/file-ref.ts';
import { type LinkOptions, resolveLink } from '../../io/links.ts';
import { Warnings } from '../store/faults.ts';
import { DocumentListener } from './document-listener.ts';
import type { Edits, Update } from './edits.ts';
import { Fields } from './fields.ts';
import type { KmlData } from './kml-data.ts';
import { type Fetched, type FetchOptions, fetchKml } from './kml-file.ts';
import { NodeBuilder } from './node-builder.ts';
import type { SheetLoader, StyleSheet } from './style-sheet.ts';
import { decodeStream } from './xml/decode-stream.ts';
import { ElementStream } from './xml/element-stream.ts';

export interface KmlOptions extends LinkOptions, FetchOptions {
  /** For a file that is not Unicode, in place of what it declares. */
  textEncoding?: string;
  /** False reads no other file, not even for its styles. */
  followsLinks?: boolean;
  edits?: Edits;
}

export interface ReadKml {
  data: KmlData;
  /** The KML itself, which may be in an archive. Its links are relative to this. */
  file: FileRef;
  /** What it asks of other files. */
  updates: Update[];
}

/** These are counted even where there are none, and whatever their letter case. */
const ALWAYS_COUNTED = ['Placemark', 'Point', 'LineString', 'Polygon', 'GroundOverlay', 'NetworkLink', 'Region'];
/** What a file may hold that changes how Google Earth shows it, and is passed over here. */
const IGNORED = [
  'labelVisibility',
  'outerColor',
  'outerWidth',
  'physicalWidth',
  'SimpleArrayData',
  'balloonVisibility',
  'Carousel',
  'horizFov',
  'ViewerOptions',
  'ItemIcon',
];
const MAX_STYLE_FILES = 32;

async function parse({ source }: Fetched, name: string, options: KmlOptions) {
  const warnings = new Warnings(name);
  warnings.unit = 'line';
  const builder = new NodeBuilder(new Fields(warnings));
  const listener = new DocumentListener(builder, options.edits);
  const stream = new ElementStream(name, listener, warnings.warn);
  builder.begin('folder');
  for await (const text of decodeStream(source, warnings.warn, options.textEncoding)) {
    options.signal?.throwIfAborted();
    stream.write(text);
  }
  stream.end();
  builder.end({ name: 'kml', spelling: 'kml', attributes: undefined, children: [], text: '', line: 1 });
  return { warnings, builder, listener, stream };
}

/** Reads each file of styles once, however many features name it. */
function sheetLoader(file: FileRef, options: KmlOptions, warnings: Warnings, read = { count: 0 }): SheetLoader {
  const sheets = new Map<string, Promise<StyleSheet | undefined>>();
  const load = async (href: string) => {
    try {
      if (++read.count > MAX_STYLE_FILES) throw new Error(`it names over ${MAX_STYLE_FILES} files of styles.`);
      const fetched = await fetchKml(await resolveLink(file, href, options), options);
      const { styles } = (await parse(fetched, fetched.file.name, { ...options, edits: undefined })).builder;
      styles.ownLoader = sheetLoader(fetched.file, options, warnings, read);
      return styles;
    } catch (error) {
      options.signal?.throwIfAborted();
      warnings.warnOfMany(
        'files of styles cannot be read',
        `the styles of "${href}" are left out (${messageOf(error)})`,
      );
      return undefined;
    }
  };
  return (href) => sheets.get(href) ?? (sheets.set(href, load(href)).get(href) as Promise<StyleSheet | undefined>);
}

function countsOf(stream: ElementStream): Record<string, number> {
  const counts = new Map(ALWAYS_COUNTED.map((name) => [name, 0]));
  for (const [spelling, count] of stream.counts()) {
    const name = ALWAYS_COUNTED.find((each) => each.toLowerCase() === spelling.toLowerCase()) ?? spelling;
    if (count > 0) counts.set(name, (counts.get(name) ?? 0) + count);
  }
  return Object.fromEntries(counts);
}

/** Reads one KML or KMZ file, on this thread. It follows no link but those to styles. `name` is what messages call it. */
export async function readKml(file: FileRef, options: KmlOptions = {}, name = file.name): Promise<ReadKml> {
  const fetched = await fetchKml(file, options);
  const { warnings, builder, listener, stream } = await parse(fetched, name, options);
  const load = options.followsLinks === false ? undefined : sheetLoader(fetched.file, options, warnings);
  const columns = builder.finish(await builder.styles.resolve(load));
  const { updates, control, skipped } = listener;
  const counts = countsOf(stream);

  for (const [kind, count] of skipped) warnings.warn(`${kind} are not shown, and it has ${count}.`);
  if (builder.unplaced > 0)
    warnings.warn(
      `placemarks with an address but no coordinates are not on the globe, and it has ${builder.unplaced}.`,
    );
  const met = new Set(Object.keys(counts).map((element) => element.toLowerCase()));
  const ignored = IGNORED.filter((element) => met.has(element.toLowerCase())).map((element) => `<${element}>`);
  if (ignored.length > 0) warnings.warn(`${ignored.join(', ')} ${ignored.length > 1 ? 'have' : 'has'} no effect here.`);
  for (const id of options.edits?.dropUnmet() ?? [])
    warnings.warnOfMany('updates have no target', `an update is for "${id}", which it does not have.`);
  if (columns.count === 1 && updates.length === 0 && !counts.NetworkLinkControl) warnings.warn('it holds no features.');

  const expires = control.expires ?? fetched.expires;
  const data = { ...columns, name, control: { ...control, expires }, counts, warnings: warnings.list() };
  return { data, file: fetched.file, updates };
}
