import type { Size } from '../../math/rect.ts';
import type { OpenPage } from './free-space.ts';
import type { Placement, Shape } from './kinds.ts';

/** A page that is filled like a page of text. */
export class Rows implements OpenPage {
  readonly placements: Placement[] = [];
  steps = 0;
  private x = 0;
  private y = 0;
  private nextRow = 0;

  constructor(private readonly frame: Size) {}

  add([first, second = first]: readonly Shape[]): boolean {
    this.steps++;
    const shape = second.height < first.height && second.width <= this.frame.width ? second : first;
    const [x, y] = this.x + shape.width <= this.frame.width ? [this.x, this.y] : [0, this.nextRow];
    if (x + shape.width > this.frame.width || y + shape.height > this.frame.height) return false;
    this.placements.push({ shape, x, y });
    this.x = x + shape.width;
    this.y = y;
    this.nextRow = Math.max(this.nextRow, y + shape.height);
    return true;
  }
}
