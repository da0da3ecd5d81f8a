// The crowd's own observers. They have queries that the game cannot share or remove, and so a place in bitECS's order.
import { And, Not, type Query, registerComponent, registerQuery, type World } from 'bitecs';
import { neverHold } from './observers.js';
import { dropQuery, internalsOf } from './world.js';

type Observable = Query['addObservable'];
type Handler = Parameters<Observable['subscribe']>[0];

export interface Handlers {
  added?: (entity: number) => void;
  /** Before the game's observers hear of it. */
  removing?: (entity: number) => void;
  /** After they have. */
  removed?: (entity: number) => void;
}

/** Apart from the class, so that the closure holds nothing else. */
function callThrough(handler: WeakRef<Handler>): Handler {
  return (entity, data) => handler.deref()?.(entity, data);
}

/** For each observable that has been given any, the handlers that run before its subscribers. */
const firstHandlers = new WeakMap<Observable, Set<Handler>>();

function firstHandlersOf(observable: Observable): Set<Handler> {
  const known = firstHandlers.get(observable);
  if (known) return known;
  const handlers = new Set<Handler>();
  const { notify } = observable;
  observable.notify = (entity, ...data) => {
    const answer = {};
    for (const handler of handlers) Object.assign(answer, handler(entity, ...data));
    return Object.assign(answer, notify(entity, ...data));
  };
  firstHandlers.set(observable, handlers);
  return handlers;
}

export class Watcher {
  /** The world holds them only weakly, or it would keep a crowd that the game has dropped, and its workers. */
  private readonly handlers: Handler[] = [];
  private readonly undoings: (() => void)[] = [];

  constructor(private readonly world: World) {}

  /** Watches entities gain and lose the whole set of components. */
  watch(components: object[], { added, removing, removed }: Handlers): void {
    const query = this.register(components);
    neverHold(query);
    if (added) this.subscribe(query.addObservable, added);
    if (removing) this.subscribe(query.removeObservable, removing);
    if (removed) this.subscribe(query.removeObservable, this.lastOfAll(components, query, removed));
  }

  /** `born` hears of an id from within `addEntity`, before the game can write anything for it. */
  watchBirths(born: (entity: number) => void): void {
    const query = this.register([]);
    neverHold(query);
    internalsOf(this.world).notQueries.add(query);
    this.subscribe(query.addObservable, born);
  }

  /** Serves bitECS's `set` or `getComponent` ahead of the game's observers, which so have the last word. */
  serve(component: object, hook: 'setObservable' | 'getObservable', handler: Handler): void {
    const data = internalsOf(this.world).componentMap.get(component) ?? registerComponent(this.world, component);
    const [handlers, weak] = [firstHandlersOf(data[hook]), this.weaken(handler)];
    handlers.add(weak);
    this.undoings.push(() => handlers.delete(weak));
  }

  stop(): void {
    for (const undo of this.undoings.splice(0)) undo();
    this.handlers.length = 0;
  }

  /**
   * bitECS takes an entity out of its queries in the order of a Set, which visits what is appended meanwhile. The
   * function that this returns puts the entity in a query that nothing matches, and that query at the end.
   */
  private lastOfAll(components: object[], first: Query, removed: (entity: number) => void): Handler {
    const { queries, notQueries, componentMap } = internalsOf(this.world);
    const last = this.register([...components, Not(components[0])]);
    const sets = [queries, ...components.map((component) => componentMap.get(component)!.queries)];
    notQueries.delete(last);
    this.subscribe(last.removeObservable, (entity) => {
      last.remove(entity);
      const isBack = first.has(entity) && !first.toRemove.has(entity);
      if (!isBack) removed(entity);
    });
    return (entity) => {
      last.add(entity);
      last.toRemove.remove(entity);
      for (const set of sets) if (set.delete(last)) set.add(last);
    };
  }

  private register(terms: object[]): Query {
    const internals = internalsOf(this.world);
    // The empty term gives it a key that none of the game's queries has.
    const query = registerQuery(this.world, [...terms, And()]);
    this.undoings.push(() => dropQuery(internals, query));
    return query;
  }

  private subscribe(observable: Observable, handler: Handler): void {
    this.undoings.push(observable.subscribe(this.weaken(handler)));
  }

  private weaken(handler: Handler): Handler {
    this.handlers.push(handler);
    return callThrough(new WeakRef(handler));
  }
}
