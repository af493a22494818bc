import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { folder, kml, link, placemark, point } from '../../../test/kml/documents.ts';
import { namesOf, nodeAt, readText, stylesOf } from '../../../test/kml/reading.ts';
import { startServer } from '../../../test/support/server.ts';
import { readText as textOfFile, toFileRef } from '../../io/file-ref.ts';
import { resolveLink } from '../../io/links.ts';
import { ALTITUDE } from '../altitude.ts';
import { PART } from '../columns.ts';
import { PIECE_FLAG, REGION, REGION_NUMBERS } from './kml-data.ts';
import { readKml } from './read-kml.ts';
import { read } from './read-placemarks.ts';

const ring = (text) => `<LinearRing><coordinates>${text}</coordinates></LinearRing>`;
const readBytes = (data, name = 'test.kmz', options = {}) => readKml(toFileRef({ name, data }), options);

describe('the tree', () => {
  test('keeps the order of the file, wherever a folder states its own name', async () => {
    const data = await readText(
      kml(`<Document>${folder('a', placemark('b') + placemark('c'))}${placemark('d')}<name>last</name></Document>`),
    );
    expect(namesOf(data)).toEqual([undefined, 'last', 'a', 'b', 'c', 'd']);
    expect([2, 3, 5].map((node) => [nodeAt(data, node).parent, nodeAt(data, node).end])).toEqual([
      [1, 5],
      [2, 4],
      [1, 6],
    ]);
  });

  test('hands regions and times down to features that have none', async () => {
    const region = (north) =>
      `<Region><LatLonAltBox><north>${north}</north><south>0</south><east>1</east><west>0</west></LatLonAltBox></Region>`;
    const when = (year) => `<TimeStamp><when>${year}</when></TimeStamp>`;
    const data = await readText(
      kml(
        folder(
          'outer',
          folder('inner', placemark('heir') + placemark('own', region(2) + when(2002))) + region(1) + when(2001),
        ),
      ),
    );
    const [heir, own] = [nodeAt(data, 3), nodeAt(data, 4)];
    expect([heir, own].map(({ region }) => data.regions[(region - 1) * REGION_NUMBERS + REGION.north])).toEqual([1, 2]);
    expect([heir, own].map(({ time }) => data.times[time * 2 - 2])).toEqual([Date.UTC(2001, 0), Date.UTC(2002, 0)]);
  });

  test('leaves only the first child of a radio folder on', async () => {
    const radio = '<Style><ListStyle><listItemType>radioFolder</listItemType></ListStyle></Style>';
    const data = await readText(
      kml(folder('r', radio + placemark('a', '<visibility>0</visibility>') + placemark('b') + placemark('c'))),
    );
    expect([2, 3, 4].map((node) => nodeAt(data, node).isHidden)).toEqual([true, false, true]);
  });

  test('bounds take the short way over the antimeridian, and framing leaves out what is hidden', async () => {
    const data = await readText(
      kml(
        placemark('a', point(178, -17)) +
          placemark('b', point(-179, -16)) +
          placemark('c', `<visibility>0</visibility>${point(150, 0)}`),
      ),
    );
    expect(data.shownBounds).toEqual({ west: 178, south: -17, east: -179, north: -16 });
    expect([...data.bounds.subarray(0, 4)]).toEqual([150, -17, -179, 0]);
  });

  test('says what it skips, and counts it', async () => {
    const data = await readText(
      kml(`<Document><gx:Tour/><gx:Tour/><PhotoOverlay>${point(1, 2)}</PhotoOverlay></Document>`),
    );
    expect(data.warnings).toEqual([
      'test.kml: tours are not shown, and it has 2.',
      'test.kml: photo overlays are not shown, and it has 1.',
    ]);
    expect(data.counts).toMatchObject({ Tour: 2, PhotoOverlay: 1, Point: 1, Polygon: 0 });
  });
});

