import fc from 'fast-check';
import { zipSync } from 'fflate';
import sharp from 'sharp';
import { Triangle, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { areaOf, cornersOf, fileOf, rounded, shapesOf, TRIANGLE } from '../../../test/support/model-files.ts';
import { TerrellaError } from '../../io/errors.ts';
import { prepareModel } from '../prepare-model.ts';
import { readModel } from '../read-model.ts';

const source = (id: string, values: (number | string)[], stride: number) =>
  `<source id="${id}"><float_array count="${values.length}">${values.join(' ')}</float_array>
   <technique_common><accessor stride="${stride}"/></technique_common></source>`;
const VERTEX = '<input semantic="VERTEX" source="#vertices" offset="0"/>';
const SHOWN =
  '<instance_geometry url="#shape"><bind_material><technique_common><instance_material symbol="s" target="#paint"/></technique_common></bind_material></instance_geometry>';

function collada({
  asset = '',
  positions = TRIANGLE as (number | string)[],
  primitive = `<triangles material="s">${VERTEX}<p>0 1 2</p></triangles>`,
  shader = '<lambert/>',
  scene = `<node>${SHOWN}</node>`,
  libraries = '',
} = {}): string {
  return `<COLLADA><asset>${asset}</asset>${libraries}
    <library_images><image id="a"><init_from>../files/a.png</init_from></image><image id="b"><init_from>b.png</init_from></image></library_images>
    <library_effects><effect id="paint"><profile_COMMON>
      <newparam sid="surface"><surface><init_from>a</init_from></surface></newparam>
      <newparam sid="sampler"><sampler2D><source>surface</source><wrap_s>CLAMP</wrap_s></sampler2D></newparam>
      <technique>${shader}</technique></profile_COMMON></effect></library_effects>
    <library_materials><material id="paint"><instance_effect url="#paint"/></material></library_materials>
    <library_geometries><geometry id="shape"><mesh>${source('points', positions, 3)}
      <vertices id="vertices"><input semantic="POSITION" source="#points"/></vertices>${primitive}</mesh></geometry></library_geometries>
    <library_visual_scenes><visual_scene id="scene">${scene}</visual_scene></library_visual_scenes></COLLADA>`;
}

const read = (pieces: Parameters<typeof collada>[0], options = {}) =>
  readModel(fileOf('test.dae', collada(pieces)), options);
const png = (...texels: number[]) =>
  sharp(Buffer.from(texels), { raw: { width: texels.length / 4, height: 1, channels: 4 } })
    .png()
    .toBuffer();
const SQUARE = [0, 0, 0, 4, 0, 0, 4, 4, 0, 0, 4, 0];

describe('space', () => {
  it.each([
    ['', [1, 2, 3]],
    ['<unit meter="0.0254"/><up_axis>Z_UP</up_axis>', [0.0254, 0.0762, -0.0508]],
    ['<unit meter="0,5"/><up_axis>X_UP</up_axis>', [-1, 0.5, 1.5]],
  ])('turns %s into metres with Y up', async (asset, expected) => {
    expect(cornersOf(await read({ asset, positions: [1, '2,0', 3, 0, 0, 0, 0, 0, 0] }))[0].slice(0, 3)).toEqual(
      expected,
    );
  });

  it('applies transforms last first, and shares the geometry of instanced nodes', async () => {
    const model = await read({
      libraries: `<library_nodes><node id="part"><scale>2 2 2</scale>${SHOWN}</node></library_nodes>`,
      scene: `<node><translate>10 0 0</translate><rotate>0 0 1 90</rotate><instance_node url="#part"/></node>
              <node><matrix>1 0 0 0  0 1 0 0  0 0 1 5  0 0 0 1</matrix><instance_node url="#part"/></node>`,
    });
    expect(cornersOf(model)).toEqual([
      [10, 0, 0, 10, 2, 0, 8, 0, 0],
      [0, 0, 5, 2, 0, 5, 0, 2, 5],
    ]);
    expect(model.geometries).toHaveLength(1);
  });

  it('keeps millimetres in map coordinates', async () => {
    const positions = [500_000.001, 5_000_000.002, 0, 500_001.003, 5_000_000, 0, 500_000, 5_000_001.004, 0];
    expect(cornersOf(await read({ positions }))).toEqual([positions]);
  });

  it('poses a skin by its joints, or leaves it as bound where they are missing', async () => {
    const libraries = `<library_controllers><controller id="rig"><skin source="#shape">
      <bind_shape_matrix>2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 1</bind_shape_matrix>
      <source id="names"><Name_array>bone</Name_array></source>${source('weights', [1], 1)}
      ${source('inverses', [1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1, 0, 0, 0, 0, 1], 16)}
      <joints><input semantic="JOINT" source="#names"/><input semantic="INV_BIND_MATRIX" source="#inverses"/></joints>
      <vertex_weights><input semantic="JOINT" source="#names" offset="0"/><input semantic="WEIGHT" source="#weights" offset="1"/>
      <vcount>1 1 0</vcount><v>0 0 0 0</v></vertex_weights></skin></controller></library_controllers>`;
    const body = '<node><instance_controller url="#rig"/></node>';
    const bone = '<node sid="bone"><translate>0 1 3</translate></node>';
    expect(cornersOf(await read({ libraries, scene: body + bone }))).toEqual([[0, 0, 3, 2, 0, 3, 0, 2, 0]]);
    expect(cornersOf(await read({ libraries, scene: body }))).toEqual([[0, 0, 0, 2, 0, 0, 0, 2, 0]]);
  });

  it('morphs by the weights that are written', async () => {
    const libraries = `<library_geometries><geometry id="tall"><mesh>${source('points', [0, 0, 0, 1, 0, 0, 0, 5, 0], 3)}
      <vertices><input semantic="POSITION" source="#points"/></vertices></mesh></geometry></library_geometries>
      <library_controllers><controller id="mix"><morph source="#shape"><source id="ids"><IDREF_array>tall</IDREF_array></source>${source('w', [0.25], 1)}
      <targets><input semantic="MORPH_TARGET" source="#ids"/><input semantic="MORPH_WEIGHT" source="#w"/></targets></morph></controller></library_controllers>`;
    expect(cornersOf(await read({ libraries, scene: '<node><instance_controller url="#mix"/></node>' }))).toEqual([
      [0, 0, 0, 1, 0, 0, 0, 2, 0],
    ]);
  });

  it('reads lights and cameras', async () => {
    const { lights, cameras } = await read({
      asset: '<unit meter="0.5"/>',
      libraries: `<library_lights><light id="lamp"><technique_common><spot><color>2 0 0</color><falloff_angle>60</falloff_angle>
        <constant_attenuation>0</constant_attenuation><quadratic_attenuation>1</quadratic_attenuation></spot></technique_common></light></library_lights>
        <library_cameras><camera id="eye"><optics><technique_common><perspective><xfov>90</xfov><aspect_ratio>2</aspect_ratio><znear>1</znear></perspective></technique_common></optics></camera></library_cameras>`,
      scene: `<node>${SHOWN}<instance_light url="#lamp"/><instance_camera url="#eye"/></node>`,
    });
    // Twice full brightness at one unit, which is half a metre.
    expect(lights).toMatchObject([
      {
        type: 'spot',
        color: [1, 0, 0],
        intensity: expect.closeTo(2 * Math.PI * 0.25),
        outerCone: expect.closeTo(Math.PI / 6),
      },
    ]);
    expect(cameras).toMatchObject([{ name: 'eye', fieldOfView: expect.closeTo(2 * Math.atan(0.5)), near: 0.5 }]);
  });
});

describe('primitives', () => {
  it.each([
    [`<polylist>${VERTEX}<vcount>4</vcount><p>0 1 2 3</p></polylist>`, 16],
    [`<polygons>${VERTEX}<p>0 1 2</p><p>0 2 3</p></polygons>`, 16],
    [`<polygons>${VERTEX}<ph><p>0 1 2 3</p><h>4 5 6</h></ph></polygons>`, 14],
    [`<polylist>${VERTEX}<vcount>4</vcount><p>0 1 4 3</p></polylist>`, 4],
    [`<polylist>${VERTEX}<vcount>4</vcount><p>1 4 3 0</p></polylist>`, 4],
    [`<tristrips>${VERTEX}<p>0 1 3 2</p></tristrips>`, 16],
    [`<trifans>${VERTEX}<p>0 1 2 3</p></trifans>`, 16],
  ])('covers %s, facing forwards', async (primitive, area) => {
    const shapes = shapesOf(await read({ primitive, positions: [...SQUARE, 1, 1, 0, 1, 3, 0, 3, 1, 0] }));
    expect(areaOf(shapes)).toBe(area);
    for (const { corners } of shapes) expect(new Triangle(...corners).getNormal(new Vector3()).z).toBe(1);
  });

  it('refuses a polygon of thousands of rings that coincide', async () => {
    const primitive = `<polygons>${VERTEX}<ph>${'<p>0 1 2 3</p>'.repeat(4000)}</ph></polygons>`;
    await expect(read({ primitive, positions: SQUARE })).rejects.toThrow(/test\.dae.*cross or cover each other/);
  });

  it('covers any star-shaped polygon in any plane', async () => {
    const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 5, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(radii, fc.integer({ min: 0, max: 62 }), async (lengths, turn) => {
        const [step, axis] = [(2 * Math.PI) / lengths.length, new Vector3(1, 2, 0.5).normalize()];
        const positions = lengths.flatMap((radius, at) =>
          new Vector3(radius * Math.cos(at * step), radius * Math.sin(at * step), 0)
            .applyAxisAngle(axis, turn / 10)
            .toArray(),
        );
        const shapes = shapesOf(
          await read({ positions, primitive: `<polygons>${VERTEX}<p>${[...lengths.keys()].join(' ')}</p></polygons>` }),
        );
        const up = new Vector3(0, 0, 1).applyAxisAngle(axis, turn / 10);
        const facing = shapes.filter(({ corners }) => new Triangle(...corners).getNormal(new Vector3()).dot(up) > 0);
        const area = lengths.reduce(
          (sum, radius, at) => sum + (radius * lengths[(at + 1) % lengths.length] * Math.sin(step)) / 2,
          0,
        );
        expect([areaOf(shapes), areaOf(facing)]).toEqual([expect.closeTo(area, 3), expect.closeTo(area, 3)]);
      }),
      { numRuns: 40 },
    );
  });

  it.each([
    ['Google SketchUp', [1, -1, -1, 1], false],
    ['Maya', [1, 1, 1], true],
  ])('reads a face that %s wrote twice with opposite normals, and a lone back', async (tool, facings, doubleSided) => {
    const model = await read({
      asset: `<contributor><authoring_tool>${tool}</authoring_tool></contributor>`,
      shader: '<lambert/><extra><technique><double_sided>1</double_sided></technique></extra>',
      primitive: `${source('normals', [0, 0, 1, 0, 0, -1], 3)}<triangles material="s">${VERTEX}
        <input semantic="NORMAL" source="#normals" offset="1"/><p>0 0 1 0 2 0  0 1 1 1 2 1  0 1 2 1 3 1</p></triangles>`,
      positions: SQUARE,
    });
    expect(shapesOf(model).map(({ corners }) => new Triangle(...corners).getNormal(new Vector3()).z)).toEqual(facings);
    expect(model.materials).toMatchObject([{ doubleSided }]);
  });

  it('reads lines and line strips', async () => {
    const primitive = `<lines>${VERTEX}<p>0 2</p></lines><linestrips>${VERTEX}<p>0 1 2</p></linestrips>`;
    expect(cornersOf(await read({ primitive }), 'lines')).toEqual([
      [0, 0, 0, 0, 1, 0],
      [0, 0, 0, 1, 0, 0],
      [1, 0, 0, 0, 1, 0],
    ]);
  });

  it('splits a position only where its attributes differ, and counts v from the top', async () => {
    const primitive = `${source('uv', [0, 0.25, 1, 1], 2)}<triangles>${VERTEX}<input semantic="TEXCOORD" source="#uv" offset="1"/><p>0 0 1 0 2 0  0 0 2 1 3 0</p></triangles>`;
    const [{ uv0, indices }] = (await read({ primitive, positions: SQUARE })).geometries;
    expect([rounded(indices), rounded(uv0)]).toEqual([
      [0, 1, 2, 0, 3, 4],
      [0, 0.75, 0, 0.75, 0, 0.75, 1, 0, 0, 0.75],
    ]);
  });
});

