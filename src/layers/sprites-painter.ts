import type { RgbaImage } from '../atlas/image.ts';
import type { Painter, Painters } from './canvas.ts';
import { SpareTime } from './sprites/spare-time.ts';
import { SpriteAtlas } from './sprites/sprite-atlas.ts';

/** The one atlas that a viewer's icons and labels share. */
export class SpritesPainter implements Painter {
  readonly atlas: SpriteAtlas;
  readonly spareTime: SpareTime;

  constructor({ device, onChange, onWarning }: Painters) {
    this.atlas = new SpriteAtlas(device);
    this.spareTime = new SpareTime(onChange);
    this.atlas.on('change', onChange);
    this.atlas.on('warning', onWarning);
  }

  get pending(): number {
    return this.atlas.pending + Number(this.spareTime.hasRunOut);
  }

  get isAnimating(): boolean {
    return this.atlas.isAnimating;
  }

  atlasPages(): RgbaImage[] {
    const { atlas } = this.atlas;
    return atlas.size === 0 ? [] : Array.from({ length: atlas.pageCount }, (_, page) => atlas.pagePixels(page));
  }

  begin(): void {
    this.spareTime.reset();
    this.atlas.beginFrame(performance.now());
  }

  dispose(): void {
    this.spareTime.reset();
    this.atlas.dispose();
  }
}
