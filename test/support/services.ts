// The least that a map server says of itself.

export const wmsCapabilities = ({ service = '', parent = '', layer = '', getMap = '' } = {}) =>
  `<WMS_Capabilities version="1.3.0"><Service>${service}</Service><Capability>
<Request><GetMap><Format>image/tiff</Format>${getMap}</GetMap></Request>
<Layer><CRS>EPSG:4326</CRS>${parent}<Layer><Name>dem</Name>${layer}</Layer></Layer></Capability></WMS_Capabilities>`;

/** Zooms 0 to 3 of Web Mercator. */
export function wmtsCapabilities({
  operations = '',
  layer = '',
  link = '',
  side = 4,
  template = '/tiles/{Style}/{TileMatrix}/{TileCol}/{TileRow}',
} = {}) {
  const matrices = [0, 1, 2, 3].map(
    (zoom) => `<TileMatrix><ows:Identifier>z${zoom}</ows:Identifier>
<ScaleDenominator>${(559082264.0287178 * 256) / side / 2 ** zoom}</ScaleDenominator>
<TopLeftCorner>-20037508.3427892 20037508.3427892</TopLeftCorner><TileWidth>${side}</TileWidth><TileHeight>${side}</TileHeight>
<MatrixWidth>${2 ** zoom}</MatrixWidth><MatrixHeight>${2 ** zoom}</MatrixHeight></TileMatrix>`,
  );
  return `<Capabilities><ows:OperationsMetadata>${operations}</ows:OperationsMetadata><Contents>
<Layer><ows:Identifier>dem</ows:Identifier><Format>image/tiff</Format>${layer}
<TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet>${link}</TileMatrixSetLink>
<ResourceURL format="image/tiff" resourceType="tile" template="${template}"/></Layer>
<TileMatrixSet><ows:Identifier>web</ows:Identifier><ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>
${matrices.join('')}</TileMatrixSet></Contents></Capabilities>`;
}
