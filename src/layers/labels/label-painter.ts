import type { Device } from '../../gpu/device.ts';
import { Indices, Program } from '../../gpu/program.ts';
import { TABLE_GLSL, Table } from '../../gpu/table.ts';
import { LruCache } from '../../io/lru-cache.ts';
import type { Rect, Size } from '../../math/rect.ts';
import type { Canvas, Painter, Painters } from '../canvas.ts';
import type { Anchor } from '../markers/marker-set.ts';
import { SPRITE_FRAGMENT } from '../markers/marker-shaders.ts';
import { depthOfSprite, type Projector, quadIndices } from '../on-tiles.ts';
import type { SpareTime } from '../sprites/spare-time.ts';
import type { SpriteAtlas } from '../sprites/sprite-atlas.ts';
import { SpritesPainter } from '../sprites-painter.ts';
import { Occupancy } from './declutter.ts';
import { drawText, measureText, type TextStyle } from './text.ts';

/** A label that is on the screen, with its box in CSS pixels. */
export interface ShownLabel extends Rect {
  index: number;
}

export interface LabelLook {
  style: TextStyle;
  anchor: Anchor;
  offset: readonly [x: number, y: number];
  opacity: number;
}

/** Whatever has labels to show. */
export interface LabelOwner extends LabelLook {
  textOf(index: number): string;
  /** For labels that do not all look like their owner. */
  lookOf?(index: number): LabelLook;
}

interface Candidate {
  owner: LabelOwner;
  index: number;
  priority: number;
  x: number;
  y: number;
  depth: number;
  wasShown: boolean;
  /** Breaks ties the same way in every frame. */
  rank: number;
}

/** Gives the result of some work, unless there is no time for it. */
type Attempt = <Result>(work: () => Result) => Result | undefined;

const atOnce: Attempt = (work) => work();

/** Labels this far off the screen take part too, so that what shows near an edge is settled before it comes into view. */
const OFF_SCREEN_MARGIN = 64;
/** The clear pixels that a label needs around it to stay, and to appear. The difference keeps it from flickering. */
const [ROOM_TO_STAY, ROOM_TO_APPEAR] = [1, 5];
/** No label is narrower or lower than this many pixels. */
const LEAST_SIZE = { width: 6, height: 6 };
const QUADS_PER_INSTANCE = 128;
/** Text is quick to draw again, and a graticule never runs out of new text, so little is kept for a view that returns. */
const LEAST_LINGERING = 128;

// Two entries for each label: its corners in clip space | its depth, opacity and sprite.
const VERTEX = /* glsl */ `${TABLE_GLSL}
uniform sampler2D u_list;
uniform int u_count;
out vec2 v_uv;
flat out vec4 v_color;
flat out int v_sprite;

void main() {
  int label = gl_InstanceID * ${QUADS_PER_INSTANCE} + (gl_VertexID >> 2);
  vec4 corners = entry(u_list, 2 * label);
  vec4 rest = entry(u_list, 2 * label + 1);
  v_uv = vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1);
  v_color = vec4(rest.y);
  v_sprite = int(rest.z);
  gl_Position = label < u_count ? vec4(mix(corners.xy, corners.zw, v_uv), rest.x, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}`;

export const labelProgram = (device: Device): Program => Program.of(device, VERTEX, SPRITE_FRAGMENT);

/** Gathers the labels of all layers, keeps those that fit by priority, and draws them in one call. */
export class LabelPainter implements Painter {
  readonly spareTime: SpareTime;
  readonly #program: Program;
  readonly #quads: Indices;
  readonly #list: Table;
  readonly #atlas: SpriteAtlas;
  readonly #sizes = new LruCache<string, Size>(50_000);
  /** The sprites of the last frame, and those drawn since, which are still in the atlas. */
  #drawn = new Set<string>();
  /** Those of earlier frames, oldest first. */
  readonly #lingering = new Set<string>();
  #candidates: Candidate[] = [];
  #owners = new Map<LabelOwner, number>();
  /** What each owner has on the screen, or just off it. */
  #placed = new Map<LabelOwner, { labels: (ShownLabel & { depth: number })[]; indices: Set<number> }>();
  /** The same for the last frame that left nothing undone, so that the picture never depends on how long that took. */
  #settled = this.#placed;

