import sharp from 'sharp';
import { expect, test } from 'vitest';
import { encodeTexture } from '../../src/pipeline/texture/encode-texture.ts';
import {
  about,
  BACKDROP,
  BLUE,
  BOX,
  ball,
  GREEN,
  pixelsOf,
  pngOf,
  QUAD,
  RED,
  shown,
  WHITE,
} from '../scenes/make-glb.ts';
import { after, differingPixels, FROM_THE_FRONT, see, useStage } from '../scenes/stage.ts';
import { createViewer, decodePicture, expectColor } from '../support/viewer.ts';

const { openPage, serveScene, open, start } = useStage();
const toSrgb = (linear) => 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
const QUARTERS = [
  [200, 40, 40],
  [40, 200, 40],
  [40, 40, 200],
  [128, 128, 128],
];
const quarters = (side) => (x, y) => QUARTERS[(x < side / 2 ? 0 : 1) + (y < side / 2 ? 0 : 2)];

/** Runs in the page. */
async function drawInThree([url, { eye, target }]) {
  const THREE = await import('three');
  const { GLTFLoader } = await import('/node_modules/three/examples/jsm/loaders/GLTFLoader.js');
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(innerWidth, innerHeight);
  renderer.setClearColor('rgb(51, 56, 64)');
  const camera = new THREE.PerspectiveCamera(45, innerWidth / innerHeight, 0.1, 100);
  camera.position.set(...eye);
  camera.lookAt(...target);
  renderer.render((await new GLTFLoader().loadAsync(url)).scene, camera);
  return renderer.domElement.toDataURL();
}

test('metal, roughness, normal and emissive maps under three kinds of light look as they do in three.js', async () => {
  const ripple = (at) => 128 + 70 * Math.sin((at * Math.PI) / 8);
  const maps = {
    BaseColor: { image: await pngOf(32, quarters(32)) },
    MetallicRoughness: { image: await pngOf(32, (x, y) => [0, 90 + y * 4, x < 12 ? 255 : 0]) },
    Normal: { image: await pngOf(32, (x, y) => [ripple(x), ripple(y + 3), 220]) },
    Emissive: { image: await pngOf(32, (x) => [0, 0, x * 4]) },
  };
  const withTangents = { ...QUAD, TANGENT: Float32Array.from({ length: 16 }, (_, at) => [1, 0, 0, 1][at % 4]) };
  const mapped = { maps, metallic: 1, emissive: [0.5, 0.5, 0.5] };
  const { NORMAL: _, ...faceted } = ball(6);
  const nodes = [
    { shape: QUAD, material: mapped, at: [-1.6, 0.8, 0], size: 1.4 },
    { shape: withTangents, material: mapped, at: [0, 0.8, 0], size: 1.4, turn: about('z', 90) },
    { shape: faceted, color: [0.7, 0.5, 0.2, 1], at: [1.6, 0.8, 0], size: 1.4 },
    {
      shape: ball(),
      material: { color: [0.8, 0.1, 0.1, 1], roughness: 0.4 },
      at: [-1.6, -0.8, 0],
      size: [1.4, 1, 0.5],
    },
    {
      shape: ball(),
      material: { color: [0.9, 0.7, 0.3, 1], roughness: 0.45, metallic: 1 },
      at: [0, -0.8, 0],
      size: [-1.3, 1.3, 1.3],
    },
    {
      shape: QUAD,
      material: { color: [0.6, 0.6, 0.6, 1], doubleSided: true },
      at: [1.6, -0.8, 0],
      size: 1.4,
      turn: about('y', 170),
    },
    { light: { type: 'directional', intensity: 1 }, turn: about('x', -50) },
    { light: { type: 'point', intensity: 5, color: [1, 0.8, 0.6], range: 6 }, at: [-2.5, 0, 2] },
    { light: { type: 'spot', intensity: 8, color: [0.5, 1, 0.5], inner: 0.19, outer: 0.2 }, at: [1.6, -0.8, 3] },
  ];
  const page = await openPage({ viewport: { width: 320, height: 240 }, webGl: 'full' });
  await page.addScriptTag({
    type: 'importmap',
    content: JSON.stringify({ imports: { three: '/node_modules/three/build/three.module.js' } }),
  });
  const url = await page.evaluate(drawInThree, [await serveScene(nodes), FROM_THE_FRONT]);
  const theirs = await decodePicture(Buffer.from(url.split(',')[1], 'base64'));

  await open(await createViewer(page, { shading: true }), nodes);
  expect(await page.evaluate(() => [model.sunlight, model.lightScale])).toEqual([false, 1]);
  await page.evaluate(() => {
    model.ambient = [0, 0, 0];
  });
  const ours = await see(page, FROM_THE_FRONT);
  // Each thing is judged by itself, so that no fault hides in the mean of the rest.
  for (const { at, material } of nodes.slice(0, 6)) {
    const { x, y } = await ours.pixelOf(at);
    const errors = [];
    for (let down = -28; down <= 28; down++) {
      for (let right = -28; right <= 28; right++) {
        const [a, b] = [ours, theirs].map((picture) => picture.at(x + right, y + down));
        errors.push(Math.max(...a.map((channel, index) => Math.abs(channel - b[index]))));
      }
    }
    // three.js adds light that bounces more than once, which glTF's formula leaves out. That shows on bare metal.
    const tolerance = material?.metallic && !material.maps ? 8 : 3;
    expect(errors.reduce((a, b) => a + b) / errors.length, `at ${at}`).toBeLessThan(tolerance);
  }
});

