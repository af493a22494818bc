import type { MetadataFormatName } from '../../atlas/formats/metadata-formats.ts';
import type { Size } from '../../math/rect.ts';
import type { TextureCompression, TextureFormat } from '../texture/types.ts';

/** How sprites become pages. Each has a flag of `terrella atlas` and a key in the project file, of the same name. */
export interface AtlasSettings {
  /** The kind of metadata. The default is `json-hash`. */
  format?: MetadataFormatName;
  /** The kind of page. The default is `png`. */
  imageFormat?: TextureFormat;
  /** The GPU format of KTX2 and DDS pages. */
  compression?: TextureCompression;
  /** From 0 to 100, for lossy pages. WebP is lossless unless this is given. */
  quality?: number;
  /** 4 is colour and alpha, 3 is colour, 1 is brightness. With 1 or 3, sprites are laid over black. */
  channels?: 1 | 3 | 4;
  /** For KTX2 and DDS pages. The default is `none`. */
  mipmaps?: 'none' | 'plain' | 'gamma-correct';
  /** What KTX2 and DDS pages declare their values to be. The default is `srgb`. */
  colorSpace?: 'srgb' | 'linear';

  /** The largest page. The default is 2048. */
  maxSize?: number | Size;
  /** The smallest page. */
  minSize?: number | Size;
  /** A source that is wider or taller than this is left out, and reported. */
  maxSpriteSize?: number | Size;
  powerOfTwo?: boolean;
  square?: boolean;
  /** Makes each side of a page a multiple of this. */
  multipleOf?: number;
  /** Transparent pixels between sprites. The default is 2, or 0 with `mipSafe`. */
  padding?: number;
  /** Lets sprites lie on their side, if the format can say so. */
  rotate?: boolean;
  /** The default is `dense`. */
  layout?: 'dense' | 'rows';
  /** The order of placing. `none` is the order of the inputs, and the default for `rows`. */
  sort?: 'name' | 'max-side' | 'width' | 'height' | 'area' | 'none';
  /** Scales the packer's search, from 0 to 100. The default is 0.4. */
  effort?: number;

  /** Cuts off transparent margins. On by default, if the format can say so and `extrudeMode` is not `wrap`. */
  trim?: boolean;
  /** The highest alpha that trimming may cut off. The default is 0. */
  trimThreshold?: number;
  /** Repeats each sprite's border outwards by this many pixels. */
  extrude?: number;
  /** `edge`, the default, stretches the border. `wrap` continues with the opposite side, for tiles that repeat. */
  extrudeMode?: 'edge' | 'wrap';
  /** Aligns and extrudes sprites so that none mixes with another down to this mip level. */
  mipSafe?: number;
  /** Gives transparent pixels the colour of the nearest visible ones. */
  bleed?: boolean;
  /** Multiplies colours by alpha. */
  premultiply?: boolean;
  /** Stores identical sprites once. On by default. */
  deduplicate?: boolean;
  /** Builds the atlas once for each of these pixel densities. The default is `sourceScale` alone. */
  scale?: number[];
  /** The pixel density that the sources are drawn for. The default is 1. */
  sourceScale?: number;
  /** How sprites are resized. The default is `smooth`. */
  filter?: 'smooth' | 'nearest';
  /** Lists numbered frames as animations. On by default. */
  animations?: boolean;
  /** Keeps `.png` and the like in names. On by default for the JSON formats of TexturePacker and Phaser, and `tai`. */
  extensions?: boolean;
}

/** What to pack and where to put it: one entry of a project file. */
export interface AtlasDefinition extends AtlasSettings {
  /** The stem of the files written. The default is `atlas`. */
  name?: string;
  /** Images, folders, globs, and lists (`.txt` or `.lst`) of those. */
  inputs: string[];
  /** Images, folders and globs to pass over. */
  exclude?: string[];
  /** The folder to write to. */
  output: string;
}

export interface AtlasProgress {
  /** The name of the atlas. */
  atlas: string;
  stage: 'reading' | 'packing' | 'encoding';
  done: number;
  total: number;
}

export interface BuildOptions {
  /** Whether to reuse what the last build left in the output folder. On by default. */
  cache?: boolean;
  /** Stops the build before anything is written. */
  signal?: AbortSignal;
  onProgress?(progress: AtlasProgress): void;
}
