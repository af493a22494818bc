import { expect, test } from 'vitest';
import { encodeTexture } from '../../src/pipeline/texture/encode-texture.ts';
import { errorBetween, expectedPixels, sampleImage } from '../checks/texture.ts';
import { useBrowser } from '../support/browser.ts';

const openPage = useBrowser({}, { webGl: 'full' });

/** Runs in the page: loads a file with three.js, and reads levels of it back from the GPU. */
async function readLevels({ base64, format, levels }) {
  const THREE = await import('three');
  const { KTX2Loader } = await import('/node_modules/three/examples/jsm/loaders/KTX2Loader.js');
  const { DDSLoader } = await import('/node_modules/three/examples/jsm/loaders/DDSLoader.js');
  globalThis.renderer ??= new THREE.WebGLRenderer();
  globalThis.loaders ??= {
    ktx2: new KTX2Loader().setTranscoderPath('/node_modules/three/examples/jsm/libs/basis/').detectSupport(renderer),
    dds: new DDSLoader(),
  };
  const texture = await loaders[format].loadAsync(`data:application/octet-stream;base64,${base64}`);
  const srgb = texture.colorSpace === THREE.SRGBColorSpace;
  const material = new THREE.ShaderMaterial({
    uniforms: { map: { value: texture }, level: { value: 0 }, srgb: { value: srgb } },
    vertexShader: 'void main() { gl_Position = vec4(position.xy, 0, 1); }',
    fragmentShader: `uniform sampler2D map; uniform int level; uniform bool srgb;
      void main() {
        vec4 texel = texelFetch(map, ivec2(gl_FragCoord.xy), level);
        gl_FragColor = srgb ? sRGBTransferOETF(texel) : texel;
      }`,
  });
  const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material);
  const pixels = levels.map((level) => {
    const [width, height] = [texture.image.width >> level || 1, texture.image.height >> level || 1];
    const target = new THREE.WebGLRenderTarget(width, height);
    material.uniforms.level.value = level;
    renderer.setRenderTarget(target);
    renderer.render(quad, new THREE.Camera());
    const data = new Uint8Array(width * height * 4);
    renderer.readRenderTargetPixels(target, 0, 0, width, height, data);
    return [...data];
  });
  return { srgb, levelCount: texture.mipmaps.length, pixels };
}

async function openThree() {
  const page = await openPage();
  const imports = { three: '/node_modules/three/build/three.module.js' };
  await page.addScriptTag({ type: 'importmap', content: JSON.stringify({ imports }) });
  return async (image, options, levels) => {
    const base64 = Buffer.from(await encodeTexture(image, options)).toString('base64');
    return page.evaluate(readLevels, { base64, format: options.format, levels });
  };
}

const KINDS = [
  ['ktx2', 'none', 4, 0.5],
  ['ktx2', 'uastc', 4, 3],
  ['ktx2', 'uastc', 3, 3],
  ['ktx2', 'uastc', 1, 3],
  ['ktx2', 'etc1s', 4, 5],
  ['ktx2', 'etc1s', 3, 5],
  ['ktx2', 'etc2', 4, 5],
  ['ktx2', 'etc2', 3, 5],
  ['ktx2', 'bc1', 3, 4],
  ['ktx2', 'bc3', 4, 4],
  ['ktx2', 'bc7', 4, 3],
  ['ktx2', 'astc', 4, 3],
  ['dds', 'none', 4, 0],
  ['dds', 'none', 3, 0],
  ['dds', 'bc1', 3, 4],
  ['dds', 'bc3', 4, 4],
];

test('three.js and WebGL read every format that they know, with its mipmaps', async () => {
  const roundTrip = await openThree();
  const image = sampleImage(64, 48);
  for (const [format, compression, channels, tolerance] of KINDS) {
    const { srgb, levelCount, pixels } = await roundTrip(
      image,
      { format, compression, channels, mipmaps: 'plain' },
      [0],
    );
    const kind = `${format} ${compression} ${channels}`;
    expect.soft({ srgb, levelCount }, kind).toEqual({ srgb: format === 'ktx2', levelCount: 7 });
    expect.soft(errorBetween(pixels[0], expectedPixels(image, channels)), kind).toBeLessThanOrEqual(tolerance);
  }
});

test('a black and white check becomes the right grey in each compression', async () => {
  const roundTrip = await openThree();
  const data = new Uint8Array(16 * 16 * 4).map((_, at) => (at % 4 === 3 || ((at >> 2) + (at >> 6)) % 2 ? 255 : 0));
  const check = { width: 16, height: 16, data };
  for (const compression of ['none', 'uastc', 'etc1s', 'bc7']) {
    for (const [mipmaps, colorSpace, grey] of [
      ['plain', 'linear', 128],
      ['gamma-correct', 'srgb', 188],
    ]) {
      const { srgb, pixels } = await roundTrip(check, { format: 'ktx2', compression, mipmaps, colorSpace }, [1, 4]);
      const greys = pixels.flat().map((_, at) => (at % 4 === 3 ? 255 : grey));
      expect.soft(srgb).toBe(colorSpace === 'srgb');
      expect.soft(errorBetween(pixels.flat(), greys), `${compression} ${mipmaps}`).toBeLessThan(3);
    }
  }
});
