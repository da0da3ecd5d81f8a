// bitECS calls observers from the middle of a change, where they would see half an agent, and it crashes if one removes
// the entity. So the crowd makes its changes with the game's observers held back, and tells them afterward.
import { addComponents, type Query, removeComponent, type World } from 'bitecs';
import { type Events, toError } from './events.js';
import { internalsOf } from './world.js';

/** That an entity has entered or left a query. It is void once `unheard` no longer has it. */
export interface Notice {
  entity: number;
  entered: boolean;
  unheard: Map<number, Notice>;
  notify(entity: number): unknown;
}

interface Hold {
  notices: Notice[];
  entriesOnly: boolean;
}

/** By world, since crowds that share a store share the queries on it. */
const holds = new WeakMap<World, Hold | undefined>();
const settled = new WeakSet<Query>();

/** For the crowd's own queries, which must hear at once. */
export const neverHold = (query: Query): void => void settled.add(query);

function intercept(world: World, query: Query): void {
  const unheard = new Map<number, Notice>();
  settled.add(query);
  for (const observable of [query.addObservable, query.removeObservable]) {
    const { notify } = observable;
    const entered = observable === query.addObservable;
    observable.notify = (entity) => {
      const earlier = unheard.get(entity);
      // Who has not heard of an entity's coming does not hear of its going.
      if (earlier && earlier.entered !== entered) unheard.delete(entity);
      if (earlier) return;
      const hold = holds.get(world);
      if (!hold || (hold.entriesOnly && !entered)) return notify(entity);
      const notice = { entity, entered, unheard, notify };
      unheard.set(entity, notice);
      hold.notices.push(notice);
    };
  }
}

export class Observers {
  /** Whether the gather stage is changing the world. Observers may call the crowd then, and their errors are faults. */
  inTick = false;

  constructor(
    private readonly world: World,
    private readonly components: readonly object[],
    private readonly events: Events,
  ) {}

  add(entity: number, ...components: object[]): void {
    this.tell(this.hold(() => addComponents(this.world, entity, components)));
  }

  remove(entity: number, ...components: object[]): void {
    this.tell(this.hold(() => removeComponent(this.world, entity, ...components)));
  }

  /** Makes a change to the crowd's components, and returns what the observers would have heard. */
  hold(change: () => void, entriesOnly = false): Notice[] {
    const { world } = this;
    const { componentMap, notQueries } = internalsOf(world);
    this.interceptNew(notQueries);
    for (const component of this.components) this.interceptNew(componentMap.get(component)?.queries ?? []);
    const [outer, notices] = [holds.get(world), []];
    holds.set(world, { notices, entriesOnly });
    try {
      change();
    } finally {
      holds.set(world, outer);
    }
    return notices;
  }

  /** One observer's error does not keep the others from hearing. The first is thrown at the end. */
  tell(notices: readonly Notice[], afterEach?: () => void): void {
    const errors: unknown[] = [];
    for (const notice of notices) {
      const { entity, unheard } = notice;
      if (unheard.get(entity) !== notice) continue;
      unheard.delete(entity);
      try {
        notice.notify(entity);
      } catch (thrown) {
        if (this.inTick) this.report(entity, thrown);
        else errors.push(thrown);
      }
      afterEach?.();
    }
    if (errors.length > 0) throw errors[0];
  }

  private interceptNew(queries: Iterable<Query>): void {
    for (const query of queries) if (!settled.has(query)) intercept(this.world, query);
  }

  private report(entity: number, cause: unknown): void {
    const message = `A bitECS observer threw on entity ${entity}: ${toError(cause).message}`;
    this.events.add('fault', entity, new Error(message, { cause }));
  }
}
