import { type Sector, wrapLongitude } from '../geo/sector.ts';

/** A sector that grows. It crosses the antimeridian when what it holds keeps to one hemisphere around that, as Fiji does. */
export class Reach {
  #west = Number.POSITIVE_INFINITY;
  #south = Number.POSITIVE_INFINITY;
  #east = Number.NEGATIVE_INFINITY;
  #north = Number.NEGATIVE_INFINITY;
  /** The sides of the gap around Greenwich. */
  #greatestWestern = Number.NEGATIVE_INFINITY;
  #leastEastern = Number.POSITIVE_INFINITY;

  /** Undefined while it holds nothing. */
  get sector(): Sector | undefined {
    if (this.#south > this.#north) return undefined;
    const [south, north] = [Math.max(this.#south, -90), Math.min(this.#north, 90)];
    return this.#west < 0 && this.#east > 0 && this.#leastEastern - this.#greatestWestern > 180
      ? { west: this.#leastEastern, south, east: this.#greatestWestern, north }
      : { west: this.#west, south, east: this.#east, north };
  }

  addPlace(lon: number, lat: number): void {
    const wrapped = wrapLongitude(lon);
    this.#add(wrapped, lat, wrapped, lat);
  }

  /** Its edges are from -180 to 180. */
  addSector(sector: Sector | undefined): void {
    if (!sector) return;
    const { west, south, east, north } = sector;
    this.#add(west, south, west > east ? 180 : east, north);
    if (west > east) this.#add(-180, south, east, north);
  }

  #add(west: number, south: number, east: number, north: number): void {
    if (west < this.#west) this.#west = west;
    if (south < this.#south) this.#south = south;
    if (east > this.#east) this.#east = east;
    if (north > this.#north) this.#north = north;
    if (west < 0 && east > this.#greatestWestern) this.#greatestWestern = east;
    if (east >= 0 && west < this.#leastEastern) this.#leastEastern = west;
  }
}