describe('materials', () => {
  const glass = (mode: string, color: string, amount: number) =>
    `<phong><transparent ${mode}><color>${color}</color></transparent><transparency><float>${amount}</float></transparency></phong>`;

  it.each([
    ['A_ONE', '', glass('opaque="A_ONE"', '1 1 1 0.5', 0.5), 0.25],
    ['RGB_ZERO', '', glass('opaque="RGB_ZERO"', '0.5 0.5 0.5 1', 0.5), 0.75],
    ['Maya', '', glass('', '0 0 0 1', 1), 1],
    ['old SketchUp', 'Google SketchUp 6.0.515', glass('', '1 1 1 1', 0.3), 0.7],
    ['new SketchUp', 'Google SketchUp 8.0.4811', glass('', '1 1 1 1', 0.3), 0.3],
    ['an exporter that inverts it', '', glass('', '1 1 1 1', 0), 1],
  ])('reads transparency as %s means it', async (_, tool, shader, alpha) => {
    const [material] = (
      await read({ shader, asset: `<contributor><authoring_tool>${tool}</authoring_tool></contributor>` })
    ).materials;
    expect([material.baseColor[3], material.alphaMode]).toEqual([
      expect.closeTo(alpha),
      alpha < 1 ? 'blend' : 'opaque',
    ]);
  });

  it('takes colours as sRGB, constant as unlit, and heeds double_sided', async () => {
    const shader =
      '<constant><emission><color>0.5 1 0 1</color></emission></constant><extra><technique profile="GOOGLEEARTH"><double_sided>1</double_sided></technique></extra>';
    expect((await read({ shader })).materials).toMatchObject([
      { baseColor: [expect.closeTo(0.214, 3), 1, 0, 1], unlit: true, doubleSided: true },
    ]);
  });

  const DIFFUSE = '<diffuse><texture texture="sampler" texcoord="UV"/></diffuse>';

  it.each([
    [[255, 255], 'opaque'],
    [[255, 0], 'mask'],
    [[255, 128], 'blend'],
  ])('draws a texture with alphas %j as %s, found through a resource map', async (alphas, alphaMode) => {
    const companions = [fileOf('textures/mapped.png', await png(...alphas.flatMap((alpha) => [9, 9, 9, alpha])))];
    const resourceMap = { '..\\Files\\A.png': 'textures/mapped.png' };
    const { materials, warnings } = await read(
      { shader: `<lambert>${DIFFUSE}</lambert>` },
      { companions, resourceMap },
    );
    expect(warnings).toEqual([]);
    expect(materials).toMatchObject([
      { alphaMode, textures: { baseColor: { image: 0, wrapS: 'clamp', wrapT: 'repeat' } } },
    ]);
  });

  it('joins a colour texture and an opacity texture, from a ZAE archive', async () => {
    const shader = `<lambert>${DIFFUSE}<transparent opaque="RGB_ZERO"><texture texture="b"/></transparent></lambert>`;
    const archive = zipSync({
      'decoy.dae': Buffer.from('<a/>'),
      'manifest.xml': Buffer.from('<dae_root>./in/my%20model.dae#scene</dae_root>'),
      'in/my model.dae': Buffer.from(collada({ shader })),
      'files/a.png': await png(10, 20, 30, 255),
      'in/b.png': await png(0, 0, 0, 255, 204, 204, 204, 255),
    });
    expect((await prepareModel(fileOf('test.zae', archive))).images).toMatchObject([
      { levels: [Uint8Array.of(10, 20, 30, 255, 10, 20, 30, 51)] },
    ]);
  });

  it('follows no web address when told not to', async () => {
    const options = { webLinks: false, resourceMap: { '../files/a.png': 'http://127.0.0.1:9/a.png?key=secret' } };
    const { warnings } = await read({ shader: `<lambert>${DIFFUSE}</lambert>` }, options);
    expect(warnings).toEqual([
      'test.dae: a texture is left out: "a.png" is on the web, and such links are not followed here.',
    ]);
  });
});

