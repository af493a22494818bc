import type { RgbaImage } from '../atlas/image.ts';
import type { Device } from '../gpu/device.ts';
import type { Uniforms } from '../gpu/program.ts';
import type { DrawnTile } from '../terrain/select-tiles.ts';
import type { Frame } from './frame.ts';

/** What layers draw over the terrain, in this order. Each pass goes through all the layers. */
export const PASSES = ['models', 'solids', 'lines', 'markers', 'labels'] as const;
export type Pass = (typeof PASSES)[number];

/** The objects of models that were left out of a frame, by the stage that did it. */
export interface CulledObjects {
  /** Off the screen, or outside the portals that their room is seen through. */
  frustum: number;
  /** In a room that cannot be seen. */
  rooms: number;
  /** With every face turned away. */
  backFace: number;
  /** Behind an occluder. */
  occlusion: number;
  /** Too small to see. */
  small: number;
}

/** Draws one kind of thing for all the layers of a viewer. */
export interface Painter {
  /** Loads that the picture waits for. */
  readonly pending?: number;
  /** Whether the picture changes by itself. */
  readonly isAnimating?: boolean;
  /** The share of its memory budget that the last frame needed. */
  readonly load?: number;
  /** What it holds on the GPU that the terrain must leave room for. */
  readonly bytes?: number;
  /** Of the last frame. */
  readonly tally?: { objects: number; culledObjects: CulledObjects };
  /** The pages of the live atlas that it holds, if any. */
  atlasPages?(): RgbaImage[];
  begin?(canvas: Canvas): void;
  /** Once every layer has had its turn in a pass. */
  endPass?(pass: Pass, canvas: Canvas): void;
  /** After all the passes. */
  finish?(canvas: Canvas): void;
  dispose?(): void;
}

/** The painters of one viewer. Each is made when a layer first asks, so that unused ones are not even bundled. */
export class Painters {
  /** In the order that they were made. */
  readonly all: Painter[] = [];
  readonly #made = new Map<unknown, Painter>();
  #canvas: Canvas | undefined;

  constructor(
    readonly device: Device,
    readonly onChange: () => void,
    readonly onWarning: (message: string) => void,
    /** The layer that shows at a pixel of the canvas. */
    readonly layerAt: (x: number, y: number) => object | undefined,
  ) {}

  get<Kind extends Painter>(Type: new (painters: Painters) => Kind): Kind {
    if (!this.#made.has(Type)) {
      const painter = new Type(this);
      this.#made.set(Type, painter);
      this.all.push(painter);
      if (this.#canvas) painter.begin?.(this.#canvas);
    }
    return this.#made.get(Type) as Kind;
  }

  paint(canvas: Canvas, layers: readonly { draw(pass: Pass, canvas: Canvas): void }[]): void {
    const { all } = this;
    for (let at = 0; at < all.length; at++) all[at].begin?.(canvas);
    this.#canvas = canvas;
    for (let pass = 0; pass < PASSES.length; pass++) {
      for (let at = 0; at < layers.length; at++) layers[at].draw(PASSES[pass], canvas);
      for (let at = 0; at < all.length; at++) all[at].endPass?.(PASSES[pass], canvas);
    }
    for (let at = 0; at < all.length; at++) all[at].finish?.(canvas);
    this.#canvas = undefined;
  }
}

/** The terrain of one frame, and the means to draw over it. */
export interface Canvas {
  frame: Frame;
  tiles: readonly DrawnTile[];
  /** For `ON_TILES_GLSL`. */
  uniforms: Uniforms;
  painters: Painters;
  /** For the GPU, in bytes. */
  budget: number;
}

/** A question of what shows at a pixel. */
export interface Probe extends Pick<Canvas, 'frame' | 'tiles' | 'painters'> {
  x: number;
  y: number;
  /** The terrain there, if any. */
  ground: { lat: number; lon: number } | undefined;
  /** Of the terrain or the nearest model. Whatever is deeper is hidden. A model that is hit brings it closer. */
  groundDepth: number;
}

export type Properties = Record<string, unknown>;
