import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { newFolder, pattern, readJson, snapshot, toPng, writeFiles } from '../atlas/sprites.ts';
import { useBrowser } from '../support/browser.ts';
import { run, serve } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';

const scratch = scratchFolder();
const openPage = useBrowser();
const MARKUP = '<img src=x onerror=alert(1)>.png';
const art = {
  'art/café.png': pattern(1, 20, 20, [2, 2, 2, 2]),
  'art/coin.png': pattern(2, 12, 12),
  [`art/${MARKUP}`]: pattern(3, 9, 9),
  'art/sky.png': pattern(4, 90, 40),
};
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

async function openStudio(files) {
  const root = await newFolder(scratch, files);
  const { url } = await serve(['studio', root]);
  const page = await openPage({ url, viewport: { width: 1100, height: 700 } });
  page.setDefaultTimeout(30_000);
  const enter = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  const listed = () => page.getByRole('listbox', { name: 'Sprites' }).getByRole('option').allTextContents();
  return { root, page, enter, listed, atlases: () => readJson(join(root, 'atlases.terrella.json')).atlases };
}

it('makes an atlas that the command builds alike, then renames, moves and deletes it', async () => {
  const { root, page, enter, listed, atlases } = await openStudio(art);
  await page.getByRole('button', { name: 'New atlas' }).click();
  await page.getByRole('button', { name: 'Add images…' }).click();
  await page.getByLabel('art/').check();
  await page.keyboard.press('Enter');
  await eventually(listed).toEqual([MARKUP, 'café.png', 'coin.png', 'sky.png']);

  await enter('Largest page', 'huge');
  expect(await page.getByRole('alert').textContent()).toMatch(/Largest page: Expected/);
  await enter('Largest page', '64');
  await eventually(() => page.getByRole('alert').allTextContents()).toEqual([
    expect.stringContaining('art/sky.png needs 90×40'),
  ]);
  await enter('Largest sprite', '32');
  await eventually(() => page.getByRole('region', { name: 'Left out' }).textContent()).toContain('sky.png90×40');

  const { size } = readJson(join(root, 'atlases/atlas.json')).meta;
  const occupancy = ((100 * (20 * 20 + 12 * 12 + 9 * 9)) / (size.w * size.h)).toFixed(1);
  expect(await page.locator('figcaption').textContent()).toContain(`${size.w}×${size.h} · ${occupancy}% full`);
  const shown = await fetch(new URL(await page.locator('figure image').getAttribute('href'), page.url()));
  expect(Buffer.from(await shown.arrayBuffer())).toEqual(readFileSync(join(root, 'atlases/atlas.png')));

  await enter('Name', 'game ui');
  await page.getByRole('img', { name: 'game ui.png' }).waitFor();
  await enter('Output folder', 'public/ui');
  await eventually(() => existsSync(join(root, 'public/ui/.game ui.terrella-cache'))).toBe(true);
  expect(readdirSync(join(root, 'atlases'))).toEqual([]);
  expect(atlases()).toEqual([
    { name: 'game ui', inputs: ['art'], output: 'public/ui', maxSize: 64, maxSpriteSize: 32 },
  ]);

  const clone = await newFolder(scratch);
  for (const name of ['art', 'atlases.terrella.json']) cpSync(join(root, name), join(clone, name), { recursive: true });
  await run(['atlas', clone]);
  expect(snapshot(join(clone, 'public/ui'))).toEqual(snapshot(join(root, 'public/ui')));

  await page.getByRole('button', { name: 'Delete atlas…' }).click();
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await eventually(() => readdirSync(join(root, 'public/ui'))).toEqual([]);
  expect([atlases(), readdirSync(join(root, 'art')).length]).toEqual([[], 4]);
});

it('searches, outlines and leaves out by keyboard, and follows the sources', async () => {
  const project = JSON.stringify({ version: 1, atlases: [{ inputs: ['art'], output: 'out' }] });
  const { root, page, listed, atlases } = await openStudio({ ...art, 'atlases.terrella.json': project });
  await eventually(listed).toHaveLength(4);
  expect((await page.locator('.outlines').getAttribute('d')).match(/M/g)).toHaveLength(4);
  await page.keyboard.press('o');
  await page.locator('.outlines').waitFor({ state: 'detached' });

  await page.keyboard.type('/CAFE');
  await eventually(listed).toEqual(['café.png']);
  await page.keyboard.press('Enter');
  const { x, y } = readJson(join(root, 'out/atlas.json')).frames['café.png'].frame;
  await page.getByText(`24×24, trimmed to 20×20, at ${x}, ${y}`).waitFor();
  expect(await page.locator('.selected').getAttribute('d')).toBe(`M${x} ${y}h20v20h-20z`);
  await page.keyboard.press('Delete');
  await eventually(listed).toEqual([]);
  expect(atlases()[0].exclude).toEqual(['art/café.png']);
  await page.getByRole('button', { name: 'Restore art/café.png' }).click();
  await eventually(listed).toEqual(['café.png']);

  await writeFiles(root, { 'art/new/cafeteria.png': pattern(5, 5, 5) });
  rmSync(join(root, 'art/café.png'));
  await eventually(listed).toEqual(['new/cafeteria.png']);
});

it('takes a dropped folder and a chosen file', async () => {
  const desktop = await newFolder(scratch, {
    'hero/run/1.png': pattern(1, 9, 9),
    'hero/.DS_Store': '',
    'gem.png': pattern(2, 9, 9),
  });
  const { root, page, listed, atlases } = await openStudio({});
  await page.getByRole('button', { name: 'New atlas' }).waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(desktop, 'hero'), join(desktop, 'gem.png')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
  await eventually(listed).toEqual(['gem.png', 'hero/run/1.png']);

  await page.keyboard.press('A');
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'key.png', mimeType: 'image/png', buffer: await toPng(pattern(3, 4, 4)) });
  await eventually(listed).toEqual(['gem.png', 'hero/run/1.png', 'key.png']);
  expect(atlases()[0].inputs).toEqual(['imported/atlas']);
  expect(readFileSync(join(root, 'imported/atlas/gem.png'))).toEqual(readFileSync(join(desktop, 'gem.png')));
});
