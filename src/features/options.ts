import type { NetworkOptions } from '../io/http/http-client.ts';

export interface FeatureOptions extends NetworkOptions {
  /** The coordinate system, in place of the file's own: `EPSG:n`, a PROJ string or WKT. */
  crs?: string;
  /** For a table: its columns of latitude (or northing), longitude (or easting) and height, by heading, or from `'1'`. */
  columns?: readonly [latitude: string, longitude: string, height?: string];
  /** The code page of text that is not Unicode, such as `windows-1250` or `shift_jis`. */
  textEncoding?: string;
  signal?: AbortSignal;
}