describe('geometry', () => {
  test.each([
    ['10.1,50.1, 10.2,50.2, 10.3,50.3', [10.1, 50.1, 10.2, 50.2, 10.3, 50.3]],
    ['10.1,50.1,10.2,50.2,10.3,50.3,10.4,50.4', [10.1, 50.1, 10.2, 50.2, 10.3, 50.3, 10.4, 50.4]],
    ['10.1,50.1,7, 10.2,50.2,8', [10.1, 50.1, 10.2, 50.2]],
    ['-80.5,0,0,80.5,0,0', [-80.5, 0, 80.5, 0]],
  ])('commas between the places of "%s" do not mix them up', async (text, positions) => {
    const { shapes } = await readText(
      kml(placemark('l', `<LineString><coordinates>${text}</coordinates></LineString>`)),
    );
    expect([...shapes.geometry.positions]).toEqual(positions);
  });

  test.each([
    [-179, 179, 179],
    [-130, 60, 60],
    [170, -170, 190],
    [20, 10, 10],
  ])('a quad from %d to %d ends at %d', async (west, east, end) => {
    const quad = `<gx:LatLonQuad><coordinates>${west},0 ${east},0 ${east},9 ${west},9</coordinates></gx:LatLonQuad>`;
    const { groundOverlays } = await readText(kml(`<GroundOverlay>${quad}</GroundOverlay>`));
    expect(groundOverlays[0].corners).toEqual([west, 0, end, 0, end, 9, west, 9]);
  });

  test('an address is no place, and neither is a LookAt that only sets the time', async () => {
    const address = '<address>1 High Street</address>';
    const lookAt = '<LookAt><gx:TimeStamp><when>2020</when></gx:TimeStamp></LookAt>';
    const data = await readText(kml(placemark('a', address + lookAt) + placemark('b', address + point(1, 2))));
    expect(data.warnings).toEqual([
      expect.stringContaining('the time of a LookAt'),
      expect.stringMatching(/an address but no coordinates .* it has 1\.$/),
    ]);
    expect(nodeAt(data, 1).view).toBe(0);
  });

  test('each part of a MultiGeometry keeps its own altitude mode', async () => {
    const { points, shapes } = await readText(
      kml(
        placemark(
          'm',
          `<MultiGeometry>
        <Point><extrude>1</extrude><altitudeMode>absolute</altitudeMode><coordinates>1,2,30</coordinates></Point>
        <MultiGeometry><LineString><gx:altitudeMode>relativeToSeaFloor</gx:altitudeMode><coordinates>0,0,5 1,1,6</coordinates></LineString></MultiGeometry>
        <Polygon><extrude>1</extrude><outerBoundaryIs>${ring('0,0 4,0 4,4 0,0')}</outerBoundaryIs>
          <innerBoundaryIs>${ring('2,1 3,1 3,2 2,1')}${ring('3,2.5 3.5,2.5 3.5,3')}</innerBoundaryIs></Polygon>
        ${ring('5,5 6,5 6,6')}</MultiGeometry>`,
        ),
      ),
    );
    expect([...points.positions, ...points.heights]).toEqual([1, 2, 30]);
    // The first shape is the point's stem. What is clamped cannot be extruded.
    expect([...shapes.flags]).toEqual([
      ALTITUDE.absolute | PIECE_FLAG.isExtruded | PIECE_FLAG.isStem,
      ALTITUDE.relative,
      PIECE_FLAG.isPolygon,
      ALTITUDE.clamped,
    ]);
    expect([...shapes.geometry.partKinds]).toEqual([
      PART.line,
      PART.line,
      PART.outerRing,
      PART.hole,
      PART.hole,
      PART.line,
    ]);
    expect([...shapes.geometry.positions.slice(-8)]).toEqual([5, 5, 6, 5, 6, 6, 5, 5]);
  });

  test('any coordinates come back exactly, however they are spaced', async () => {
    const number = (limit) =>
      fc.oneof(
        fc.double({ min: -limit, max: limit, noNaN: true }),
        fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((micro) => micro / 1e6),
      );
    const tuples = fc.array(fc.tuple(number(180), number(90)), { minLength: 2, maxLength: 20 });
    const spacing = fc.tuple(
      fc.constantFrom(',', ', ', ' , ', ' ,'),
      fc.constantFrom(' ', '\n\t', '\r\n', ',\n', '\u00a0'),
      fc.boolean(),
    );
    await fc.assert(
      fc.asyncProperty(tuples, spacing, async (places, [comma, gap, hasHeights]) => {
        const text = places.map((place) => [...place, ...(hasHeights ? [7] : [])].join(comma)).join(gap);
        const { shapes } = await readText(
          kml(placemark('l', `<LineString><coordinates>${text}</coordinates></LineString>`)),
        );
        expect([...shapes.geometry.positions].map((value) => value + 0)).toEqual(
          places.flat().map((value) => value + 0),
        );
      }),
    );
  });

  test.each([
    ['1,5,2,5 3,5,4,5', 'Decimals need a point'],
    ['1,5,2,5,0,0 3,5,4,5,0,0', 'Decimals need a point'],
    ['1 2 3 4', 'not "longitude,latitude[,height]"'],
    ['45,120 46,121', 'Longitude comes first'],
    ['1,2 3,x', '"x" among its coordinates'],
  ])('a line of "%s" is left out with a warning, and the rest stays', async (text, cause) => {
    const data = await readText(
      kml(
        `\n${placemark('bad', `<LineString><coordinates>${text}</coordinates></LineString>`)}${placemark('good', point(1, 2))}`,
      ),
    );
    expect([data.shapes.nodes.length, data.points.nodes.length]).toEqual([0, 1]);
    expect(data.warnings).toEqual([expect.stringContaining(cause)]);
    expect(data.warnings[0]).toMatch(/^test.kml: line 3 /);
  });

  test('a track skips missed fixes, and each of its pieces has its time', async () => {
    const whens = [0, 1, 2, 3].map((minute) => `<when>2020-01-01T00:0${minute}:00Z</when>`).join('');
    const coords = ['0 0 0', '1 0 0', '', '3 1 0'].map((text) => `<gx:coord>${text}</gx:coord>`).join('');
    const { shapes, times, tracks } = await readText(kml(placemark('t', `<gx:Track>${whens}${coords}</gx:Track>`)));
    expect([...shapes.times].map((entry) => (times[entry * 2 - 1] - Date.UTC(2020, 0)) / 60_000)).toEqual([1, 3]);
    expect(tracks[0].fixes).toHaveLength(15);
  });

  test('as plain data, a track without times is only a line', async () => {
    const text = kml(placemark('t', '<gx:Track><gx:coord>0 0 0</gx:coord><gx:coord>1 0 0</gx:coord></gx:Track>'));
    const set = { name: 'test.kml', file: { name: 'test.kml', blob: new Blob([text]) } };
    const { geometry } = await read({ set, options: {} } as never);
    expect([...geometry.partKinds]).toEqual([PART.line]);
  });
});

