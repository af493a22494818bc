import { TerrellaError } from '../../io/errors.ts';
import { parseDecimal } from '../parse-decimal.ts';
import type { Transform } from '../raster.ts';

const MAX_SIDE = 2 ** 24;

/** The lines of a name and a value that ESRI's grids and their kin begin with. Names are kept in lower case. */
export class GridHeader {
  readonly #values = new Map<string, string>();

  constructor(
    text: string,
    readonly file: string,
  ) {
    // ENVI puts an equals sign after names that may have spaces, and braces around values that may have line breaks.
    const entry =
      /^\s*ENVI\b/.test(text) || /^ENVI$/m.test(text)
        ? /^(.+?)=(\s*\{[^{}]*\}|[^\r\n]*)/gm
        : /^[ \t]*([a-z_]\w*)[ \t:=]+([^\r\n]*)/gim;
    for (const [, name, value] of text.matchAll(entry))
      this.#values.set(
        name.trim().toLowerCase(),
        value
          .trim()
          .replace(/^\{|\}$/g, '')
          .trim(),
      );
  }

  /** The value of the first of these names that has one. */
  text(...names: string[]): string | undefined {
    return names.map((name) => this.#values.get(name)).find(Boolean);
  }

  number(...names: string[]): number | undefined {
    const text = this.text(...names)?.split(/\s+/)[0];
    const value = text === undefined ? undefined : parseDecimal(text);
    if (Number.isNaN(value) && !(/^[-+]?nan$/i.test(text ?? '') && /nodata|ignore/.test(names[0])))
      throw this.fault(`its ${names[0]} is "${text}", which is not a number`);
    return value;
  }

  size(): { width: number; height: number } {
    const [width, height] = [
      ['ncols', 'samples'],
      ['nrows', 'lines'],
    ].map((names) => {
      const count = this.number(...names);
      if (count === undefined || !(Number.isInteger(count) && count > 0 && count <= MAX_SIDE))
        throw this.fault(`it needs ${names[0]}, a whole number from 1 to ${MAX_SIDE}`);
      return count;
    });
    return { width, height };
  }

  /** Undefined when the header does not place the grid. */
  transform(): Transform | undefined {
    const across = this.number('cellsize', 'xdim', 'dx');
    const down = this.number('cellsize', 'ydim', 'dy');
    if (across === undefined || down === undefined) return undefined;
    const gridHeight = this.size().height * down;
    const first = (...options: [name: string, toEdge: number][]) =>
      options.map(([name, toEdge]) => (this.number(name) ?? Number.NaN) + toEdge).find((edge) => !Number.isNaN(edge));
    const left = first(
      ['xllcorner', 0],
      ['xllcenter', -across / 2],
      ['xllcentre', -across / 2],
      ['ulxmap', -across / 2],
    );
    const top = first(
      ['yllcorner', gridHeight],
      ['yllcenter', gridHeight - down / 2],
      ['yllcentre', gridHeight - down / 2],
      ['ulymap', down / 2],
    );
    return left === undefined || top === undefined ? undefined : [left, across, 0, top, 0, -down];
  }

  fault(reason: string): TerrellaError {
    return new TerrellaError('invalid-data', `${reason}.`, { file: this.file });
  }
}
