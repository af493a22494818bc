import { fadeColor } from '../../../features/fade-color.ts';
import type { ScreenOverlay, ScreenVector } from '../../../features/kml/kml-data.ts';
import { PictureTexture } from '../../../gpu/picture-texture.ts';
import { Indices, Program } from '../../../gpu/program.ts';
import type { Size } from '../../../math/rect.ts';
import { RADIANS } from '../../../math/scalar.ts';
import type { Canvas, Painter, Painters } from '../../canvas.ts';
import { quadIndices } from '../../on-tiles.ts';
import type { ScreenPicture } from './overlay-pictures.ts';

const VERTEX = /* glsl */ `
uniform vec2 u_corners[4];
out vec2 v_uv;

void main() {
  v_uv = vec2(gl_VertexID & 1, 1 - (gl_VertexID >> 1));
  gl_Position = vec4(u_corners[gl_VertexID], -1.0, 1.0);
}`;

const FRAGMENT = /* glsl */ `
uniform sampler2D u_picture;
uniform bool u_hasPicture;
uniform vec4 u_color;
in vec2 v_uv;
out vec4 o_color;

void main() {
  o_color = (u_hasPicture ? texture(u_picture, v_uv) : vec4(1.0)) * vec4(u_color.rgb, 1.0) * u_color.a;
}`;

const pixelsOf = ([shareX, pixelsX, shareY, pixelsY]: ScreenVector, { width, height }: Size) => [
  shareX * width + pixelsX,
  shareY * height + pixelsY,
];

function sizeOf({ size }: ScreenOverlay, natural: Size, screen: Size): Size {
  const [width, height] = pixelsOf(size, screen).map((side, axis) =>
    side < 0 ? [natural.width, natural.height][axis] : side,
  );
  const aspect = natural.width / natural.height;
  return width || height ? { width: width || height * aspect, height: height || width / aspect } : natural;
}

/** Bottom left, bottom right, top left and top right, in clip space. */
function cornersOf(overlay: ScreenOverlay, natural: Size, screen: Size): number[] {
  const size = sizeOf(overlay, natural, screen);
  const [[anchorX, anchorY], [placeX, placeY]] = [pixelsOf(overlay.anchor, size), pixelsOf(overlay.place, screen)];
  const [pivotX, pivotY] = pixelsOf(overlay.pivot ?? overlay.place, screen);
  const [cos, sin] = [Math.cos(overlay.rotation * RADIANS), Math.sin(overlay.rotation * RADIANS)];
  return [0, 1, 2, 3].flatMap((corner) => {
    // A picture is only sharp when its pixels are the screen's.
    const x = Math.round(placeX - anchorX) + (corner & 1) * size.width - pivotX;
    const y = Math.round(placeY - anchorY) + (corner >> 1) * size.height - pivotY;
    return [
      (2 * (pivotX + x * cos - y * sin)) / screen.width - 1,
      (2 * (pivotY + x * sin + y * cos)) / screen.height - 1,
    ];
  });
}

/** Draws the screen overlays of all layers, over everything else. */
export class ScreenPainter implements Painter {
  readonly #program: Program;
  readonly #quad: Indices;
  #textures = new Map<HTMLCanvasElement, PictureTexture>();
  #queue: { shown: ScreenPicture; opacity: number }[] = [];

  constructor(readonly painters: Painters) {
    this.#program = new Program(painters.device, VERTEX, FRAGMENT);
    this.#quad = new Indices(painters.device, quadIndices(1));
  }

  add(shown: ScreenPicture, opacity: number): void {
    this.#queue.push({ shown, opacity });
  }

  finish({ frame: { viewpoint } }: Canvas): void {
    const unused = this.#textures;
    this.#textures = new Map();
    for (const { shown, opacity } of this.#queue
      .splice(0)
      .sort((a, b) => a.shown.overlay.drawOrder - b.shown.overlay.drawOrder)) {
      const { picture, overlay } = shown;
      const texture = picture && (unused.get(picture.canvas) ?? new PictureTexture(this.painters.device));
      if (picture && texture) {
        unused.delete(picture.canvas);
        this.#textures.set(picture.canvas, texture);
      }
      const color = fadeColor(overlay.color, (opacity * shown.opacity) / 255);
      this.#program.draw({
        indices: this.#quad,
        blend: 'over',
        uniforms: {
          u_corners: cornersOf(overlay, picture ?? { width: 1, height: 1 }, viewpoint),
          u_color: [0, 8, 16, 24].map((shift) => ((color >>> shift) & 255) / 255),
          u_hasPicture: texture !== undefined,
          ...(picture && texture && { u_picture: texture.upload(picture.canvas, 0) }),
        },
      });
    }
    for (const texture of unused.values()) texture.dispose();
  }
}
