import type { KmlData } from '../../../features/kml/kml-data.ts';
import { type Shape, ShapeIndex } from '../../../features/shapes/shape-index.ts';
import type { Sector } from '../../../geo/sector.ts';

/** Gives shapes in their draw order, and equals in the order of the file. */
export class OrderedShapes extends ShapeIndex {
  readonly #drawOrders: Float32Array;

  constructor({ geometry, drawOrders }: Pick<KmlData['shapes'], 'geometry' | 'drawOrders'>) {
    super(geometry, 'straight');
    this.#drawOrders = drawOrders;
  }

  override *search(sector: Sector): Generator<{ shape: Shape; shift: number }> {
    const found = super.search(sector);
    const orderOf = ({ feature }: Shape) => this.#drawOrders[feature] ?? 0;
    yield* this.#drawOrders.length > 0 ? [...found].sort((a, b) => orderOf(a.shape) - orderOf(b.shape)) : found;
  }
}