test('ambient light is dimmed by the occlusion map, and the default light leaves no side dark or burnt out', async () => {
  const Occlusion = { image: await pngOf(2, (x) => [x === 0 ? 255 : 64, 0, 0]), nearest: true };
  const wall = { shape: QUAD, size: 3, material: { color: [0.5, 0.5, 0.5, 1], maps: { Occlusion } } };
  const page = await start([wall], { viewer: { shading: true } });
  await page.evaluate(() => {
    model.sunlight = false;
    model.rooms.setAmbient([0.8, 0.4, 0.2]);
  });
  const lit = await see(page, FROM_THE_FRONT);
  const expected = (openness) => [0.8, 0.4, 0.2].map((ambient) => toSrgb(ambient * 0.5 * openness));
  // What the surface mirrors adds a few per cent.
  expectColor(await lit.colorOf([-0.7, 0, 0]), expected(1), 5);
  expectColor(await lit.colorOf([0.7, 0, 0]), expected(64 / 255), 5);

  await page.evaluate(() => model.dispose());
  // The lamp is far too weak to count.
  await open(page, [
    { shape: BOX, color: [0.8, 0.8, 0.8, 1] },
    { light: { type: 'point', intensity: 1 }, at: [30, 0, 0] },
  ]);
  const sides = [];
  for (const [heading, tilt] of [
    [0, 90],
    [90, 90],
    [180, 90],
    [270, 90],
    [0, 0],
    [0, 180],
  ]) {
    sides.push((await see(page, { target: [0, 0, 0], range: 3, heading, tilt })).middle[1]);
  }
  expect(Math.min(...sides)).toBeGreaterThan(100);
  expect(Math.max(...sides)).toBeLessThan(250);
  expect(sides[4]).toBe(Math.max(...sides));
});

test('textures keep their colours through wraps, transforms, a second set of coordinates and KTX2', async () => {
  const image = await pngOf(2, quarters(2));
  const ktx2 = await encodeTexture(pixelsOf(256, quarters(256)), { format: 'ktx2', mipmaps: 'gamma-correct' });
  const panel = (x, y, use, shape = QUAD) => ({
    shape,
    at: [x, y, 0],
    size: 1.4,
    material: { maps: { BaseColor: { image, nearest: true, ...use } } },
  });
  const shifted = { offset: [1, 0] };
  const nodes = [
    panel(-1.6, 0.8, {}),
    panel(0, 0.8, { transform: shifted, wrap: 33648 }),
    panel(1.6, 0.8, { transform: shifted, wrap: 33071 }),
    panel(-1.6, -0.8, { uvSet: 1 }, { ...QUAD, TEXCOORD_1: QUAD.TEXCOORD_0.map((value) => 1 - value) }),
    panel(0, -0.8, { image: ktx2 }),
    // Black and white texels, far smaller than a pixel, average in linear light.
    panel(1.6, -0.8, { image: await pngOf(256, (x, y) => Array(3).fill((x + y) % 2 ? 255 : 0)), nearest: false }),
  ];
  const bytes = [];
  for (const webGl of ['full', 'least']) {
    const picture = await see(await start(nodes, { webGl }), FROM_THE_FRONT);
    const expectQuarters = async ([x, y], order, tolerance = 1) => {
      for (const [corner, quarter] of order.entries()) {
        const point = [x + (corner % 2 ? 0.35 : -0.35), y + (corner < 2 ? 0.35 : -0.35), 0];
        expectColor(await picture.colorOf(point), QUARTERS[quarter], tolerance, `${point}`);
      }
    };
    await expectQuarters(nodes[0].at, [0, 1, 2, 3]);
    await expectQuarters(nodes[1].at, [1, 0, 3, 2]);
    await expectQuarters(nodes[2].at, [1, 1, 3, 3]);
    await expectQuarters(nodes[3].at, [3, 2, 1, 0]);
    await expectQuarters(nodes[4].at, [0, 1, 2, 3], 8);
    expectColor(await picture.colorOf(nodes[5].at), Array(3).fill(toSrgb(0.5)), 3);
    bytes.push(picture.stats.gpuBytes);
  }
  // Blocks take at most one byte a texel, where plain texels take four.
  expect(bytes[1] - bytes[0]).toBeGreaterThanOrEqual(256 * 256 * 3);
});

