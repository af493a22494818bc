import { type Sector, WORLD } from '../../geo/sector.ts';
import { type GeometryColumns, PART } from '../columns.ts';
import { Reach } from '../reach.ts';

export function boundsOf({ partKinds, firstVertex, positions }: Omit<GeometryColumns, 'bounds'>): Sector | undefined {
  const reach = new Reach();
  for (let part = 0; part < partKinds.length; part++) {
    const first = firstVertex[part] * 2;
    const hasEdges = partKinds[part] !== PART.points;
    for (let at = first, end = firstVertex[part + 1] * 2; at < end; at += 2) {
      const lat = positions[at + 1];
      reach.addPlace(positions[at], lat);
      // An edge from -180 to 180 goes all the way round, though its ends meet.
      if (hasEdges && at > first && Math.abs(positions[at] - positions[at - 2]) > 359.999)
        reach.addSector({ ...WORLD, south: lat, north: lat });
    }
  }
  return reach.sector;
}