describe('broken files', () => {
  const chain = (length: number, copies: number) =>
    Array.from(
      { length },
      (_, at) => `<node id="n${at}">${`<instance_node url="#n${at + 1}"/>`.repeat(copies)}</node>`,
    ).join('');

  it.each([
    [
      { primitive: `<triangles>${VERTEX}<p>0 1 7</p></triangles>` },
      /geometry "shape" \(line \d+\) is broken: it uses index 7 of a source that has only 3/,
    ],
    [{ primitive: `<triangles>${VERTEX}<p>0 1 2 0</p></triangles>` }, /cut short/],
    [{ primitive: `<polylist>${VERTEX}<vcount>2000000000</vcount><p>0 1 2</p></polylist>` }, /<vcount> does not match/],
    [{ positions: [0, 0, 0, 1, 0, 0, 0, 'one', 0] }, /not a finite number/],
    [{ scene: '<node><instance_geometry url="other.dae#x"/></node>' }, /is in another file/],
    [{ scene: '<node><matrix>1 0 0</matrix></node>' }, /line \d+: <matrix> should hold 16 numbers/],
    [{ asset: '<unit meter="-1"/>' }, /"-1", is not a length/],
    [{ scene: '<node id="a"><node><instance_node url="#a"/></node></node>' }, /cycle: "a"/],
    [{ scene: chain(60, 2) }, /over 1000000 nodes/],
    [{ scene: chain(5000, 1) }, /nest more than 256 deep/],
  ])('refuses case %#', async (pieces, message) => {
    await expect(read(pieces)).rejects.toMatchObject({ file: 'test.dae', message: expect.stringMatching(message) });
  });

  it('gives a drawable model or its own error, whatever word is changed', async () => {
    const primitive = `${source('uv', [0, 1], 2)}<polylist material="s">${VERTEX}<input semantic="TEXCOORD" source="#uv" offset="1" set="0"/><vcount>5</vcount><p>0 0 1 0 2 0 3 0 4 0</p></polylist>`;
    const shader =
      '<phong><diffuse><texture texture="sampler"/></diffuse><transparency><float>1</float></transparency></phong>';
    const scene = `<node><lookat>1 1 1 0 0 0 0 1 0</lookat><rotate>0 0 1 9</rotate>${SHOWN}</node>`;
    const pieces = collada({ primitive, shader, scene, positions: [...SQUARE, 1, 1, 0] }).split(/("[^"]*"|\b\d+\b)/);
    const words = fc.constantFrom('', '-1', '0', '0.5', '7', '4000000000', '1e999', 'x', '#shape', '#points', 'VERTEX');
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.noBias(fc.nat((pieces.length >> 1) - 1)), words), { minLength: 1, maxLength: 3 }),
        async (changes) => {
          const changed = [...pieces];
          for (const [at, word] of changes)
            changed[2 * at + 1] = pieces[2 * at + 1].startsWith('"') ? `"${word}"` : word;
          const model = await prepareModel(fileOf('fuzz.dae', changed.join(''))).catch((error) => {
            if (!(error instanceof TerrellaError)) throw error;
          });
          for (const { positions, indices } of model?.geometries ?? []) {
            expect(positions.every(Number.isFinite) && indices.every((index) => 3 * index < positions.length)).toBe(
              true,
            );
          }
        },
      ),
      { numRuns: 200 },
    );
  });
});
