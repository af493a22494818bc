import { CHUNK_POINTS } from '../../features/point-set.ts';
import type { Device } from '../../gpu/device.ts';
import { Indices, Program } from '../../gpu/program.ts';
import { RADIANS } from '../../math/scalar.ts';
import type { Canvas, Painter, Painters } from '../canvas.ts';
import { quadIndices } from '../on-tiles.ts';
import { SpritesPainter } from '../sprites-painter.ts';
import { instancesOf } from './instances.ts';
import type { IconFit, MarkerSet } from './marker-set.ts';
import { MARKER_VERTEX, SPRITE_FRAGMENT } from './marker-shaders.ts';
import { UploadedMarkers } from './uploaded-markers.ts';

export const markerProgram = (device: Device): Program => Program.of(device, MARKER_VERTEX, SPRITE_FRAGMENT);

export class MarkerPainter implements Painter {
  readonly #program: Program;
  readonly #quads: Indices;
  readonly #sprites: SpritesPainter;
  readonly #uploaded = new Map<MarkerSet, UploadedMarkers>();

  constructor(readonly painters: Painters) {
    const { device } = painters;
    this.#program = markerProgram(device);
    this.#quads = new Indices(device, quadIndices(CHUNK_POINTS));
    this.#sprites = painters.get(SpritesPainter);
  }

  /** How each icon was last drawn. */
  fitsOf(markers: MarkerSet): readonly IconFit[] | undefined {
    return this.#uploaded.get(markers)?.fits;
  }

  /** Sends the points ahead of their first frame. A frame that comes without them frees them again. */
  prepare(markers: MarkerSet): void {
    this.#copyOf(markers).sendPoints();
  }

  draw(markers: MarkerSet, { tiles, uniforms, frame }: Canvas, opacity: number): void {
    const { points, icons } = markers;
    const uploaded = this.#copyOf(markers);
    uploaded.isUsed = true;
    const instances = instancesOf(markers, tiles);
    if (instances.length === 0) return;
    const list = uploaded.update(tiles, instances, frame.isThorough);

    this.#program.draw({
      indices: this.#quads,
      count: Math.min(points.count, CHUNK_POINTS) * 6,
      instances: instances.length,
      blend: 'over',
      shared: [uniforms, this.#sprites.atlas.uniforms()],
      uniforms: {
        u_list: list,
        u_firstTile: icons.length,
        u_firstInstance: icons.length + 2 * tiles.length,
        u_points: uploaded.points.handle,
        u_extras: uploaded.extras.handle,
        u_hasExtras: points.extras !== undefined,
        u_defaultExtras: points.extraDefaults,
        u_opacity: opacity,
        u_turn: markers.turn * RADIANS,
      },
    });
  }

  /** Frees the layers that are no longer shown. */
  finish(): void {
    for (const uploaded of this.#uploaded.values()) {
      if (!uploaded.isUsed) {
        uploaded.dispose();
        this.#uploaded.delete(uploaded.markers);
      }
      uploaded.isUsed = false;
    }
  }

  dispose(): void {
    this.#uploaded.clear();
  }

  #copyOf(markers: MarkerSet): UploadedMarkers {
    let uploaded = this.#uploaded.get(markers);
    if (!uploaded) {
      uploaded = new UploadedMarkers(this.painters.device, markers, this.#sprites);
      this.#uploaded.set(markers, uploaded);
    }
    markers.points.organise();
    return uploaded;
  }
}