  constructor(readonly painters: Painters) {
    const { device } = painters;
    this.#program = labelProgram(device);
    this.#quads = new Indices(device, quadIndices(QUADS_PER_INSTANCE));
    this.#list = new Table(device);
    ({ atlas: this.#atlas, spareTime: this.spareTime } = painters.get(SpritesPainter));
  }

  begin(): void {
    for (const name of this.#lingering) {
      if (this.#lingering.size <= Math.max(LEAST_LINGERING, 2 * this.#drawn.size)) break;
      this.#lingering.delete(name);
      this.#atlas.forgetDrawn(name);
    }
  }

  /** The first sprite costs many times what the next do: it allocates the atlas, and runs its code for the first time. */
  warmUp(style: TextStyle): void {
    if (this.#atlas.atlas.size > 0) return;
    this.#atlas.useDrawn('', () => drawText('Aa', style, 1));
    this.#atlas.uniforms();
    this.#lingering.add('');
  }

  placedFor(owner: LabelOwner): readonly (ShownLabel & { depth: number })[] {
    return this.#placed.get(owner)?.labels ?? [];
  }

  /** Proposes a label at the projector's latest point. */
  offer(owner: LabelOwner, index: number, priority: number, { x, y, depth, isBehindHorizon, frame }: Projector): void {
    const { width, height } = frame.viewpoint;
    if (
      isBehindHorizon ||
      Math.abs(x - width / 2) > width / 2 + OFF_SCREEN_MARGIN ||
      Math.abs(y - height / 2) > height / 2 + OFF_SCREEN_MARGIN
    )
      return;
    // The layers come bottom first, and among equals the upper wins.
    const layer = this.#owners.get(owner) ?? this.#owners.size;
    this.#owners.set(owner, layer);
    const wasShown = this.#settled.get(owner)?.indices.has(index) ?? false;
    this.#candidates.push({ owner, index, priority, x, y, depth, wasShown, rank: index - layer * 2 ** 32 });
  }

  finish({ frame }: Canvas): void {
    const { pixelRatio, viewpoint, near } = frame;
    const candidates = this.#candidates.sort((a, b) => b.priority - a.priority || a.rank - b.rank);
    const lastPlaced = this.#placed;
    [this.#candidates, this.#owners, this.#placed] = [[], new Map(), new Map()];
    const occupancy = new Occupancy();
    const drawn = new Set<string>();
    let count = 0;
    let isBehind = false;
    const ifTime: Attempt = (work) => {
      const result = isBehind ? undefined : this.spareTime.use(work);
      isBehind ||= !result;
      return result;
    };

    for (const point of candidates) {
      const { owner, index, wasShown } = point;
      // A frame that has run out of time only keeps what shows. A new owner may have taken that over, as on a refresh.
      const mayShow = wasShown || (lastPlaced.get(owner)?.indices.has(index) ?? lastPlaced.size > 0);
      if (isBehind && !mayShow) continue;
      const label = this.#fit(point, occupancy, pixelRatio, ifTime);
      if (!label) continue;
      const { box, opacity, name, sprite } = label;
      const nearer = depthOfSprite(point.depth, Math.max(box.width / 2, box.height), frame);
      const placed = this.#placed.get(owner) ?? { labels: [], indices: new Set() };
      placed.labels.push({ index, ...box, depth: nearer });
      this.#placed.set(owner, placed);
      placed.indices.add(index);

      if (sprite) drawn.add(name);
      if (sprite?.state !== 'ready') continue;
      // Text is only sharp when its pixels are the screen's.
      const [left, top] = [Math.round(box.x * pixelRatio), Math.round(box.y * pixelRatio)];
      const toClip = (pixels: number, span: number) => (2 * pixels) / Math.round(span * pixelRatio) - 1;
      const { width, height } = viewpoint;
      this.#list.set(
        2 * count,
        toClip(left, width),
        -toClip(top, height),
        toClip(left + sprite.width, width),
        -toClip(top + sprite.height, height),
      );
      this.#list.set(2 * count++ + 1, 1 - (2 * near) / Math.max(near * 1.001, nearer), opacity, sprite.index, 0);
    }

    this.#keep(drawn);
    if (isBehind) this.#rehearse(candidates, pixelRatio);
    if (!this.spareTime.hasRunOut) this.#settled = this.#placed;
    if (count === 0) return;
    this.#program.draw({
      indices: this.#quads,
      instances: Math.ceil(count / QUADS_PER_INSTANCE),
      blend: 'over',
      uniforms: { ...this.#atlas.uniforms(), u_list: this.#list.upload(), u_count: count },
    });
  }

  /** Takes the room for a label, if there is any. It has no sprite if `attempt` found no time to draw one. */
  #fit(point: Candidate, occupancy: Occupancy, pixelRatio: number, attempt: Attempt) {
    const { owner, index } = point;
    const room = point.wasShown ? ROOM_TO_STAY : ROOM_TO_APPEAR;
    const { style, anchor, offset, opacity } = owner.lookOf?.(index) ?? owner;
    const [x, y] = [point.x + offset[0], point.y + offset[1]];
    const boxOf = ({ width, height }: Size) => ({ x: x - anchor[0] * width, y: y - anchor[1] * height, width, height });
    // In a crowd, most are ruled out without the cost of measuring them.
    if (!occupancy.isFree(boxOf(LEAST_SIZE), room)) return undefined;
    const text = owner.textOf(index);
    if (!text) return undefined;
    const key = `${style.font}|${style.haloWidth}|${text}`;
    const size = this.#sizes.get(key) ?? attempt(() => this.#measure(key, text, style));
    const box = size && boxOf(size);
    if (!box || !occupancy.isFree(box, room)) return undefined;
    occupancy.add(box);

    const name = `${key}|${style.color}|${style.haloColor}|${pixelRatio}`;
    const use = () => {
      this.#drawn.add(name);
      return this.#atlas.useDrawn(name, () => drawText(text, style, pixelRatio));
    };
    return { box, opacity, name, sprite: this.#drawn.has(name) ? use() : attempt(use) };
  }

  #measure(key: string, text: string, style: TextStyle): Size {
    const size = measureText(text, style);
    this.#sizes.set(key, size, 1);
    return size;
  }

  /** Goes through the layout between frames, so that the next finds each label measured and drawn. */
  #rehearse(candidates: readonly Candidate[], pixelRatio: number): void {
    const occupancy = new Occupancy();
    for (const point of candidates) this.spareTime.putOff(() => this.#fit(point, occupancy, pixelRatio, atOnce));
  }

  #keep(drawn: Set<string>): void {
    for (const name of this.#drawn) if (!drawn.has(name)) this.#lingering.add(name);
    for (const name of drawn) this.#lingering.delete(name);
    this.#drawn = drawn;
  }
}
