import type { Ellipsoid } from '../geo/ellipsoid.ts';
import type { ProjectionDefinition } from '../geo/projections/projection.ts';
import type { TimeRange } from '../geo/time.ts';
import type { TerrellaError } from '../io/errors.ts';
import type { Pointed } from './pointing.ts';
import type { Stats } from './renderer.ts';

/** Where the light comes from, in degrees. */
export interface Sun {
  /** Clockwise from north. */
  azimuth: number;
  /** Above the horizon, from 5 to 90. */
  altitude: number;
}

/** What a viewer shows: the globe or a map of it, or a plain scene in metres with Y up. */
export type World = 'globe' | 'local';

/** What the controls do to a `SceneCamera`. */
export type NavigationMode = 'orbit' | 'walk';

/** Each is also a property of the viewer, except the last five. */
export interface ViewerOptions {
  world?: World;
  navigation?: NavigationMode;
  earth?: boolean;
  projection?: string | ProjectionDefinition;
  wrap?: boolean;
  exaggeration?: number;
  shading?: boolean;
  heightColors?: boolean;
  sun?: Sun;
  time?: TimeRange;
  detail?: number;
  memoryBudget?: number;
  culling?: boolean;
  /** The shape of the round globe. WGS 84 by default. */
  ellipsoid?: Ellipsoid;
  /** False leaves it to you to show `credits`. Otherwise those that sources ask for are shown in a corner. */
  showCredits?: boolean;
  /** False leaves out mouse, touch and keyboard. */
  controls?: boolean;
  /** False keeps a click on a feature from opening its balloon. */
  balloons?: boolean;
  antialias?: boolean;
}

export interface ViewerEvents {
  /** A frame has been drawn. */
  frame: Stats;
  /** The number of files and tiles that the view waits for has changed. */
  progress: number;
  /** The pointer has passed onto another feature, or onto none. */
  hover: Pointed;
  /** A click or a tap that was no drag. */
  click: Pointed;
  /** Something was assumed or could not be shown, and the rest still is. */
  warning: string;
  /** A failure that no promise carries. With no listener, it goes to the console. */
  error: TerrellaError;
}