describe('styles', () => {
  const line = (id, body) => `<Style id="${id}"><LineStyle>${body}</LineStyle></Style>`;

  test('an inline style is laid over a shared one, in both states of a map that comes later', async () => {
    const data = await readText(
      kml(`<Document>${placemark('p', '<styleUrl>#map</styleUrl><Style><LineStyle><width>9</width></LineStyle></Style>')}
        <StyleMap id="map"><Pair><key>normal</key><styleUrl>a</styleUrl></Pair><Pair><key>highlight</key><styleUrl>#b</styleUrl></Pair></StyleMap>
        ${line('a', '<color>7f0000ff</color><width>2</width>')}${line('b', '<color>#00FF00</color>')}</Document>`),
    );
    expect(stylesOf(data, 2)).toEqual({
      normal: { lineColor: 0x7f0000ff, lineWidth: 9 },
      highlight: { lineColor: 0xff00ff00, lineWidth: 9 },
    });
    expect(data.warnings).toEqual([]);
  });

  test('a map that names itself ends, and a missing style is named', async () => {
    const data = await readText(
      kml(`<Document><StyleMap id="m"><Pair><key>normal</key><styleUrl>#m</styleUrl></Pair></StyleMap>
      ${placemark('a', '<styleUrl>#m</styleUrl>')}${placemark('b', '<styleUrl>#gone</styleUrl>')}</Document>`),
    );
    expect(stylesOf(data, 2)).toEqual({ normal: {} });
    expect(data.warnings).toEqual([
      expect.stringMatching(/behind too many style maps/),
      'test.kml: the style "#gone" is missing.',
    ]);
  });

  test('a style of another file is read, with its icon beside that file, unless links are not followed', async () => {
    const archive = zipSync({
      'doc.kml': strToU8(kml(placemark('p', '<styleUrl>Shared\\My%20Styles.kml#s</styleUrl>'))),
      'shared/my styles.kml': strToU8(
        kml('<Document><Style id="s"><IconStyle><Icon><href>pin.png</href></Icon></IconStyle></Style></Document>'),
      ),
    });
    expect(stylesOf((await readBytes(archive)).data, 1)).toEqual({ normal: { icon: 'Shared\\pin.png' } });
    expect(stylesOf((await readBytes(archive, 'test.kmz', { followsLinks: false })).data, 1)).toEqual({ normal: {} });
  });
});

