import { expect, test } from 'vitest';
import { makeGeoTiff } from '../../../test/support/geotiff.ts';
import { startServer, tileIn } from '../../../test/support/server.ts';
import { openElevation } from '../../elevation/index.ts';

const SIDE = 16;
const DEGREE = (6_378_137 * Math.PI) / 180;

/** `zooms` are `[metres a pixel, corner, tiles a side]`. Each set is named after its system. */
async function open(sets, valueAt = (_zoom, _column, _row) => 700) {
  const matrixOf = ([pixel, corner, count], zoom) => `<TileMatrix><Identifier>${zoom}</Identifier>
<ScaleDenominator>${pixel / 0.00028}</ScaleDenominator><TopLeftCorner>${corner}</TopLeftCorner>
<TileWidth>${SIDE}</TileWidth><TileHeight>${SIDE}</TileHeight>
<MatrixWidth>${count}</MatrixWidth><MatrixHeight>${count}</MatrixHeight></TileMatrix>`;
  const each = (write) => Object.entries(sets).map(write).join('');
  const capabilities = `<Capabilities><Contents><Layer><Identifier>dem</Identifier><Format>image/tiff</Format>
${each(([crs]) => `<TileMatrixSetLink><TileMatrixSet>${crs}</TileMatrixSet></TileMatrixSetLink>`)}
<ResourceURL format="image/tiff" resourceType="tile" template="/{TileMatrix}/{TileCol}/{TileRow}"/></Layer>
${each(
  ([crs, zooms]) =>
    `<TileMatrixSet><Identifier>${crs}</Identifier><SupportedCRS>${crs}</SupportedCRS>${zooms.map(matrixOf).join('')}</TileMatrixSet>`,
)}</Contents></Capabilities>`;
  const { url } = await startServer((address) => {
    if (address.search) return capabilities;
    const [zoom, column, row] = tileIn(address);
    return makeGeoTiff({
      width: SIDE,
      height: SIDE,
      pixel: (x, y) => valueAt(zoom, column * SIDE + x, row * SIDE + y),
    });
  });
  return openElevation(`${url}/?SERVICE=WMTS`);
}

// Each corner lies 8 km west and north of a place that the system's definition gives.
test.each([
  ['urn:ogc:def:crs:EPSG::3035', '3218000 4313000', 52, 10],
  ['http://www.opengis.net/def/crs/EPSG/0/3006', '8000 492000', 0, 15],
  ['urn:ogc:def:crs:EPSG:6.18:3:32633', '492000 8000', 0, 15],
  ['urn:ogc:def:crs:EPSG::4326', '48.07 4.93', 48, 5],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', '4.93 48.07', 48, 5],
  ['urn:ogc:def:crs:OGC:2:84', '4.93 48.07', 48, 5],
  ['urn:ogc:def:crs:OGC:1.3:CRS83', '-100.07 48.07', 48, -100],
  ['urn:ogc:def:crs:ESRI::54008', '-8000 8000', 0, 0],
])('a corner follows the axes of %s', async (crs, corner, lat, lon) => {
  expect(await (await open({ [crs]: [[1000, corner, 1]] })).sample(lat, lon)).toBe(700);
});

test('a corner that can only be the wrong way round is turned', async () => {
  const model = await open({ 'EPSG:4326': [[(360 * DEGREE) / SIDE, '-180 90', 1]] });
  expect(await model.sample(-40, -100)).toBe(700);
});

test('a set in an unknown system gives way to the next', async () => {
  const zooms = [[1000, '492000 8000', 1]];
  expect(await (await open({ 'EPSG:1': zooms, 'EPSG:32633': zooms })).sample(0, 15)).toBe(700);
});

test('each zoom may have a corner of its own', async () => {
  const zooms = [
    [0.5, 7.5, 53, 3],
    [0.125, 10, 48, 4],
  ];
  const slope = (lat, lon) => 20 * lat + 3 * lon;
  const model = await open(
    { 'EPSG:4326': zooms.map(([pixel, west, north, count]) => [pixel * DEGREE, `${north} ${west}`, count]) },
    (zoom, column, row) => {
      const [pixel, west, north] = zooms[zoom];
      return 1000 * zoom + slope(north - (row + 0.5) * pixel, west + (column + 0.5) * pixel);
    },
  );
  for (const [lat, lon] of [
    [47, 11],
    [45, 15.5],
    [41, 17],
  ]) {
    expect(await model.sample(lat, lon)).toBeCloseTo(1000 + slope(lat, lon), 2);
    expect(await model.sample(lat, lon, { resolution: DEGREE })).toBeCloseTo(slope(lat, lon), 2);
  }
  expect(model.warnings).toEqual([]);
});
