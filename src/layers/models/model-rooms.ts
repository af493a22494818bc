import type { CullingCamera } from '../../culling/camera.ts';
import type { Portal, PortalOptions } from '../../culling/portal.ts';
import type { AmbientColor, Room, RoomOptions } from '../../culling/room.ts';
import { Emitter } from '../../io/emitter.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Model } from './model.ts';
import type { ModelObject } from './model-object.ts';

/** What one camera saw of a model in its last frame, and the means to decide that by hand. */
export type RoomSight = Pick<
  CullingCamera,
  'room' | 'usePortals' | 'showRoom' | 'forceRoom' | 'visibleRooms' | 'seesRoom' | 'sees'
>;

/** A camera or an object has gone from one of a model's rooms to another. */
export interface ModelRoomChange {
  /** `viewer.camera`, `viewer.localCamera` or one of a model's. */
  camera?: object;
  /** For a camera, the index of the placement in which it did. */
  placement?: number;
  object?: ModelObject;
  from: Room;
  to: Room;
  /** Undefined after a jump, or a change by hand. */
  portal: Portal | undefined;
}

/** The rooms and portals of a model, in its own coordinates. */
export class ModelRooms extends Emitter<{ roomchange: ModelRoomChange }> implements Iterable<Room> {
  readonly #model: Model;
  readonly #sights = new WeakMap<object, CullingCamera[]>();
  readonly #owners = new WeakMap<CullingCamera, { camera: object; placement: number }>();
  /** Cameras pass in the middle of a frame, where a listener could not safely change anything. */
  readonly #unannounced: ModelRoomChange[] = [];

  /** @internal */
  constructor(model: Model, objectAt: (index: number) => ModelObject) {
    super();
    this.#model = model;
    model.on('passage', ({ node, ...passage }) => this.emit('roomchange', { object: objectAt(node), ...passage }));
    model.culler.on('roomchange', ({ camera, from, to, portal }) => {
      if (camera) this.#unannounced.push({ ...this.#owners.get(camera), from, to, portal });
    });
  }

  /** The always-visible room, which holds whatever has no other. Its lights shine in every room. */
  get everywhere(): Room {
    return this.#model.culler.everywhere;
  }

  get portals(): Portal[] {
    return this.#model.culler.portals;
  }

  /** Throws if there is none of that name. */
  get(name: string): Room {
    return this.#model.culler.room(name);
  }

  /** The smallest room that holds a point. */
  at(point: Vec3): Room {
    return this.#model.culler.roomAt(point);
  }

  add(options: RoomOptions): Room {
    return this.#model.culler.addRoom(options);
  }

  addPortal(options: PortalOptions): Portal {
    return this.#model.culler.addPortal(options);
  }

  /** Gives every room this ambient light in place of its own. Undefined gives them all the layer's. */
  setAmbient(color: AmbientColor | undefined): void {
    this.#model.culler.setAmbient(color);
  }

  /** For `viewer.camera`, `viewer.localCamera` or one of a model's. */
  sightOf(camera: object, placement = 0): RoomSight {
    return this.cullerFor(camera, placement);
  }

  /** `everywhere` first. */
  [Symbol.iterator](): Iterator<Room> {
    return this.#model.culler.rooms.values();
  }

  /** @internal */
  cullerFor(camera: object, placement: number): CullingCamera {
    const byPlacement = this.#sights.get(camera) ?? [];
    this.#sights.set(camera, byPlacement);
    if (!byPlacement[placement]) {
      byPlacement[placement] = this.#model.culler.createCamera();
      this.#owners.set(byPlacement[placement], { camera, placement });
    }
    return byPlacement[placement];
  }

  /** @internal */
  announce(): void {
    for (const passage of this.#unannounced.splice(0)) this.emit('roomchange', passage);
  }
}
