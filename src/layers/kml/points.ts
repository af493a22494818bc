import { fadeColor } from '../../features/fade-color.ts';
import type { KmlStyle } from '../../features/kml/kml-data.ts';
import { placeOnTrack } from '../../features/kml/track.ts';
import type { Position } from '../../geo/sector.ts';
import { firstFrom } from '../../math/first-from.ts';
import { clamp } from '../../math/scalar.ts';
import type { Canvas, Painters, Pass, Probe } from '../canvas.ts';
import { cssOf } from '../color.ts';
import type { Outlook } from '../frame.ts';
import { type LabelLook, LabelPainter } from '../labels/label-painter.ts';
import { LabelSet } from '../labels/label-set.ts';
import { DEFAULT_TEXT_STYLE, type TextStyle } from '../labels/text.ts';
import { MarkerPainter } from '../markers/marker-painter.ts';
import { iconOf, packLook, scaleOf } from '../markers/marker-set.ts';
import { pickMarker } from '../markers/pick-marker.ts';
import { IconSet } from './icons/icon-set.ts';
import { labelColorOf, markerLookOf, poseOf } from './looks.ts';
import type { Sheet } from './sheet.ts';
import type { NodeRange } from './switches.ts';

/** In pixels, at a scale of 1. */
const LABEL_SIZE = 13;

const fontOf = (size: number) => DEFAULT_TEXT_STYLE.font.replace(/\b\d+px/, `${size}px`);

export const USUAL_LABEL: TextStyle = { ...DEFAULT_TEXT_STYLE, font: fontOf(LABEL_SIZE) };

const textStyles = new WeakMap<KmlStyle, TextStyle>();

function textStyleOf(style: KmlStyle, color: number): TextStyle {
  let text = textStyles.get(style);
  if (!text) {
    const size = Math.round(clamp(LABEL_SIZE * (style.labelScale ?? 1), 6, 96));
    text = { ...USUAL_LABEL, font: fontOf(size), color: cssOf(color | 0xff000000) };
    textStyles.set(style, text);
  }
  return style.labelIsRandom ? { ...text, color: cssOf(color | 0xff000000) } : text;
}

/** The icons and labels of one document. */
export class Points {
  readonly #markers: IconSet;
  readonly #labels: LabelSet;
  readonly #opacities: Uint8Array;
  /** Where the icons of tracks are heading, by point. */
  readonly #courses = new Map<number, number | undefined>();
  #highlighted: number | undefined;
  #trackTime: number | undefined;

