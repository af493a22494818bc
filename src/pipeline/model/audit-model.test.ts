import { KHRLightsPunctual } from '@gltf-transform/extensions';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { manyParts } from '../../../test/optimize/models.ts';
import { useOptimizer } from '../../../test/optimize/run.ts';
import { NEAREST, Workshop } from '../../../test/optimize/workshop.ts';
import { auditModel } from './audit-model.ts';

const optimize = useOptimizer();

function showing(width, height, colorAt?, adjust = (_material) => {}) {
  const shop = new Workshop();
  const material = shop.material('wall', shop.texture(1, width, height, colorAt));
  adjust(material);
  shop.place(shop.mesh(shop.square(material)));
  return shop;
}

describe('the audit', () => {
  it.each(['jpeg', 'png', 'webp'] as const)('does not turn a %s as its Exif data says', async (format) => {
    const shop = showing(16, 4);
    const [texture] = shop.document.getRoot().listTextures();
    const turned = sharp(texture.getImage()).withMetadata({ orientation: 6 }).toFormat(format);
    texture.setImage(await turned.toBuffer()).setMimeType(format === 'png' ? 'image/png' : 'image/jpeg');
    expect((await optimize(shop)).report.before.textures).toMatchObject([{ width: 16, height: 4 }]);
  });

  it('gives each texture its size in the file and on the GPU, with mipmaps if its sampler uses them', async () => {
    const { before } = (await optimize(showing(16, 4))).report;
    const fileBytes = showing(16, 4).document.getRoot().listTextures()[0].getImage().length;
    const gpuBytes = 4 * (16 * 4 + 8 * 2 + 4 + 2 + 1);
    expect(before.textures).toEqual([{ name: 'texture 1', width: 16, height: 4, format: 'png', fileBytes, gpuBytes }]);
    expect(before).toMatchObject({ drawCalls: 1, triangles: 2, textureBytes: gpuBytes, geometryBytes: 4 * 32 + 12 });

    const flat = showing(16, 4, undefined, (material) => material.getBaseColorTextureInfo().setMinFilter(9729));
    expect((await optimize(flat)).report.textureBytes).toBe(4 * 16 * 4);
  });

  it('promises what the optimiser then saves, the largest saving first', async () => {
    const { input, report } = await optimize(manyParts(24));
    const audit = await auditModel(input);
    expect(audit).toEqual(report.before);
    expect(audit.findings[0].kind).toBe('atlas-candidates');
    const byDefault = audit.findings.filter(({ needs }) => !needs);
    for (const name of ['drawCalls', 'textureBytes', 'geometryBytes', 'materials']) {
      expect(byDefault.reduce((sum, { saving }) => sum + (saving[name] ?? 0), 0)).toBe(audit[name] - report[name]);
    }
    expect(report.findings.map(({ kind }) => kind)).toEqual(['uncompressed-textures']);
  });
});

describe('textures', () => {
  it('are shrunk in linear light, and colours under a zero alpha survive', async () => {
    const stripes = (x) => [x % 2 ? 255 : 0, 90, 0, 0];
    const { root, found } = await optimize(showing(256, 128, stripes), { maxTextureSize: 64 });
    const { data, info } = await sharp(root.listTextures()[0].getImage()).raw().toBuffer({ resolveWithObject: true });
    // Half the light of white is 188 in sRGB.
    expect([info.width, info.height, ...data.subarray(0, 4)]).toEqual([64, 32, 188, 90, 0, 0]);
    expect(found('oversized-textures').saving).toEqual({ textureBytes: 4 * (256 * 128 + 128 * 64) });
  });

  it('of one colour shrink to a block', async () => {
    expect((await optimize(showing(64, 64, () => [1, 2, 3]))).report.textures).toMatchObject([{ width: 4, height: 4 }]);
  });

  it('get sides that are multiples of 4, unless they are pixel art', async () => {
    const { report, found } = await optimize(showing(33, 70));
    expect(report.textures).toMatchObject([{ width: 32, height: 72 }]);
    expect(found('not-multiple-of-4').subjects).toEqual(['texture 1']);
    const art = showing(33, 70, undefined, (material) => material.getBaseColorTextureInfo().setMagFilter(NEAREST));
    expect((await optimize(art, { ktx2: true })).report.textures).toMatchObject([{ width: 33, format: 'png' }]);
  });

  it.each([
    [true, 16],
    ['etc1s', 8],
  ])('are compressed with ktx2: %s, by as much as the audit said', async (ktx2, blockBytes) => {
    const { report, found } = await optimize(showing(16, 16), { ktx2 });
    expect(report).toMatchObject({ findings: [], textureBytes: blockBytes * (16 + 4 + 1 + 1 + 1) });
    expect(found('uncompressed-textures').saving.textureBytes).toBe(report.before.textureBytes - report.textureBytes);
  });

  it('are stored once, and never encoded again without need', async () => {
    const shop = showing(16, 16);
    const [material] = shop.document.getRoot().listMaterials();
    material.setEmissiveTexture(material.getBaseColorTexture().clone().setName('again'));
    const { root, found } = await optimize(shop);
    expect(found('duplicate-textures').subjects).toEqual(['again']);
    const images = root.listTextures().map((texture) => Buffer.from(texture.getImage()));
    expect(images).toEqual([material.getBaseColorTexture().getImage()]);
  });
});

