/** Whatever JSON can hold. */
export type PropertyValue = null | boolean | number | string | PropertyValue[] | { [name: string]: PropertyValue };

/** As in GeoJSON: a position is a longitude, a latitude and perhaps a height in metres. */
export type Geometry =
  | { type: 'Point'; coordinates: number[] }
  | { type: 'MultiPoint'; coordinates: number[][] }
  | { type: 'LineString'; coordinates: number[][] }
  | { type: 'MultiLineString'; coordinates: number[][][] }
  | { type: 'Polygon'; coordinates: number[][][] }
  | { type: 'MultiPolygon'; coordinates: number[][][][] }
  | { type: 'GeometryCollection'; geometries: Geometry[] };

/** A GeoJSON feature. */
export interface Feature {
  type: 'Feature';
  id?: string | number;
  properties: Record<string, PropertyValue>;
  geometry: Geometry | null;
}
