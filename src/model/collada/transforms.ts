import { mat4 } from 'gl-matrix';
import type { XmlElement } from '../../io/xml.ts';
import { IDENTITY, identity, type Matrix, multiply, translation } from '../transform.ts';
import { attributeOf, type ColladaDocument, childOf, parseNumbers } from './document.ts';

/** COLLADA writes a matrix row by row. */
export const fromRows = (rows: Matrix): number[] => identity().map((_, at) => rows[4 * (at % 4) + (at >> 2)]);

/** For each up axis, the turn that makes it Y. With Z up, as in KML, north is Y and becomes -Z. */
const TURNS = new Map([
  ['X_UP', [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]],
  ['Y_UP', [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]],
  ['Z_UP', [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1]],
]);

/** The length of the document's unit in metres, and the matrix from its space to model space. */
export function readAxes({ root, files }: ColladaDocument): { unit: number; matrix: number[] } {
  const written = attributeOf(childOf(root, 'asset', 'unit'), 'meter');
  const [unit, ...rest] = parseNumbers(written || '1');
  if (!(unit > 0 && unit < Infinity) || rest.length > 0)
    throw files.invalid(`its unit, "${written?.slice(0, 40)}", is not a length.`);
  const up = childOf(root, 'asset', 'up_axis')?.text.trim().toUpperCase() || 'Y_UP';
  const turn = TURNS.get(up);
  if (!turn) throw files.invalid(`its up axis, "${up.slice(0, 40)}", is not X_UP, Y_UP or Z_UP.`);
  return { unit, matrix: turn.map((value, at) => (at < 12 ? value * unit : value)) };
}

const STEPS = new Map<string, [count: number, toMatrix: (numbers: number[]) => Matrix | null]>([
  ['matrix', [16, fromRows]],
  ['translate', [3, translation]],
  ['scale', [3, (factors) => mat4.fromScaling(identity(), factors)]],
  ['rotate', [4, (numbers) => mat4.fromRotation(identity(), (numbers[3] * Math.PI) / 180, numbers)]],
  ['lookat', [9, (numbers) => mat4.targetTo(identity(), numbers, numbers.slice(3), numbers.slice(6))]],
]);

export function localMatrixOf(document: ColladaDocument, node: XmlElement): Matrix {
  return node.children.reduce<Matrix>((matrix, child) => {
    if (child.name === 'skew') document.files.warn('<skew> is not supported, and is ignored.');
    if (child.name === 'asset' && (childOf(child, 'unit') || childOf(child, 'up_axis'))) {
      document.files.warn("a node's own unit and up axis are ignored: those of the document hold throughout.");
    }
    const [count, toMatrix] = STEPS.get(child.name) ?? [];
    const numbers = count && document.numbersOf(child, count);
    return numbers ? multiply(matrix, toMatrix?.(numbers) ?? IDENTITY) : matrix;
  }, IDENTITY);
}
