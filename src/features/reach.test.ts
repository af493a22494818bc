import fc from 'fast-check';
import { expect, test } from 'vitest';
import { longitudeSpan, sectorContains, sectorFrom, unionOfSectors } from '../geo/sector.ts';
import { Reach } from './reach.ts';

const sector = fc
  .tuple(fc.integer({ min: -179, max: 179 }), fc.oneof(fc.constant(0), fc.nat(30), fc.nat(360)), fc.nat(90))
  .map(([west, span, lat]) => sectorFrom(west + 0.5, span, lat - 90, lat));

test('holds all that was added, and is the narrowest sector wherever that is under a hemisphere', () => {
  fc.assert(
    fc.property(fc.array(sector, { minLength: 1, maxLength: 4 }), (sectors) => {
      const reach = new Reach();
      for (const each of sectors) reach.addSector(each);
      for (const each of sectors) {
        for (let step = 0; step <= longitudeSpan(each); step += 7)
          expect(sectorContains(reach.sector, each.south, each.west + step)).toBe(true);
      }
      const narrowest = unionOfSectors(sectors);
      if (longitudeSpan(narrowest) < 180) expect(reach.sector).toEqual(narrowest);
    }),
  );
});

test('takes places on any turn, and is nothing while it is empty', () => {
  const reach = new Reach();
  expect(reach.sector).toBeUndefined();
  reach.addPlace(350, 1);
  reach.addPlace(10, 2);
  expect(reach.sector).toEqual({ west: -10, south: 1, east: 10, north: 2 });
});