  constructor(readonly sheet: Sheet) {
    const { document } = sheet;
    const { nodes } = document.data.points;
    const markers = new IconSet(sheet);
    this.#markers = markers;
    this.#opacities = new Uint8Array(nodes.length).fill(255);
    this.#labels = new LabelSet(markers, {
      style: DEFAULT_TEXT_STYLE,
      anchor: [0, 0.5],
      offset: [0, 0],
      opacity: 1,
      textOf: (point) =>
        this.#styleOf(nodes[point]).labelScale === 0 ? '' : (document.text(nodes[point], 'name') ?? ''),
      lookOf: (point) => this.#labelLookOf(point),
      priorityAt: (slot) => (this.#hasLabel(markers.points.indexAt(slot)) ? 0 : Number.NaN),
      topPriority: 0,
      altitudeAt: (slot) => markers.lookAt(slot) & 3,
    });
  }

  get top(): number {
    return this.#markers.top;
  }

  /** Takes over the icons of the document that this one replaces. */
  succeed(old: Points | undefined): void {
    if (old) this.#markers.inherit(old.#markers);
  }

  /** Where a placemark's first point is now, and its altitude mode. */
  placeOf(node: number): { position: Required<Position>; altitude: number } | undefined {
    const { nodes, flags } = this.sheet.document.data.points;
    const { points } = this.#markers;
    const point = firstFrom(nodes, node);
    return nodes[point] === node
      ? { position: points.positionAt(points.slotOf(point)), altitude: flags[point] & 3 }
      : undefined;
  }

  update({ view }: Outlook, ranges: readonly NodeRange[]): void {
    const { presence, document } = this.sheet;
    const { nodes, times } = document.data.points;
    this.#markers.turn = -view.heading;
    this.#moveTracks(presence.time?.end ?? Number.POSITIVE_INFINITY);
    let haveLabelsChanged = false;
    for (const [first, end] of ranges) {
      for (let point = firstFrom(nodes, first); nodes[point] < end; point++) {
        const opacity = presence.isTimely(times[point]) ? presence.opacities[nodes[point]] : 0;
        if (opacity === this.#opacities[point]) continue;
        haveLabelsChanged ||= opacity === 0 || this.#opacities[point] === 0;
        this.#opacities[point] = opacity;
        this.#dress(point);
      }
    }
    if (haveLabelsChanged) this.#labels.invalidate();
  }

  highlight(node: number | undefined): void {
    const { nodes } = this.sheet.document.data.points;
    const changed = [this.#highlighted, node];
    this.#highlighted = node;
    for (const each of changed)
      for (let point = firstFrom(nodes, each ?? 0); each !== undefined && nodes[point] === each; point++)
        this.#dress(point);
  }

  /** What their first frame would otherwise have to do, in parts that are each worth a task. */
  choresFor(painters: Painters): (() => unknown)[] {
    const markers = this.#markers;
    return [
      () => painters.get(MarkerPainter).prepare(markers),
      // The first call makes the table of all slots.
      () => markers.points.slotOf(0),
      () => painters.get(LabelPainter).warmUp(USUAL_LABEL),
    ];
  }

  draw(pass: Pass, canvas: Canvas, opacity: number): void {
    this.#labels.owner.opacity = opacity;
    if (pass === 'markers') canvas.painters.get(MarkerPainter).draw(this.#markers, canvas, opacity);
    else if (pass === 'labels') this.#labels.draw(canvas);
  }

  pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    const point =
      pass === 'markers' ? pickMarker(this.#markers, probe) : pass === 'labels' ? this.#labels.pick(probe) : undefined;
    return point === undefined ? undefined : this.sheet.document.data.points.nodes[point];
  }

  dispose(): void {
    this.#markers.dispose();
  }

  #styleOf(node: number): KmlStyle {
    const { normal, highlight = normal } = this.sheet.document.styles.of(node);
    return node === this.#highlighted ? highlight : normal;
  }

  /** Whatever its style says, since a label that shows only under the pointer still needs its turn. */
  #hasLabel(point: number): boolean {
    const { document } = this.sheet;
    return this.#opacities[point] > 0 && document.word(document.data.points.nodes[point], 'name') !== 0;
  }

  #dress(point: number): void {
    const { nodes, looks, colors } = this.sheet.document.data.points;
    const markers = this.#markers;
    const slot = markers.points.slotOf(point);
    let [look, color] = [looks[point], colors[point]];
    const style = this.#styleOf(nodes[point]);
    if (nodes[point] === this.#highlighted) {
      const lit = markerLookOf(style, nodes[point]);
      [look, color] = [packLook(look & 3, markers.numberFor(style, iconOf(look)), lit.scale), lit.color];
    }
    markers.setLook(slot, this.#opacities[point] > 0 ? look : packLook(look & 3, iconOf(look), 0));
    markers.setExtra(slot, 0, fadeColor(color, this.#opacities[point] / 255));
    markers.setExtra(slot, 1, poseOf(style, this.#courses.get(point)));
    markers.points.touch(slot);
  }

  #moveTracks(time: number): void {
    const { tracks, points } = this.sheet.document.data;
    if (time === this.#trackTime || tracks.length === 0) return;
    this.#trackTime = time;
    const placed = this.#markers.points;
    for (const track of tracks) {
      const { lat, lon, height, heading, course } = placeOnTrack(track, time);
      placed.place(placed.slotOf(track.point), lat, lon, height);
      // The default pin has no front to lead with.
      const hasIcon = this.#styleOf(points.nodes[track.point]).icon !== undefined;
      this.#courses.set(track.point, heading ?? (hasIcon ? course : undefined));
      this.#dress(track.point);
    }
    this.#labels.invalidate();
  }

  /** Beside the icon, or on the place itself where there is none. */
  #labelLookOf(point: number): LabelLook {
    const markers = this.#markers;
    const node = this.sheet.document.data.points.nodes[point];
    const style = this.#styleOf(node);
    const labelColor = labelColorOf(style, node);
    const look = markers.lookAt(markers.points.slotOf(point));
    const scale = scaleOf(look);
    const { width, height, anchor: [across, down] = [0.5, 0.5] } = markers.lastFitOf(iconOf(look));
    return {
      style: textStyleOf(style, labelColor),
      anchor: [scale > 0 ? 0 : 0.5, 0.5],
      offset: [(1 - across) * width * scale * 0.9, (0.5 - down) * height * scale],
      opacity: (this.#labels.owner.opacity * this.#opacities[point] * (labelColor >>> 24)) / 255 ** 2,
    };
  }
}