test('blended things are drawn back to front from any side, can be switched to cut-outs, and are picked through holes', async () => {
  const pane = (name, color, z) => ({
    name,
    shape: QUAD,
    size: 2,
    at: [0, 0, z],
    material: { color, doubleSided: true },
  });
  const page = await start([
    pane('red', [1, 0, 0, 0.6], 1),
    pane('blue', [0, 0, 1, 0.4], -1),
    pane('green', [0, 1, 0, 0.6], 0),
  ]);
  const over = (under, [color, alpha]) =>
    under.map((channel, index) => channel * (1 - alpha) + color[index] * 255 * alpha);
  const backToFront = [
    [BLUE, 0.4],
    [GREEN, 0.6],
    [RED, 0.6],
  ];
  expectColor((await see(page, FROM_THE_FRONT)).middle, backToFront.reduce(over, BACKDROP));
  expectColor((await see(page, { eye: [0, 0, -5] })).middle, backToFront.toReversed().reduce(over, BACKDROP));

  const cutOut = await after(page, () => {
    for (const name of ['blue', 'green']) model.object(name).blending = false;
  });
  expectColor(cutOut.middle, shown(GREEN));
  const faded = await after(page, () => {
    model.object('red').visible = false;
    model.opacity = 0.25;
  });
  expectColor(faded.middle, over(BACKDROP, [GREEN, 0.25]));

  const BaseColor = { image: await pngOf(8, (x, y) => [255, 255, 255, x < 4 && y < 4 ? 0 : 255]) };
  await open(page, [
    { name: 'leaf', shape: QUAD, size: 2, at: [0, 0, 2], material: { alphaMode: 'MASK', maps: { BaseColor } } },
  ]);
  const { pixelOf } = await see(page, FROM_THE_FRONT);
  const nameAt = async (point) =>
    page.evaluate(({ x, y }) => viewer.pickFeature(x, y)?.properties.name, await pixelOf(point));
  expect([await nameAt([-0.3, 0.3, 2]), await nameAt([-0.3, -0.3, 2])]).toEqual(['green', 'leaf']);
});

test('a two-sided face is lit on the side that is seen, also in a mirror', async () => {
  const material = { color: WHITE, doubleSided: true };
  const faces = [{ at: [-1.2, 0, 0] }, { turn: about('y', 180) }, { at: [1.2, 0, 0], size: [-1, 1, 1] }];
  const lamp = { light: { type: 'directional', intensity: 2 } };
  const page = await start([...faces.map((face) => ({ shape: QUAD, material, ...face })), lamp], {
    viewer: { shading: true },
  });
  const picture = await see(page, FROM_THE_FRONT);
  for (const x of [-1.2, 0, 1.2]) expect((await picture.colorOf([x, 0, 0]))[0]).toBeGreaterThan(200);
});

