import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder, kml, placemark } from '../../../test/kml/documents.ts';
import { readText } from '../../../test/kml/reading.ts';
import { KmlContext } from './context.ts';
import { SheetTree } from './sheet-tree.ts';
import { dress } from './worker/dress.ts';

async function open(body) {
  const { dressed } = dress(await readText(kml(body)));
  const context = new KmlContext({} as never, { change() {}, warning() {} });
  const { root, switches } = new SheetTree(context, 0, { data: dressed, updateTargets: [] } as never);
  return { root, switches, touched: () => root.presence.update({} as never, 255, () => true) };
}

test('switches in any order show what setting each feature by hand would', async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.record({
      isHidden: fc.boolean(),
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
    }),
  }));
  const textOf = ({ isHidden, children }) =>
    folder('f', (isHidden ? '<visibility>0</visibility>' : '') + children.map(textOf).join(''));
  const flat = (node, isOn = true) => {
    const family = node.children.flatMap((child) => flat(child, isOn && !node.isHidden));
    return [{ isOn: isOn && !node.isHidden, size: family.length + 1 }, ...family];
  };
  await fc.assert(
    fc.asyncProperty(tree, fc.array(fc.tuple(fc.nat(), fc.boolean())), async (top, clicks) => {
      const { root, switches, touched } = await open(textOf(top));
      const nodes = flat(top);
      for (const [pick, isOn] of clicks) {
        const at = pick % nodes.length;
        for (const node of nodes.slice(at, at + nodes[at].size)) node.isOn = isOn;
        switches.set(root.document.pathOf(at + 1), isOn);
        if (pick % 3 === 0) touched();
      }
      touched();
      expect([...root.presence.opacities.subarray(1)]).toEqual(nodes.map(({ isOn }) => (isOn ? 255 : 0)));
    }),
  );
});

test('a file that hides nothing needs no first pass, and a switch touches only its own run', async () => {
  const { switches, touched } = await open(placemark('a') + folder('f', placemark('b')) + placemark('c'));
  expect(touched()).toEqual([]);
  switches.set('1', false);
  expect([touched(), touched()]).toEqual([[[2, 4]], []]);
});
