// What a crowd remembers in order to share a world with the game. None of it is in a snapshot.
import type { World } from 'bitecs';
import type { CrowdComponents } from '../../components/index.js';
import { EntitySet } from '../../src/entity-set.js';
import type { Events } from './events.js';
import { Members } from './members.js';
import { Observers } from './observers.js';
import { Targets } from './targets.js';

/** The values that `addAgent` was given, by the array that holds each. */
export type Pins = Map<Record<number, number>, number>;

export interface WorldState {
  readonly observers: Observers;
  readonly followers: EntitySet;
  readonly targets: Targets;
  /** The entities that have a `Face`, and what they face. */
  readonly facers: EntitySet;
  readonly facedTargets: Targets;
  readonly members: Members;
  /** Agents whose removal the game's observers are hearing of. They can be read, and ignore orders. */
  readonly leavers: Set<number>;
  /** By id, 1 if its present or last entity has been an agent. */
  readonly formerAgents: Uint8Array;
  /** For the agents whose addition the game's observers are hearing of. */
  readonly pins: Map<number, Pins>;
  /** Agents whose old order the game's observers are hearing the end of, and who have had no other since. */
  readonly betweenOrders: Set<number>;
}

export function createWorldState(world: World, components: CrowdComponents, events: Events): WorldState {
  const { length } = components.Goal.x;
  const [followers, facers] = [new EntitySet(length), new EntitySet(length)];
  return {
    observers: new Observers(world, Object.values(components), events),
    followers,
    targets: new Targets(followers, components.Follow),
    facers,
    facedTargets: new Targets(facers, components.Face),
    members: new Members(components.Formation.group),
    leavers: new Set(),
    formerAgents: new Uint8Array(length),
    pins: new Map(),
    betweenOrders: new Set(),
  };
}
