import type { Position } from '../geo/sector.ts';
import type { BalloonContent } from '../layers/balloon-content.ts';
import { BalloonBox } from '../layers/html/balloon-box.ts';
import type { Pixel } from '../math/rect.ts';
import { distance, type Vec3 } from '../math/vector.ts';
import type { Balloon } from './balloons.ts';
import type { Viewer } from './viewer.ts';

/** The pixel that shows a position, unless that is off the canvas or round the back of the globe. */
function pixelOf(viewer: Viewer, position: Position | Vec3): Pixel | undefined {
  const pixel = viewer.project(position);
  const { viewpoint } = viewer.camera;
  if (!pixel || pixel.x < 0 || pixel.y < 0 || pixel.x > viewpoint.width || pixel.y > viewpoint.height) return undefined;
  const { globe } = viewer;
  if (!globe.radii || !('lat' in position) || viewer.activeCamera) return pixel;
  // A ray that goes into the globe is deepest halfway through. Whatever lies beyond that is on the far side.
  const [entry, exit] = globe.intersect(viewpoint.rayThrough(pixel.x, pixel.y));
  const point = globe.toCartesian({ ...position, height: (position.height ?? 0) * viewer.exaggeration });
  return exit && distance(point, viewpoint.eye) > (entry.distance + exit.distance) / 2 ? undefined : pixel;
}

/** Puts a balloon over the canvas, and keeps it at its place until the signal. */
export async function showBalloon(
  viewer: Viewer,
  balloon: Balloon,
  content: BalloonContent,
  position: Position | Vec3 | undefined,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted();
  const box = new BalloonBox(content, viewer.canvas, signal);
  const place = () => box.place(position ? (pixelOf(viewer, position) ?? 'hidden') : 'corner', balloon.margins);
  box.on('dismiss', () => balloon.close());
  box.on('resize', place);
  box.on('warning', (message) => viewer.emit('warning', message));
  signal.addEventListener('abort', viewer.on('frame', place));
  await box.show();
}
