import { type Area, POINT_WORDS } from '../../features/point-set.ts';
import { RADIANS } from '../../math/scalar.ts';
import type { DrawnTile } from '../../terrain/select-tiles.ts';
import type { Probe } from '../canvas.ts';
import { depthOfSprite, Projector } from '../on-tiles.ts';
import { type Aim, windowOn } from '../pixel-window.ts';
import { areaOfTile } from '../tiled-points.ts';
import { MarkerPainter } from './marker-painter.ts';
import { anchorOf, type IconFit, iconOf, type MarkerSet, rotationOf, scaleOf } from './marker-set.ts';

/**
 * The index of the top marker whose rectangle holds the pixel. It needs nothing back from the GPU. The pixel narrows
 * each tile to a small window first, so that all but a few markers are ruled out by comparing whole numbers.
 */
export function pickMarker(markers: MarkerSet, probe: Probe): number | undefined {
  const fits = probe.painters.get(MarkerPainter).fitsOf(markers);
  if (!fits) return undefined;
  const { points } = markers;
  const projector = new Projector(probe.frame);
  let largest = 0;
  for (let icon = 0; icon < fits.length; icon++) largest = Math.max(largest, fits[icon].width, fits[icon].height);
  const mayTurn = points.extras !== undefined || rotationOf(points.extraDefaults[1]) > 0;
  const reach = largest * markers.largestScale * markers.farthestAnchor * (mayTurn ? Math.SQRT2 : 1);

  const candidates = probe.tiles.flatMap((drawn) => {
    const chunks = markers.chunksIn(drawn.tile);
    const window = chunks.length > 0 ? areaOn(drawn, markers, projector, { x: probe.x, y: probe.y, reach }) : undefined;
    return window ? points.chunksIn(window, chunks).map((chunk) => ({ chunk, drawn, window })) : [];
  });
  // What is drawn last lies on top.
  for (const { chunk, drawn, window } of candidates.sort((a, b) => a.chunk - b.chunk).reverse()) {
    const isHit = (slot: number, across: number, down: number) =>
      projector.onTile(drawn, across, down, points.floats[slot * POINT_WORDS + 2], markers.lookAt(slot) & 3) &&
      !projector.isBehindHorizon &&
      Math.abs(projector.x - probe.x) <= reach &&
      Math.abs(projector.y - probe.y) <= reach &&
      isUnderPixel(markers, slot, fits, projector, probe);
    const slot = markers.findLastIn(drawn.tile, chunk, isHit, window);
    if (slot >= 0) return points.indexAt(slot);
  }
  return undefined;
}

/** The part of a tile whose markers could show within the aim. */
function areaOn(drawn: DrawnTile, markers: MarkerSet, projector: Projector, aim: Aim): Area | undefined {
  const { minHeight, maxHeight, exaggeration } = drawn.geometry.mesh;
  const ground = Math.max(Math.abs(minHeight), Math.abs(maxHeight));
  const window = windowOn(drawn, projector, aim, markers.isRaised ? (markers.top + ground) * exaggeration : 0);
  if (!window) return undefined;

  const { left, top, width, height } = areaOfTile(drawn.tile);
  const west = Math.floor(window.west * width);
  const north = Math.floor(window.north * height);
  return {
    left: (left + west) >>> 0,
    top: top + north,
    width: Math.ceil(window.east * width) - west,
    height: Math.ceil(window.south * height) - north,
  };
}

/** For a marker at the projector's latest point. */
function isUnderPixel(
  markers: MarkerSet,
  slot: number,
  fits: readonly IconFit[],
  projector: Projector,
  probe: Probe,
): boolean {
  const look = markers.lookAt(slot);
  const pose = markers.extraAt(slot, 1);
  const fit = fits[iconOf(look)];
  if (!fit) return false;
  const width = fit.width * scaleOf(look);
  const height = fit.height * scaleOf(look);
  const angle = (rotationOf(pose) && rotationOf(pose) + markers.turn) * RADIANS;
  const anchor = fit.anchor ?? anchorOf(pose);
  const x = probe.x - projector.x;
  const y = probe.y - projector.y;
  const across = (x * Math.cos(angle) + y * Math.sin(angle)) / width + anchor[0];
  const down = (y * Math.cos(angle) - x * Math.sin(angle)) / height + anchor[1];
  const isInside = across >= 0 && across <= 1 && down >= 0 && down <= 1;
  return isInside && depthOfSprite(projector.depth, Math.max(width, height), probe.frame) <= probe.groundDepth;
}
