import { type AnimationSource, type LazyElement, LazyElements } from '../../atlas/live/lazy-elements.ts';
import type { ImageSource } from '../../atlas/live/picture.ts';
import { AtlasTexture, type AtlasUniforms, arrayTextureLimits } from '../../gpu/atlas-texture.ts';
import type { Device } from '../../gpu/device.ts';

export { ATLAS_GLSL } from '../../atlas/live/sampler-glsl.ts';

/** A URL, a Blob, an image of any kind, `{ atlas, sprite }`, `{ frames, rate }` or `{ atlas, animation, rate }`. */
export type IconSource = ImageSource | AnimationSource;
export type Sprite = LazyElement;

const PAGE_SIDE = 2048;
/** Each time that the page grows, all its sprites are sent again. This holds a few hundred. */
const FIRST_SIDE = 1024;
const MAX_ICON_SIDE = 512;
/** An icon stays smooth down to a sixteenth of its size. */
const MIP_LEVELS = 5;
/** What icons that are out of view may linger in: 43 MiB with mipmaps. */
const PREFERRED_TEXELS = 2 * PAGE_SIDE ** 2;
/** What one frame may use: 512 MiB with mipmaps. */
const MAX_TEXELS = 24 * PAGE_SIDE ** 2;

/** The icons and labels of a viewer, in one array texture. Shaders sample it with `ATLAS_GLSL`. */
export class SpriteAtlas extends LazyElements {
  /** Sprites that were ready when used keep their place and their index for as long as this stays the same. */
  round = 0;
  readonly #texture: AtlasTexture;
  /** A sum that changes with every sprite that is added, moved or removed. */
  #stamp = -1;
  #untoldTime: number | undefined;

  constructor(device: Device) {
    const limits = arrayTextureLimits(device);
    const side = Math.min(PAGE_SIDE, limits.side);
    const pagesFor = (texels: number) => Math.min(Math.ceil(texels / side ** 2), limits.layers);
    super({
      width: FIRST_SIDE,
      height: FIRST_SIDE / 2,
      maxWidth: side,
      maxHeight: side,
      maxPages: pagesFor(MAX_TEXELS),
      preferredPages: pagesFor(PREFERRED_TEXELS),
      maxImageSize: MAX_ICON_SIDE,
      mipLevels: MIP_LEVELS,
      // Sprites never repeat, so this is as good as padding, which would treble the room that a label takes.
      border: 'inset',
    });
    this.#texture = new AtlasTexture(device, this.atlas);
    this.on('change', () => {
      this.#stamp = -1;
    });
  }

  /** While nothing comes or goes, the atlas is not told of new frames, so nobody has to use every sprite again. */
  override beginFrame(time: number): void {
    const { size, version, pageCount, width, height } = this.atlas;
    // Frames are also what gives back the pages of a busy spell, and what retries a sprite that found no room.
    const isBusy = this.pending > 0 || this.isAnimating || pageCount * width * height > PREFERRED_TEXELS;
    const stamp = isBusy ? -1 : size + 2 * version;
    this.#untoldTime = time;
    if (stamp !== this.#stamp || isBusy) this.#tellFrame();
    this.#stamp = stamp;
  }

  override use(source: IconSource): Sprite {
    // An animation starts at the time of its first use.
    if (typeof source === 'object' && ('frames' in source || 'animation' in source)) this.#tellFrame();
    return super.use(source);
  }

  /** Uploads what changed. Call it after the uses that a draw depends on. */
  uniforms(): AtlasUniforms {
    return this.#texture.upload();
  }

  override dispose(): void {
    super.dispose();
    this.#texture.dispose();
  }

  #tellFrame(): void {
    if (this.#untoldTime === undefined) return;
    super.beginFrame(this.#untoldTime);
    this.#untoldTime = undefined;
    this.round++;
  }
}
