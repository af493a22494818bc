// KML to test with.

export const kml = (body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">${body}</kml>`;
export const folder = (name, body = '') => `<Folder><name>${name}</name>${body}</Folder>`;
export const placemark = (name, body = '', id?) =>
  `<Placemark${id ? ` id="${id}"` : ''}><name>${name}</name>${body}</Placemark>`;
export const point = (lon, lat) => `<Point><coordinates>${lon},${lat}</coordinates></Point>`;
export const link = (href, rest = '', inLink = '') =>
  `<NetworkLink>${rest}<Link><href>${href}</href>${inLink}</Link></NetworkLink>`;

export const edges = ({ west, south, east, north }) =>
  `<north>${north}</north><south>${south}</south><east>${east}</east><west>${west}</west>`;

export const region = (sector, lod = {}, inBox = '') =>
  `<Region><LatLonAltBox>${edges(sector)}${inBox}</LatLonAltBox><Lod>${Object.entries(lod)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('')}</Lod></Region>`;

/** A rectangle in a colour, as aabbggrr, with no outline. */
export const patch = ({ west, south, east, north }, color) =>
  `<Style><PolyStyle><color>${color}</color><outline>0</outline></PolyStyle></Style><Polygon><outerBoundaryIs><LinearRing><coordinates>
  ${west},${south} ${east},${south} ${east},${north} ${west},${north}</coordinates></LinearRing></outerBoundaryIs></Polygon>`;

export const around = (lon, lat, half) => ({
  west: lon - half,
  south: lat - half,
  east: lon + half,
  north: lat + half,
});

/** `fixes` are "lon lat height" by the hour of 1 January 1970. */
export const track = (fixes, rest = '') =>
  `<gx:Track>${rest}${Object.entries(fixes)
    .map(([hour, place]) => `<when>1970-01-01T0${hour}:00:00Z</when><gx:coord>${place}</gx:coord>`)
    .join('')}</gx:Track>`;
