import { mat3, mat4, type ReadonlyMat4 } from 'gl-matrix';
import { sumOf, unique } from '../collections.ts';
import {
  arrayLike,
  asFloats,
  type Column,
  type Columns,
  type Geometry,
  normalizeDirections,
  vertexCountOf,
} from './geometry.ts';

function multiply({ values, size }: Column, by: mat3, offset: ArrayLike<number> = [0, 0, 0]): void {
  for (let at = 0; at < values.length; at += size) {
    const x = values[at];
    const y = values[at + 1];
    const z = values[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      values[at + axis] = by[axis] * x + by[3 + axis] * y + by[6 + axis] * z + offset[axis];
    }
  }
}

/** Moves a geometry without morph targets, in place. The matrix must have an inverse. */
export function transformGeometry({ attributes, indices, mode }: Geometry, matrix: ReadonlyMat4): void {
  const linear = mat3.fromMat4(new Float64Array(9), matrix);
  const forNormals = mat3.normalFromMat4(new Float64Array(9), matrix) ?? linear;
  for (const name of ['POSITION', 'NORMAL', 'TANGENT']) {
    const stored = attributes.get(name);
    if (!stored) continue;
    const column = asFloats(stored);
    attributes.set(name, column);
    if (name === 'POSITION') multiply(column, linear, [matrix[12], matrix[13], matrix[14]]);
    else {
      multiply(column, name === 'NORMAL' ? forNormals : linear);
      normalizeDirections(column);
    }
  }
  // A renderer turns the winding round for a mirrored node, and now there is none.
  if (mat4.determinant(matrix) < 0 && mode === 'triangles') {
    for (let at = 0; at < indices.length; at += 3) indices.subarray(at, at + 3).reverse();
  }
}

/** Columns of unlike formats become floats, but for joints. What a piece lacks is white, or a target that stays still. */
function joinColumn(name: string, columns: (Column | undefined)[], counts: number[], missing: number): Column {
  const present = columns.filter((column) => column !== undefined);
  const [first] = present;
  const size = present.reduce((largest, column) => Math.max(largest, column.size), 0);
  const isUniform = columns.every(
    (column) =>
      column !== undefined &&
      column.values.constructor === first.values.constructor &&
      column.normalized === first.normalized &&
      column.size === size,
  );
  const length = size * sumOf(counts, Number);
  const isJoints = name.startsWith('JOINTS');
  const values = isUniform ? arrayLike(first.values, length) : new (isJoints ? Uint16Array : Float32Array)(length);
  if (!isUniform) values.fill(missing);
  let start = 0;
  for (const [piece, column] of columns.entries()) {
    const source = column && (isUniform ? column : asFloats(column));
    if (source?.size === size) values.set(source.values, start);
    else if (source) {
      for (let at = 0; at < source.values.length; at++) {
        values[start + Math.floor(at / source.size) * size + (at % source.size)] = source.values[at];
      }
    }
    start += counts[piece] * size;
  }
  return { values, size, normalized: isUniform && first.normalized };
}

/** Joins geometries of one mode. An attribute that only some have is dropped, unless it is the colour. */
export function joinGeometries(pieces: Geometry[]): Geometry {
  const counts = pieces.map(vertexCountOf);
  const indices = new Uint32Array(sumOf(pieces, (piece) => piece.indices.length));
  for (let piece = 0, to = 0, firstVertex = 0; piece < pieces.length; firstVertex += counts[piece++]) {
    for (const index of pieces[piece].indices) indices[to++] = firstVertex + index;
  }
  const join = (tables: Columns[], missing: number, isWanted: (name: string) => boolean): Columns => {
    const columnsNamed = (name: string) => tables.map((table) => table.get(name));
    const names = unique(tables.flatMap((table) => [...table.keys()])).filter(isWanted);
    return new Map(names.map((name) => [name, joinColumn(name, columnsNamed(name), counts, missing)]));
  };
  const tables = pieces.map((piece) => piece.attributes);
  const attributes = join(tables, 1, (name) => name === 'COLOR_0' || tables.every((table) => table.has(name)));
  const targets = pieces[0].targets.map(({ name }, index) => {
    const deltas = pieces.map((piece) => piece.targets[index].attributes);
    return { name, attributes: join(deltas, 0, (semantic) => attributes.has(semantic)) };
  });
  return { mode: pieces[0].mode, indices, attributes, targets };
}
