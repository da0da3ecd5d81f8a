import { describe } from '../../src/check.js';
import type { CrowdEvents } from '../api.js';

type Name = keyof CrowdEvents;
type Listener = (entity: number, ...details: unknown[]) => void;

export type PendingEvent = [name: Name, entity: number, details: unknown[]];

export const EVENT_NAMES: readonly Name[] = [
  'arrived',
  'unreachable',
  'stuck',
  'stranded',
  'waypoint',
  'linkStart',
  'linkEnd',
  'targetLost',
  'fault',
];

export const toError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

const isGiven = (detail: unknown): boolean => detail !== undefined;

/** Holds a tick's events until it is over. */
export class Events {
  private readonly listeners = new Map<Name, readonly Listener[]>(EVENT_NAMES.map((name) => [name, []]));
  private pending: PendingEvent[] = [];
  private delivered = 0;
  private cleared = false;

  on(name: Name, listener: CrowdEvents[Name]): () => void {
    const others = this.listeners.get(name);
    if (!others) throw new TypeError(`There is no event ${describe(name)}; the events are ${EVENT_NAMES.join(', ')}.`);
    if (typeof listener !== 'function') throw new TypeError(`listener is ${describe(listener)}; give a function.`);
    let subscribed = true;
    const call: Listener = (...values) => (subscribed && !this.cleared ? (listener as Listener)(...values) : undefined);
    this.listeners.set(name, [...others, call]);
    return () => {
      subscribed = false;
      this.listeners.set(
        name,
        this.listeners.get(name)!.filter((other) => other !== call),
      );
    };
  }

  /** Allocates only for an event that someone listens to. */
  add<Event extends Name>(name: Event, ...values: Parameters<CrowdEvents[Event]>): void;
  add(name: Name, entity: number, first?: unknown, second?: unknown, third?: unknown): void {
    if (name !== 'fault' && this.listeners.get(name)!.length === 0) return;
    this.pending.push([name, entity, [first, second, third].filter(isGiven)]);
  }

  /** `isCurrent` says whether an entity is still the agent that an event is about: a listener may have replaced it. */
  deliver(isCurrent: (entity: number) => boolean): void {
    while (this.delivered < this.pending.length) {
      const [name, entity, details] = this.pending[this.delivered++];
      const listeners = this.listeners.get(name)!;
      if (name === 'fault' && listeners.length === 0) console.error(details[0]);
      // An event that one listener hears, all hear, even if the first removes the entity.
      if (name === 'fault' || isCurrent(entity))
        for (const listener of listeners) this.call(listener, name, entity, details);
    }
    this.pending.length = this.delivered = 0;
  }

  /** What is still to be heard, when a listener saves the crowd. Faults are about this process, and stay in it. */
  save(): PendingEvent[] {
    return this.pending.slice(this.delivered).filter(([name]) => name !== 'fault');
  }

  restore(events: PendingEvent[]): void {
    this.pending = [...this.pending.slice(this.delivered).filter(([name]) => name === 'fault'), ...events];
    this.delivered = 0;
  }

  clear(): void {
    this.cleared = true;
    this.pending.length = 0;
  }

  private call(listener: Listener, name: Name, entity: number, details: unknown[]): void {
    try {
      listener(entity, ...details);
    } catch (thrown) {
      const error = new Error(`A listener for '${name}' threw on entity ${entity}: ${toError(thrown).message}`, {
        cause: thrown,
      });
      if (name === 'fault') console.error(error);
      else this.add('fault', entity, error);
    }
  }
}
