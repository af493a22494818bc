import type { Position, Sector } from '../../geo/sector.ts';
import { Emitter } from '../../io/emitter.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { Viewpoint } from '../../math/viewpoint.ts';
import { type FlightPath, planFlight } from './flight.ts';
import { constrain, focalLengthOf, focusSpacing, type Stage, type View, viewOfSector, viewpointOf } from './pose.ts';

/** What to look at: part of a view, or a sector to fit, seen from a direction. */
export type Destination = Partial<View> | (Sector & Partial<Pick<View, 'heading' | 'tilt'>>);

export interface FlightOptions {
  /** In milliseconds. By default it suits the distance. */
  duration?: number;
}

/** @internal */
export interface CameraHost {
  stage(fieldOfView: number): Stage;
  /** About the middle of the user's heights in a sector; NaN where there are none. */
  heightOf(sector: Sector): number;
}

const SIDES = ['west', 'south', 'east', 'north'] as const;

/** Orbits a place on the ground, and never enters the ground. */
export class Camera extends Emitter<{ change: undefined }> implements Readonly<View> {
  /** @internal Whether anyone has moved it yet. */
  hasMoved = false;
  readonly #host: CameraHost;
  #view: View = { lat: 0, lon: 0, height: 0, range: 2e7, heading: 0, tilt: 0 };
  /** Whether the height follows the ground as that loads. */
  #isOnGround = true;
  #fieldOfView = 45;
  #flight:
    | { path: FlightPath; to: Partial<View>; start: number; duration: number; finish(arrived: boolean): void }
    | undefined;

  /** @internal */
  constructor(host: CameraHost) {
    super();
    this.#host = host;
  }

  get lat(): number {
    return this.view.lat;
  }

  get lon(): number {
    return this.view.lon;
  }

  get height(): number {
    return this.view.height;
  }

  get range(): number {
    return this.view.range;
  }

  get heading(): number {
    return this.view.heading;
  }

  get tilt(): number {
    return this.view.tilt;
  }

  /** A copy of all six, which `set` takes back. */
  get view(): View {
    return this.#settled(this.#view, this.#isOnGround);
  }

  /** From the top of the picture to its bottom, in degrees. */
  get fieldOfView(): number {
    return this.#fieldOfView;
  }

  set fieldOfView(degrees: number) {
    if (!(degrees >= 1 && degrees <= 120))
      throw new TerrellaError('invalid-argument', `The field of view runs from 1 to 120 degrees, not ${degrees}.`);
    this.#fieldOfView = degrees;
    this.emit('change', undefined);
  }

  /** The camera in the globe's Cartesian space. */
  get viewpoint(): Viewpoint {
    return viewpointOf(this.view, this.stage);
  }

  /** Of the eye. Its height is as drawn, so it includes exaggeration. */
  get position(): Required<Position> {
    return this.stage.globe.toPosition(this.viewpoint.eye);
  }

  /** @internal */
  get stage(): Stage {
    return this.#host.stage(this.#fieldOfView);
  }

  /** @internal Whether the height follows the ground. */
  get isOnGround(): boolean {
    return this.#isOnGround;
  }

  /** @internal */
  get isFlying(): boolean {
    return this.#flight !== undefined;
  }

  /** Jumps. What is left out stays as it is, except that a new place without a `height` is on the ground. */
  set(destination: Destination): void {
    const to = this.#resolve(destination);
    this.stop();
    this.#apply(to);
  }

  /** Like `set`, but in motion. Resolves to true on arrival, and to false if something else moves the camera first. */
  async flyTo(destination: Destination, { duration }: FlightOptions = {}): Promise<boolean> {
    const to = this.#resolve(destination);
    this.stop();
    if (duration === 0 || globalThis.matchMedia?.('(prefers-reduced-motion: reduce)').matches) {
      this.#apply(to);
      return true;
    }
    const path = planFlight(this.view, this.#settled(merged(this.#view, to), to.height === undefined), this.stage);
    return new Promise((finish) => {
      this.#flight = { path, to, finish, start: performance.now(), duration: duration ?? path.duration };
      this.hasMoved = true;
      this.emit('change', undefined);
    });
  }

  /** Ends a flight where it is. */
  stop(): void {
    this.#flight?.finish(false);
    this.#flight = undefined;
  }

  /** @internal Moves a flight on to the present. */
  advance(): void {
    const flight = this.#flight;
    if (!flight) return;
    const time = (performance.now() - flight.start) / flight.duration;
    if (time < 1) {
      // The ground ahead loads on the way, so the flight aims at what is known of it by now.
      const [view, planned] = [flight.path.at(time), flight.path.at(1)];
      const correction = flight.to.height === undefined ? this.#settled(planned, true).height - planned.height : 0;
      this.#apply({ ...view, height: view.height + correction * time });
      return;
    }
    this.#flight = undefined;
    this.#apply({ ...merged(flight.path.at(1), flight.to), height: flight.to.height });
    flight.finish(true);
  }

  #apply(to: Partial<View>): void {
    if (to.height !== undefined) this.#isOnGround = false;
    else if (to.lat !== undefined || to.lon !== undefined) this.#isOnGround = true;
    this.#view = constrain(merged(this.#view, to), this.stage);
    this.hasMoved = true;
    this.emit('change', undefined);
  }

  /** The view is constrained when it is read too, so that a trip through a narrower map does not lose the place. */
  #settled(view: View, isOnGround: boolean): View {
    const { stage } = this;
    const allowed = constrain(view, stage);
    // No finer than the view itself loads, so that the height never depends on where the camera has been.
    if (isOnGround) allowed.height = stage.groundAt(allowed, focusSpacing(allowed.range, focalLengthOf(stage)));
    return allowed;
  }

  #resolve(destination: Destination): Partial<View> {
    const given: Partial<View & Sector> = destination;
    const view = {
      lat: checked('lat', given.lat),
      lon: checked('lon', given.lon),
      height: checked('height', given.height),
      range: checked('range', given.range),
      heading: checked('heading', given.heading),
      tilt: checked('tilt', given.tilt),
    };
    if ((given.west ?? given.south ?? given.east ?? given.north) === undefined) return view;
    const [west, south, east, north] = SIDES.map((side) => checked(side, given[side]));
    if (west === undefined || south === undefined || east === undefined || north === undefined || south > north) {
      throw new TerrellaError(
        'invalid-argument',
        'A sector needs west, south, east and north, with south below north.',
      );
    }
    const sector = { west, south, east, north };
    const own = this.#host.heightOf(sector);
    const { height, ...framing } = viewOfSector(
      sector,
      own || 0,
      { heading: view.heading ?? 0, tilt: view.tilt ?? 0 },
      this.stage,
    );
    // The built-in Earth may have yet to load, so there the camera is left to follow the ground.
    return Number.isNaN(own) ? framing : { ...framing, height };
  }
}

function checked(field: keyof View | keyof Sector, value: number | undefined): number | undefined {
  if (value === undefined) return undefined;
  if (Number.isFinite(value) && (field !== 'lat' || Math.abs(value) <= 90) && (field !== 'range' || value > 0))
    return value;
  throw new TerrellaError('invalid-argument', `The camera's ${field} cannot be ${value}.`);
}

function merged(view: View, changes: Partial<View>): View {
  return {
    lat: changes.lat ?? view.lat,
    lon: changes.lon ?? view.lon,
    height: changes.height ?? view.height,
    range: changes.range ?? view.range,
    heading: changes.heading ?? view.heading,
    tilt: changes.tilt ?? view.tilt,
  };
}