test('as plain data, a KMZ has the placemarks of the layers that it links to inside itself', async () => {
  const links = ['layers/a.kml', 'layers/bad.kml', 'doc.kml', 'gone.kml'].map((href) => link(href)).join('');
  const archive = zipSync({
    'doc.kml': strToU8(kml(folder('root', placemark('own', point(1, 2)) + links))),
    'layers/a.kml': strToU8(kml(placemark('a', point(3, 4)))),
    'layers/bad.kml': strToU8('<kml>'),
  });
  const set = { name: 'test.kmz', file: toFileRef({ name: 'test.kmz', data: archive }) };
  const { geometry, warnings } = await read({ set, options: {} } as never);
  expect([...geometry.positions]).toEqual([1, 2, 3, 4]);
  expect(warnings).toEqual([expect.stringMatching(/bad.kml: .* truncated/), expect.stringContaining('its 2 overlays')]);
});

describe('on a server', () => {
  test('links start from where a redirection has led', async () => {
    const { url } = await startServer(({ pathname }) =>
      pathname === '/latest' ? { status: 302, headers: { Location: '/2020/a.kml' } } : kml(placemark('p')),
    );
    const { file } = await readKml(toFileRef(`${url}/latest`));
    expect(await resolveLink(file, 'pin.png')).toMatchObject({ url: `${url}/2020/pin.png` });
  });

  test('the icon of a style in a KMZ is found in that KMZ', async () => {
    const style = '<Style id="s"><IconStyle><Icon><href>files/pin.png</href></Icon></IconStyle></Style>';
    const archive = zipSync({
      'doc.kml': strToU8(kml(`<Document>${style}</Document>`)),
      'files/pin.png': strToU8('pin'),
    });
    const { url } = await startServer(({ pathname }) => (pathname === '/s.kmz' ? archive : undefined));
    const { data, file } = await readBytes(strToU8(kml(placemark('p', `<styleUrl>${url}/s.kmz#s</styleUrl>`))));
    expect(await textOfFile(await resolveLink(file, stylesOf(data, 1).normal.icon))).toBe('pin');
    expect(await resolveLink(file, `${url}/folder.kmz/a.png`)).toMatchObject({ url: `${url}/folder.kmz/a.png` });
  });
});

