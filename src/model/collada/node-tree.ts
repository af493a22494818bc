import { TerrellaError } from '../../io/errors.ts';
import type { XmlElement } from '../../io/xml.ts';
import { DEEPEST_NESTING } from '../../io/xml-rules.ts';
import { MAX_NODES, MAX_PARTS, tooMany } from '../limits.ts';
import type { ModelBuilder } from '../model-builder.ts';
import type { Matrix } from '../transform.ts';
import { attributeOf, type ColladaDocument, nameOf } from './document.ts';
import { localMatrixOf } from './transforms.ts';

/** A `<node>`, read once however often it is instanced. */
export interface NodeTree {
  element: XmlElement;
  matrix: Matrix;
  /** Its geometries, controllers, lights and cameras. */
  instances: XmlElement[];
  children: NodeTree[];
  /** What it comes to with every instance spelt out. */
  totals: { nodes: number; instances: number; depth: number };
}

const INSTANCE = /^instance_(geometry|controller|light|camera)$/;

/** Nodes that each instance the next one twice multiply fast, so the totals are checked before any copy is made. */
export function readNodeTree(document: ColladaDocument, top: XmlElement, builder: ModelBuilder): NodeTree {
  const { files } = document;
  const trees = new Map<XmlElement, NodeTree>();
  const open = new Set<XmlElement>();
  const tooDeep = () =>
    new TerrellaError('limit-exceeded', `its nodes nest more than ${DEEPEST_NESTING} deep.`, { file: files.name });

  const childNodeOf = (child: XmlElement): XmlElement | [] => {
    if (child.name !== 'instance_node') return child.name === 'node' ? child : [];
    const url = attributeOf(child, 'url');
    const found = document.find('node', url) ?? document.find('visual_scene', url);
    if (!found) builder.leaveOut(`the instance on line ${child.line}`, document.absenceOf('node', url));
    return found ?? [];
  };

  const read = (element: XmlElement): NodeTree => {
    const known = trees.get(element);
    if (known) return known;
    if (open.has(element)) throw files.invalid(`its nodes form a cycle: "${nameOf(element)}" is inside itself.`);
    if (open.add(element).size > DEEPEST_NESTING) throw tooDeep();
    const children = element.children.flatMap(childNodeOf).map(read);
    open.delete(element);

    const instances = element.children.filter(({ name }) => INSTANCE.test(name));
    const totals = { nodes: 1, instances: instances.length, depth: 1 };
    for (const child of children) {
      totals.nodes += child.totals.nodes;
      totals.instances += child.totals.instances;
      totals.depth = Math.max(totals.depth, child.totals.depth + 1);
    }
    if (totals.nodes > MAX_NODES) throw tooMany(files.name, MAX_NODES, 'nodes');
    if (totals.instances > MAX_PARTS) throw tooMany(files.name, MAX_PARTS, 'parts');
    if (totals.depth > DEEPEST_NESTING) throw tooDeep();
    const tree = { element, matrix: localMatrixOf(document, element), instances, children, totals };
    trees.set(element, tree);
    return tree;
  };
  return read(top);
}