test('opaque things are drawn front to back', async () => {
  const page = await start(
    [4, 5, 6].map((sides, n) => ({ shape: ball(sides), color: [RED, GREEN, BLUE][n], at: [0, 0, [0, 1, -1][n]] })),
  );
  const orderFrom = (eye) =>
    page.evaluate((from) => {
      const gl = viewer.canvas.getContext('webgl2');
      const counts = [];
      gl.drawElementsInstanced = (_mode, count) => counts.push(count);
      viewer.localCamera.set({ eye: from, target: [0, 0, 0] });
      viewer.redraw();
      // Each ball has more triangles than the one before it in the file.
      return counts.map((count) => counts.toSorted((a, b) => a - b).indexOf(count));
    }, eye);
  expect(await orderFrom([0, 0, 2])).toEqual([1, 0, 2]);
  expect(await orderFrom([0, 0, -2])).toEqual([2, 0, 1]);
});

test('back faces are left out, also in a mirror, and lines, points and vertex colours show', async () => {
  const colored = { ...QUAD, COLOR_0: Float32Array.from({ length: 16 }, (_, at) => [0.5, 0.25, 1, 1][at % 4]) };
  const line = { mode: 1, POSITION: Float32Array.of(-2, -1.5, 0, 2, -1.5, 0), indices: Uint16Array.of(0, 1) };
  const dot = { mode: 0, POSITION: Float32Array.of(0, 1.5, 0), indices: Uint16Array.of(0) };
  const page = await start([
    { shape: QUAD, color: RED, at: [-1.2, 0, 0], turn: about('y', 180) },
    { shape: QUAD, color: GREEN, size: [-1, 1, 1] },
    { shape: colored, color: WHITE, at: [1.2, 0, 0] },
    { shape: line, color: RED },
    { shape: dot, color: BLUE },
  ]);
  const picture = await see(page, FROM_THE_FRONT);
  expectColor(await picture.colorOf([-1.2, 0, 0]), BACKDROP);
  expectColor(picture.middle, shown(GREEN));
  expectColor(await picture.colorOf([1.2, 0, 0]), [0.5, 0.25, 1].map(toSrgb));
  expectColor(await picture.colorOf([0, -1.5, 0]), shown(RED));
  expectColor(await picture.colorOf([0, 1.5, 0]), shown(BLUE));
  expect(
    differingPixels(
      picture,
      await after(page, () => {
        viewer.culling = false;
      }),
    ),
  ).toBe(0);

  const mirrored = await after(page, () => model.place({ scale: [-1, 1, 1] }));
  expectColor(await mirrored.colorOf([1.2, 0, 0]), BACKDROP);
  expectColor(mirrored.middle, shown(GREEN));
});

test('a texture is not turned as its Exif data says', async () => {
  const upright = sharp(await pngOf(32, quarters(32)));
  const turned = upright.clone().withMetadata({ orientation: 6 });
  const images = await Promise.all([turned.clone().png().toBuffer(), turned.clone().jpeg().toBuffer()]);
  const nodes = images.map((image, at) => ({
    shape: QUAD,
    material: { unlit: true, maps: { BaseColor: { image } } },
    at: [2 * at - 1, 0, 0],
  }));
  const { colorOf } = await see(await start(nodes), FROM_THE_FRONT);
  for (const x of [-1, 1]) expectColor(await colorOf([x - 0.25, 0.25, 0]), QUARTERS[0], 12);
});

test('lines that have tangents take a normal map', async () => {
  const image = await pngOf(4, () => [255, 128, 140]);
  // So many lines that they fill a square.
  const each = (values) => Float32Array.from(Array.from({ length: 400 }, (_, at) => values(at)).flat());
  const shape = {
    mode: 1,
    POSITION: each((at) => [(at % 2) - 0.5, (at >> 1) / 200 - 0.5, 0]),
    NORMAL: each(() => [0, 0, 1]),
    TANGENT: each(() => [1, 0, 0, 1]),
    TEXCOORD_0: each(() => [0, 0]),
    indices: Uint16Array.from({ length: 400 }, (_, at) => at),
  };
  const material = { maps: { Normal: { image } } };
  const nodes = [
    { shape, material, at: [-0.6, 0, 0] },
    { shape: { ...QUAD, TANGENT: shape.TANGENT.slice(0, 16) }, material, at: [0.6, 0, 0] },
    { light: { type: 'directional', intensity: 3 } },
  ];
  const { colorOf } = await see(await start(nodes, { viewer: { shading: true } }), FROM_THE_FRONT);
  expectColor(await colorOf([-0.6, 0, 0]), await colorOf([0.6, 0, 0]), 12);
});