describe('blending', () => {
  const blend = (material) => material.setAlphaMode('BLEND');
  const faintVertex = () => {
    const shop = showing(8, 8, undefined, blend);
    const colors = shop.accessor('VEC4', Array(16).fill(1).with(15, 0.5));
    shop.document.getRoot().listMeshes()[0].listPrimitives()[0].setAttribute('COLOR_0', colors);
    return shop;
  };

  it('is turned off where all is opaque', async () => {
    const { root, found } = await optimize(showing(8, 8, undefined, blend));
    expect(root.listMaterials()[0].getAlphaMode()).toBe('OPAQUE');
    expect(found('needless-blending')).toMatchObject({ subjects: ['wall'], saving: { blendedTriangles: 2 } });
  });

  it.each([
    ['pixel', () => showing(8, 8, (x, y) => [x, 0, 0, x + y === 14 ? 254 : 255], blend)],
    ['factor', () => showing(8, 8, undefined, (material) => blend(material).setAlpha(0.99))],
    ['vertex', faintVertex],
  ])('stays for one %s that is not', async (_, make) => {
    expect((await optimize(make())).root.listMaterials()[0].getAlphaMode()).toBe('BLEND');
  });
});

describe('lights', () => {
  const lightsOf = (root) => root.listNodes().flatMap((node) => node.getExtension('KHR_lights_punctual') ?? []);

  /** Each is `[x, intensity, room]`. */
  function lit(...lamps) {
    const shop = showing(4, 4);
    const extension = shop.document.createExtension(KHRLightsPunctual);
    for (const [x, intensity, room] of lamps) {
      const parent = room ? shop.place(null).setExtras({ terrella: { room } }) : shop.scene;
      const light = extension.createLight().setType('point').setIntensity(intensity);
      shop.place(null, [x, 0, 0], parent).setExtension('KHR_lights_punctual', light);
    }
    return shop;
  }
  const ten = (roomAt = (_at) => undefined) => lit(...Array.from({ length: 10 }, (_, at) => [at, at + 1, roomAt(at)]));

  it('that are dark go, and those in one place are added up', async () => {
    const { root, found } = await optimize(lit([0, 2], [0, 3], [1, 0], [2, 7]));
    expect(lightsOf(root).map((light) => light.getIntensity())).toEqual([5, 7]);
    expect(found('too-many-lights').saving).toEqual({ lights: 2 });
  });

  it('beyond eight in a room are reported, and the weakest are removed only when asked', async () => {
    const { report } = await optimize(ten());
    expect(report.findings[0]).toMatchObject({ kind: 'too-many-lights', saving: { lights: 2 }, needs: 'maxLights' });
    expect((await optimize(ten((at) => `room ${at % 2}`))).found('too-many-lights')).toBeUndefined();
    const { root } = await optimize(ten(), { maxLights: 3 });
    expect(lightsOf(root).map((light) => light.getIntensity())).toEqual([8, 9, 10]);
  });
});
