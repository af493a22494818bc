import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { createImage } from '../../../src/atlas/image.ts';
import { readAtlas } from '../../../src/atlas/read-atlas.ts';
import { readConfig } from '../../../src/pipeline/atlas/murl/config.ts';
import { readProject } from '../../../src/pipeline/atlas/project.ts';
import { decodeImage } from '../../../src/pipeline/atlas/stages/decode.ts';
import { fromDisk } from '../exercise.ts';

const box = (x, y, w, h) => ({ x, y, w, h });
const frame = {
  frame: box(0, 0, 2, 1),
  rotated: true,
  trimmed: true,
  spriteSourceSize: box(1, 1, 2, 1),
  sourceSize: { w: 3, h: 2 },
};
const meta = { image: 'a.png', size: { w: 8, h: 8 }, scale: '1', related_multi_packs: ['a.json'] };
const picture = sharp({ create: { width: 3, height: 3, channels: 4, background: '#3698' } });

export const samples = [
  { 'a.json': JSON.stringify({ frames: { a: frame, b: { frame: box(2, 2, 3, 3) } }, animations: { c: ['a'] }, meta }) },
  { 'a.json': JSON.stringify({ textures: [{ ...meta, frames: [{ filename: 'a', ...frame }] }] }) },
  { 'a.json': JSON.stringify({ a: { x: 0, y: 0, width: 4, height: 4, pixelRatio: 2 } }) },
  {
    'project.json': readFileSync(
      new URL('../../fixtures/atlas-project-v1/atlases.terrella.json', import.meta.url),
      'utf8',
    ),
  },
  {
    'config.xml': `<AtlasGenerator suit="clubs" folder="cards/{suit}"><Input path="{folder}"><Crop cropThreshold="8i"/>
<Matte color="0.5f,128i,80h"/><Image names="*.png,[a-c]?.jpg" scaleFactor="0.5" skipImages="1"/></Input>
<Output path="out"><Image name="gfx_{suit}.png" margin="1" sizeRaster="4"/><AtlasXML name="a.xml"/><PlaneGraphXML name="b.xml"/></Output>
</AtlasGenerator>`,
  },
  {
    'a.svg':
      '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="2mm" height="3"><path d="M0 0h2v2z"/></svg>',
  },
  { 'a.png': await picture.png({ palette: true }).toBuffer() },
];

/** Configurations are never run, so the paths in them lead nowhere. */
export async function read(files) {
  const [[name, content]] = Object.entries<string>(files);
  if (name === 'project.json') return fromDisk(content, readProject);
  if (name === 'config.xml') return fromDisk(content, (path) => readConfig(path, new Map(), () => {}));
  if (/png|svg/.test(name)) return decodeImage(Buffer.from(content), name);
  const atlas = await readAtlas(name, {
    bytes: async () => Buffer.from(content),
    image: async () => createImage(8, 8),
  });
  return atlas.sprites.map((sprite) => atlas.pixels(sprite));
}
