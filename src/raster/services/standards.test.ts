// What the standards let a server or an archive declare, and a client then has to heed.
import { brotliCompressSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { makeGeoTiff } from '../../../test/support/geotiff.ts';
import { makePmtiles } from '../../../test/support/pmtiles.ts';
import { pngOf, startServer, terrarium } from '../../../test/support/server.ts';
import { wmsCapabilities, wmtsCapabilities } from '../../../test/support/services.ts';
import { openElevation } from '../../elevation/index.ts';

const tile = makeGeoTiff({ width: 4, height: 4, pixel: () => 700 });

/** Takes one height from a service, and gives the address of the tile that it came from. */
async function requestOf(path, capabilities) {
  const { url, requests } = await startServer(({ href }) => (/capabilities/i.test(href) ? capabilities : tile));
  expect(await (await openElevation(url + path)).sample(10, 10)).toBe(700);
  return new URL(requests.at(-1).url, url);
}

describe('WMS', () => {
  const queryOf = async (parts) => (await requestOf('/?SERVICE=WMS&LAYERS=dem', wmsCapabilities(parts))).searchParams;

  test('asks for no larger maps than the server draws', async () => {
    const query = await queryOf({ service: '<MaxWidth>4000</MaxWidth><MaxHeight>256</MaxHeight>' });
    expect([query.get('WIDTH'), query.get('HEIGHT')]).toEqual(['256', '256']);
  });

  test.each([
    ['layer', '<MinScaleDenominator>1000000</MinScaleDenominator>'],
    ['parent', '<ScaleHint min="396" max="9e9"/>'],
  ])('stops at the scale where its %s says that it ends: pixels of 280 m', async (where, limit) => {
    const [south, , north] = (await queryOf({ [where]: limit })).get('BBOX').split(',');
    const metres = ((north - south) * 111_319) / 512;
    expect(metres).toBeGreaterThanOrEqual(280);
    expect(metres).toBeLessThan(560);
  });

  test.each(['<MaxScaleDenominator>1000000</MaxScaleDenominator>', '<ScaleHint min="0" max="396"/>'])(
    'asks for no map so coarse that the layer is left out: %s',
    async (parent) => {
      const capabilities = wmsCapabilities({ parent });
      const blank = makeGeoTiff({ width: 4, height: 4, pixel: () => 0 });
      const { url } = await startServer(({ searchParams: query }) => {
        const [south, , north] = query.get('BBOX')?.split(',').map(Number) ?? [];
        return south === undefined ? capabilities : ((north - south) * 111_319) / 512 < 280 ? tile : blank;
      });
      const model = await openElevation(`${url}/?SERVICE=WMS&LAYERS=dem`);
      expect(await model.sample(10, 10, { resolution: 600 })).toBe(700);
    },
  );

  test.each([
    ['/wms', '/wms'],
    ['/capabilities.xml', '/maps'],
  ])('given %s, asks for maps at %s, with its key', async (given, asked) => {
    const getMap = '<DCPType><HTTP><Get><OnlineResource xlink:href="/maps?map=a&amp;"/></Get></HTTP></DCPType>';
    const { pathname, searchParams } = await requestOf(`${given}?SERVICE=WMS&key=k`, wmsCapabilities({ getMap }));
    expect([pathname, searchParams.get('key'), searchParams.has('map')]).toEqual([asked, 'k', asked === '/maps']);
  });

  test.each([
    'fixedWidth="512" fixedHeight="256"',
    'fixedWidth="90000"',
    'noSubsets="1"',
    'noSubsets="true" fixedHeight="0"',
  ])('refuses a layer under one with %s', async (attributes) => {
    const capabilities = wmsCapabilities()
      .replace('<Layer>', `<Layer ${attributes}>`)
      .replace('<Layer>', `<Layer ${/noSub/.test(attributes) ? 'fixedWidth' : 'noSubsets'}="0">`);
    const { url } = await startServer(() => capabilities);
    await expect(openElevation(`${url}/?SERVICE=WMS`)).rejects.toThrow(/only whole, or at a size/);
  });

  test.each([
    ['WMS', wmsCapabilities()],
    ['WMTS', wmtsCapabilities().replace('>', ' xmlns="http://www.opengis.net/wmts/1.0">')],
  ])('a file of %s capabilities says what its address lacks, and opens with that', async (service, capabilities) => {
    const { url } = await startServer(() => capabilities);
    const options = { kind: 'elevation' };
    await expect(openElevation(`${url}/maps.xml`, options)).rejects.toThrow(`with ?SERVICE=${service} after it`);
    expect((await openElevation(`${url}/maps.xml?SERVICE=${service}`, options)).contains(10, 10)).toBe(true);
  });

  test('refuses a server that draws only specks', async () => {
    const { url } = await startServer(() => wmsCapabilities({ service: '<MaxWidth>15</MaxWidth>' }));
    await expect(openElevation(`${url}/?SERVICE=WMS`)).rejects.toThrow(/at most 15 pixels a side/);
  });

  test('takes a fixed size for its tiles', async () => {
    const capabilities = wmsCapabilities().replace('<Layer>', '<Layer fixedWidth="300" fixedHeight="300">');
    const { searchParams } = await requestOf('/?SERVICE=WMS', capabilities);
    expect([searchParams.get('WIDTH'), searchParams.get('HEIGHT')]).toEqual(['300', '300']);
  });

  test('takes the zeros that most servers write for those', async () => {
    const capabilities = wmsCapabilities().replace('<Layer>', '<Layer noSubsets="0" fixedWidth="0" fixedHeight="0">');
    expect((await requestOf('/?SERVICE=WMS', capabilities)).searchParams.get('LAYERS')).toBe('dem');
  });

  test('lets a layer lift the limit of its parent', async () => {
    const [parent, layer] = [1e6, 0].map((scale) => `<MinScaleDenominator>${scale}</MinScaleDenominator>`);
    expect((await queryOf({ parent, layer })).get('BBOX')).toBe((await queryOf({})).get('BBOX'));
  });
});

describe('WMTS', () => {
  const ask = (parts) => requestOf('/?SERVICE=WMTS', wmtsCapabilities(parts));

  test('asks only for the zooms that the layer lists, in its default style', async () => {
    const limits = ['z1', 'z2'].map((id) => `<TileMatrixLimits><TileMatrix>${id}</TileMatrix></TileMatrixLimits>`);
    const link = `<TileMatrixSetLimits>${limits.join('')}</TileMatrixSetLimits>`;
    const layer = '<Style><Identifier>a</Identifier></Style><Style isDefault="1"><Identifier>b</Identifier></Style>';
    expect((await ask({ link, layer })).pathname).toMatch(/^\/tiles\/b\/z2\//);
  });

  test.each([
    ['RESTful', /^\/tiles/],
    ['KVP', /^\/$/],
  ])('asks in the encoding that GetTile allows: %s', async (encoding, path) => {
    const allowed = `<Constraint name="GetEncoding"><AllowedValues><Value>${encoding}</Value></AllowedValues></Constraint>`;
    const operations = `<Operation name="GetTile"><DCP><HTTP><Get href="/">${allowed}</Get></HTTP></DCP></Operation>`;
    expect((await ask({ operations })).pathname).toMatch(path);
  });

  test('fills in any dimension, escapes values, and names a variable that it cannot fill', async () => {
    const layer = '<Dimension><Identifier>run-time</Identifier><Default>12:00 #1/2</Default></Dimension>';
    const template = '/{Run-Time}/{TileMatrix}/{TileCol}/{TileRow}';
    expect((await ask({ layer, template })).pathname).toMatch(/^\/12:00%20%231%2F2\/z3\//);
    await expect(ask({ template })).rejects.toThrow(/\{Run-Time\}/);
  });

  test('reads tiles in the format of their template', async () => {
    const capabilities = wmtsCapabilities({ layer: '<Format>application/bil</Format>' }).replace(
      'format="image/tiff"',
      'format="application/bil"',
    );
    const heights = Buffer.from(new Int16Array(16).fill(700).buffer);
    const { url } = await startServer(({ search }) => (search ? capabilities : heights));
    expect(await (await openElevation(`${url}/?SERVICE=WMTS`)).sample(10, 10)).toBe(700);
  });

  test("passes a key on to the server's own templates, and to no other server", async () => {
    const path = '/WMTSCapabilities.xml?Key=a%26b&STYLE=s';
    expect((await requestOf(path, wmtsCapabilities())).search).toBe('?Key=a%26b');
    const other = await startServer(() => tile);
    await requestOf(path, wmtsCapabilities({ template: `${other.url}/{TileMatrix}/{TileCol}/{TileRow}` }));
    expect(other.requests.at(-1).url).toMatch(/^\/z3\/\d\/\d$/);
  });

  test.each([
    [['-60 -20', '-50 -10', '5 5', '15 15'], { west: -60, south: -20, east: 15, north: 15 }],
    [['-INF 5', 'INF 15'], { west: -180, south: 5, east: 180, north: 15 }],
  ])('covers all the boxes of a layer: %j', async (corners, bounds) => {
    const layer = corners
      .map((corner, at) =>
        at % 2
          ? `<UpperCorner>${corner}</UpperCorner></WGS84BoundingBox>`
          : `<WGS84BoundingBox><LowerCorner>${corner}</LowerCorner>`,
      )
      .join('');
    const { url } = await startServer(({ search }) => (search ? wmtsCapabilities({ layer }) : tile));
    const model = await openElevation(`${url}/?SERVICE=WMTS`);
    expect([model.bounds, await model.sample(10, 10)]).toEqual([bounds, 700]);
  });

  test('refuses tiles of over 4096 pixels a side', async () => {
    await expect(ask({ side: 4097 })).rejects.toMatchObject({ code: 'limit-exceeded' });
  });
});

test('a tile that is gone is as one that never was', async () => {
  const { url } = await startServer(({ pathname }) => (pathname.startsWith('/0/') ? tile : { status: 410 }));
  expect(await (await openElevation(`${url}/{z}/{x}/{y}#maxzoom=1`)).sample(10, 10)).toBe(700);
});

describe('PMTiles', async () => {
  const png = await pngOf(Array(4).fill(terrarium(700)));
  const open = (data) => openElevation({ name: 'a.pmtiles', data }, { encoding: 'terrarium' });

  test('is read with or without compression', async () => {
    for (const options of [{}, { pack: (bytes) => bytes, compression: 1 }])
      expect(await (await open(makePmtiles(png, options))).sample(10, 10)).toBe(700);
  });

  test.each([
    ['unsupported', /Brotli/, () => makePmtiles(png, { pack: brotliCompressSync, compression: 3 })],
    ['unsupported', /PMTiles 4/, () => makePmtiles(png).fill(4, 7, 8)],
    ['limit-exceeded', /unpacks to over/, () => makePmtiles(png, { metadata: ' '.repeat(2 ** 24 + 1) })],
  ])('is %s with %s', async (code, message, make) => {
    await expect(open(make())).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });
});
