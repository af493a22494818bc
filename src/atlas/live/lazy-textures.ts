import { Emitter } from '../../io/emitter.ts';
import type { Size } from '../../math/rect.ts';
import { refuse, whole } from '../arguments.ts';
import type { RgbaImage } from '../image.ts';
import { type LazyEvents, type LazyImage, LazyImages, Ticket } from './lazy-images.ts';
import type { ImageSource, Picture } from './picture.ts';
import { levelsOf } from './texels.ts';

export interface LazyTexture<Texture> extends LazyImage {
  /** Undefined unless it is ready. */
  readonly texture: Texture | undefined;
}

export interface LazyTexturesOptions<Texture> {
  /** Makes a texture of your renderer from premultiplied texels: the image, then its mipmaps. */
  create(levels: RgbaImage[]): Texture;
  destroy?(texture: Texture): void;
  /** True by default. */
  mipmaps?: boolean;
  /** An image with a longer side is scaled down. 4,096 by default. */
  maxImageSize?: number;
  /** Beyond this, the textures that were used longest ago go, except those in use. 256 MiB by default. */
  maxBytes?: number;
}

class TextureTicket<Texture> extends Ticket<Texture> implements LazyTexture<Texture> {
  bytes = 0;

  get texture(): Texture | undefined {
    return this.stored;
  }
}

/**
 * Images that each get a texture of their own, such as those too large for an atlas. They load as lazy elements do.
 *
 * @example
 * const textures = new LazyTextures({ create: upload, destroy: (texture) => gl.deleteTexture(texture) });
 * const { texture } = textures.use('facade.jpg');
 */
export class LazyTextures<Texture> extends Emitter<LazyEvents> {
  readonly #images: LazyImages<TextureTicket<Texture>>;
  readonly #limit: Size;
  readonly #maxBytes: number;
  /** The one that was used longest ago comes first. */
  readonly #resident = new Set<TextureTicket<Texture>>();
  #bytes = 0;

  constructor(options: LazyTexturesOptions<Texture>) {
    super();
    if (typeof options?.create !== 'function') refuse('create', 'a function', options?.create);
    const { mipmaps = true, maxImageSize = 4096, maxBytes = 2 ** 28 } = options;
    const side = whole('maxImageSize', maxImageSize, 1, 32_768);
    this.#limit = { width: side, height: side };
    this.#maxBytes = maxBytes >= 0 ? maxBytes : refuse('maxBytes', 'a number of bytes', maxBytes);
    this.#images = new LazyImages(
      {
        createTicket: () => new TextureTicket(),
        store: (ticket, picture) => {
          const levels = texelsOf(picture, mipmaps);
          ticket.bytes = levels.reduce((sum, { data }) => sum + data.length, 0);
          this.#makeRoom(ticket.bytes);
          const texture = options.create(levels);
          this.#resident.add(ticket);
          this.#bytes += ticket.bytes;
          return texture;
        },
        touch: (ticket) => {
          this.#resident.delete(ticket);
          this.#resident.add(ticket);
        },
        discard: (ticket) => {
          this.#resident.delete(ticket);
          this.#bytes -= ticket.bytes;
          options.destroy?.(ticket.stored as Texture);
        },
      },
      this,
    );
  }

  /** The number of loads under way. */
  get pending(): number {
    return this.#images.pending;
  }

  /** Held in textures. */
  get bytes(): number {
    return this.#bytes;
  }

  /** What this frame or the one before it uses is not evicted. */
  beginFrame(): void {
    this.#images.beginFrame();
    this.#makeRoom(0);
  }

  /** Starts loading if need be. */
  use(source: ImageSource): LazyTexture<Texture> {
    return this.#images.use(source, this.#limit);
  }

  /** Makes the next use load it again: after it has changed, or failed. */
  forget(source: ImageSource): void {
    this.#images.forget(source);
  }

  /** Destroys every texture. Each comes back on its next use, which also answers a lost context. */
  clear(): void {
    for (const ticket of this.#resident) this.#images.release(ticket);
  }

  /** Cancels the loads, and destroys every texture. */
  dispose(): void {
    this.#images.dispose();
  }

  #makeRoom(bytes: number): void {
    for (const ticket of this.#resident) {
      if (this.#bytes + bytes <= this.#maxBytes) return;
      if (!this.#images.isRecent(ticket)) this.#images.release(ticket);
    }
  }
}

function texelsOf({ image, premultiplied = false }: Picture, mipmaps: boolean): RgbaImage[] {
  const { width, height } = image;
  const mipLevels = mipmaps ? Math.floor(Math.log2(Math.max(width, height))) + 1 : 1;
  return levelsOf(image, { width, height, margin: 0 }, { wrap: ['clamp', 'clamp'], premultiplied }, mipLevels);
}
