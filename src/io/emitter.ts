type Listener = (detail: never) => void;

/** Typed events. */
export class Emitter<Events> {
  /** A list is replaced and never changed, so a listener may come or go while an event is being told. */
  readonly #listeners = new Map<keyof Events, readonly Listener[]>();

  /** Returns a function that stops listening. */
  on<Name extends keyof Events>(name: Name, listener: (detail: Events[Name]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? [];
    if (!listeners.includes(listener)) this.#listeners.set(name, [...listeners, listener]);
    return () => void this.#listeners.set(name, this.#listeners.get(name)?.filter((each) => each !== listener) ?? []);
  }

  /** @internal */
  hasListeners(name: keyof Events): boolean {
    return (this.#listeners.get(name)?.length ?? 0) > 0;
  }

  /** @internal Says whether anyone was listening. */
  emit<Name extends keyof Events>(name: Name, detail: Events[Name]): boolean {
    const listeners = this.#listeners.get(name);
    if (!listeners) return false;
    for (let index = 0; index < listeners.length; index++) listeners[index](detail as never);
    return listeners.length > 0;
  }
}