describe('files as they really are', () => {
  const clean = kml(placemark('Café €', point(1.5, 2.5)));
  const expectClean = ({ data }) => expect([namesOf(data)[1], ...data.points.positions]).toEqual(['Café €', 1.5, 2.5]);
  const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');

  test.each([
    ['a byte-order mark and a blank first line', `\ufeff\n${clean}`],
    ['no namespace', clean.replace(/ xmlns="[^"]*"/, '')],
    ['an undeclared prefix', clean.replace(/<(\/?)(?=[a-z])/gi, '<$1k:')],
    ['other letter case', clean.replace(/<\/?\w+/g, (tag) => tag.toUpperCase())],
    ['no root', clean.replace(/<\/?kml[^>]*>/g, '')],
    [
      'a wrapper of its own',
      clean.replace('<Placemark>', '<Response><Placemark>').replace('</kml>', '</Response></kml>'),
    ],
    ["HTML's entities", clean.replace('é', '&eacute;').replace('€', '&#x20AC;')],
    ['an entity of its own', clean.replace('<kml', '<!DOCTYPE kml [<!ENTITY n "Café">]><kml').replace('>Café', '>&n;')],
    ['UTF-16 that declares UTF-8', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['UTF-8 that declares Latin-1', clean.replace('UTF-8', 'ISO-8859-1')],
    ['a declared code page', windows1252(clean.replace('UTF-8', 'windows-1252'))],
    ['a code page that declares UTF-8', windows1252(clean)],
    ['a KMZ with a doc.kml beneath its own file', zipSync({ 'part/doc.kml': strToU8('x'), 'a.kml': strToU8(clean) })],
    ['a KMZ named .kml', zipSync({ '__MACOSX/._a.kml': strToU8('x'), 'files\\a.KML': strToU8(clean) })],
  ])('%s', async (_, content) =>
    expectClean(await readBytes(typeof content === 'string' ? strToU8(content) : content, 'test.kml')),
  );

  test('a bare ampersand, and HTML that is not escaped, stay as they were written', async () => {
    const data = await readText(
      kml(
        placemark(
          'R&D <img src=x onerror=alert(1)>',
          '<description>a<br>b &lt; c<![CDATA[</description>]]></description>',
        ) + placemark('Q&A'),
      ),
    );
    expect(namesOf(data).slice(1)).toEqual(['R&D <img src=x onerror=alert(1)>', 'Q&A']);
    expect(nodeAt(data, 1).description).toBe('a<br>b &lt; c</description>');
  });

  test('old names are understood', async () => {
    const data = await readText(
      kml(`<Document><Schema name="Well" parent="Placemark"><SimpleField name="Depth" type="int"/></Schema>
      <Well><Depth>12</Depth><GeometryCollection>${point(1, 2)}</GeometryCollection></Well>
      <NetworkLink><Url><href>a.kml</href></Url></NetworkLink></Document>`),
    );
    expect([data.points.nodes.length, data.links[0].link.href]).toEqual([1, 'a.kml']);
    expect(data.fields).toEqual([{ name: 'Depth', schema: 'Well', type: 'number' }]);
  });

  test('an external entity is not read', async () => {
    const data = await readText(`<!DOCTYPE kml [<!ENTITY x SYSTEM "secret.txt">]><kml>${placemark('&x;')}</kml>`);
    expect([namesOf(data)[1], data.warnings]).toEqual([
      '&x;',
      ['test.kml: the entity "x" stands for another file, which is not read.'],
    ]);
  });

  test.each(
    [
      ['', 'invalid-data', 'the file is empty'],
      ['just words', 'invalid-data', 'there is no XML'],
      ['<!doctype html><html><body>Log in</body></html>', 'unsupported', 'a web page'],
      ['<gpx/>', 'unsupported', 'its root is <gpx>'],
      [clean.slice(0, -30), 'invalid-data', 'may be truncated'],
      [
        '<kml>\n<Folder>\n</kml>',
        'invalid-data',
        'line 3: this is not well-formed XML: at </kml>, <Folder> of line 2 is still open',
      ],
      [`<kml><Placemark><name>a</Placemark>${placemark('b')}</kml>`, 'invalid-data', '<name> is still open'],
      [`<kml>${'<Folder>'.repeat(300)}`, 'limit-exceeded', 'nest more than 256'],
      ['<!DOCTYPE k [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><kml/>', 'limit-exceeded', 'made of other entities'],
      [
        `<!DOCTYPE k [<!ENTITY a "${'a'.repeat(1e5)}">]><kml><name>${'&a;'.repeat(1e5)}</name></kml>`,
        'limit-exceeded',
        'entities stand for over',
      ],
    ].map(([text, code, cause]) => ({ text, code, cause })),
  )('refuses with: $cause', async ({ text, code, cause }) => {
    await expect(readText(text)).rejects.toMatchObject({
      code,
      file: 'test.kml',
      message: expect.stringContaining(cause),
    });
  });

  test('refuses a zip bomb without unpacking it, and an archive with no KML', async () => {
    const bomb = zipSync({ 'doc.kml': strToU8(clean.padEnd(1e5)) });
    const directory = Buffer.from(bomb).indexOf('PK\x01\x02');
    new DataView(bomb.buffer).setUint32(directory + 24, 1e9, true);
    await expect(readBytes(bomb)).rejects.toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining('would unpack'),
    });
    await expect(readBytes(zipSync({ 'a.png': new Uint8Array(4) }))).rejects.toThrow(
      'test.kmz: the archive holds no KML file.',
    );
  });
});
