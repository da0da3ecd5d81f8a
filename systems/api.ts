// The public face of a crowd. Lengths are in world units, times in seconds.
import type { World } from 'bitecs';
import type { NavMesh as RecastNavMesh } from 'recast-navigation';
import type { AgentState, CrowdComponents, VectorStore } from '../components/index.js';
import type { Model } from '../src/avoidance/model.js';
import type { Reasoning } from '../src/avoidance/reasoning.js';
import type { PlaneVector, Point } from '../src/math/point.js';
import type { Geometry, LinkOptions, NavMesh, Shape } from '../src/navmesh/types.js';
import type { LevelQueries, RouteFilter } from './queries/api.js';

/** What the crowd does for every model. Turn it off to run a model as it was published. */
export interface HelpOptions {
  /** Keeps bodies from overlapping. @default true */
  contacts?: boolean;
  /** Stepping aside, giving way, gathering at a shared goal, and routing round jams. @default true */
  unsticking?: boolean;
  /** Smooths the preferred velocity and applies the acceleration limit. @default true */
  easing?: boolean;
}

export interface CrowdOptions {
  /** Ours or recast-navigation's, which is copied. Without one, agents walk on an open plane at their own height. */
  navMesh?: NavMesh | RecastNavMesh;
  /** For agents that name none. @default calm() */
  model?: Model;
  /** @default 1/30 */
  timeStep?: number;
  /**
   * Seconds between an agent's avoidance decisions, rounded to ticks; 0 is every tick.
   * @default 0.1, and 0.3 for an agent that is walking freely
   */
  decisionInterval?: number;
  /** The total, the caller's included. @default 1 up to a capacity of 2,000; above, half the cores, from 2 to 8 */
  threads?: number;
  /** The most agents at one time. @default 2000 */
  capacity?: number;
  /** The length of the component arrays: every agent's entity id must be below it. @default capacity + 8192 more than the world has */
  entityCapacity?: number;
  /** @default 1 */
  seed?: number;
  /** The game's own stores, to use instead of new ones. */
  components?: { Position?: VectorStore; Velocity?: VectorStore };
  /** @default true */
  help?: boolean | HelpOptions;
}

/** All of these can change at any time. */
export interface AgentSettings {
  /** @default the navmesh's agentRadius, or 0.25 */
  radius?: number;
  /** Agents further apart than this in y are on different floors. @default 7.2 × radius, at most the navmesh's agentHeight */
  height?: number;
  /** The preferred speed. @default 1.3 */
  speed?: number;
  /** @default 1.5 × speed */
  maxSpeed?: number;
  /** @default 6 × speed a second */
  acceleration?: number;
  /** The gap kept between bodies while there is room. @default 0.8 × radius */
  personalSpace?: number;
  /** How near the goal counts as there. @default 0.4 × radius */
  arrivalDistance?: number;
  /** The fastest that `Facing` turns, in radians a second. It does not limit walking. @default 9 */
  turnRate?: number;
  model?: Model;
  /** Of two that meet, priorities 3 and 1 do 25% and 75% of the avoiding, and the lower gives way. @default 1 */
  priority?: number;
  /**
   * Seconds between its avoidance decisions, up to 1; 0 is every tick, and -1 is the crowd's. Raise it for those far from
   * the camera: they swerve later and bump more, but still do not overlap. @default -1
   */
  decisionInterval?: number;
  /** Bits that say what this agent is. @default 1 */
  layers?: number;
  /** The layers that it avoids. @default all */
  mask?: number;
  filter?: RouteFilter;
  /** Does not step aside while it stands. @default false */
  holdGround?: boolean;
  /** `game` is the Kinematic component and `physics` PhysicsDriven. @default 'crowd' */
  movedBy?: 'crowd' | 'game' | 'physics';
}

export interface AgentOptions extends AgentSettings {
  position: Point;
  /** Without one, the agent stands. */
  goal?: Point | null;
  /** The velocity that it starts with. */
  velocity?: PlaneVector;
  /** The direction that it starts with. @default along its velocity, or toward its goal */
  facing?: PlaneVector;
  /** An existing entity to make an agent of. */
  entity?: number;
}

export interface GroupOptions {
  /**
   * `'keep'` is the shape that they stand in now, and `'friends'` is for up to four. Offsets, one for each member, are
   * along the world's axes; with `facing`, their z axis is turned to that. @default 'keep'
   */
  formation?: 'keep' | 'line' | 'column' | 'box' | 'wedge' | 'friends' | readonly PlaneVector[];
  /** Between centres. It multiplies offsets, and `'keep'` ignores it. @default 4 × the largest radius; 3 × for friends */
  spacing?: number;
  /** The direction of the formation's front at the goal, and of its members. @default the way that it arrives */
  facing?: PlaneVector;
}

/** Listeners run after the tick and may change anything. */
export interface CrowdEvents {
  /** Once for each goal; with waypoints, at the last. */
  arrived: (entity: number) => void;
  /** Once for each goal with no route. The agent walks to the nearest point that it can reach. */
  unreachable: (entity: number) => void;
  /** No progress for a long time, whatever the agent tried. It goes on trying. */
  stuck: (entity: number) => void;
  /**
   * An obstacle covers the agent and it has no way out, or `setNavMesh` has taken its ground away. It keeps its order,
   * and stays where it is until that changes or the game moves it.
   */
  stranded: (entity: number, cause: 'shutIn' | 'noGround') => void;
  waypoint: (entity: number, index: number) => void;
  /** The agent starts to cross a link, from `start` to `end`. */
  linkStart: (entity: number, link: number, start: Point, end: Point) => void;
  linkEnd: (entity: number, link: number) => void;
  /** The entity that it followed or faced is gone, and it no longer does. A follower stops. */
  targetLost: (entity: number, target: number) => void;
  /** Something went wrong and the crowd carried on. `entity` is 0 if it concerns none. Unheard, it goes to the console. */
  fault: (entity: number, error: Error) => void;
}

/** The stages of a tick, in order, as bitECS systems. `crowd.step()` calls all seven. */
export type CrowdSystems = Readonly<
  Record<'gather' | 'plan' | 'follow' | 'perceive' | 'avoid' | 'move' | 'scatter', <W extends World>(world: W) => W>
>;

export interface CrowdStats {
  readonly agents: number;
  readonly ticks: number;
  /** The threads at work, the caller's included. */
  readonly threads: number;
  /** Why there are fewer threads than were asked for, if there are. */
  readonly threadNote: string | undefined;
  /** Agents that are waiting for a route. They walk meanwhile. */
  readonly pendingRoutes: number;
  /** The size of the WebAssembly memory and the component arrays. */
  readonly memoryBytes: number;
  /** Goes up whenever an obstacle, an area, a link or `setNavMesh` changes the navmesh. */
  readonly navMeshRevision: number;
}

/** What an agent would decide now, and why. */
export interface Inspection {
  model: Model;
  preferred: PlaneVector;
  chosen: PlaneVector;
  neighbours: number[];
  walls: { start: Point; end: Point }[];
  reasoning: Reasoning;
}

export interface Crowd extends LevelQueries {
  readonly world: World;
  readonly components: CrowdComponents;
  readonly systems: CrowdSystems;
  readonly navMesh: NavMesh | undefined;
  readonly timeStep: number;
  readonly capacity: number;
  /** The agents' entities, in no order. The array is live: copy it to remove entities in a loop. */
  readonly agents: readonly number[];
  /** How far `update` has come toward the next tick, from 0 to 1. It is 1 after `step`. */
  readonly alpha: number;
  readonly stats: CrowdStats;
  readonly disposed: boolean;

  /** Runs one tick. */
  step(): void;
  /** Runs the ticks that are due, at most a quarter of a second's worth, and returns how many. */
  update(seconds: number): number;
  /** Returns a function that unsubscribes. */
  on<Name extends keyof CrowdEvents>(event: Name, listener: CrowdEvents[Name]): () => void;
  dispose(): void;

  /** Returns the entity. bitECS's `removeEntity` removes it. */
  addAgent(options: AgentOptions): number;
  hasAgent(entity: number): boolean;
  /** Changes the settings that are given. A new `speed` without a `maxSpeed` raises the top speed if it must. */
  configure(entity: number, settings: AgentSettings): void;

  // Each of these six replaces the order before it.
  setGoal(entity: number, goal: Point): void;
  setWaypoints(entity: number, points: readonly Point[], options?: { loop?: boolean }): void;
  /**
   * `distance` is between centres, by default 4 × radius plus the target's radius. With `surround`, the agent cuts the
   * target off and takes a place in the ring at that distance, or waits in a further ring for one.
   */
  follow(entity: number, target: number, options?: { distance?: number; surround?: boolean }): void;
  /** Sends agents together to slots that are centred on the goal. Each reports `arrived` at its own. */
  moveGroup(entities: Iterable<number>, goal: Point, options?: GroupOptions): void;
  steer(entity: number, velocity: PlaneVector): void;
  stop(entity: number): void;

  /** Turns the agent toward a point or an entity, whatever its orders; `null` is the way that it walks. */
  face(entity: number, target: Point | number | null): void;
  pause(entity: number): void;
  resume(entity: number): void;
  /** The agent keeps its order. */
  teleport(entity: number, position: Point): void;

  stateOf(entity: number): AgentState;
  /** The corners ahead, ending where the agent will stop. */
  routeOf(entity: number): Point[];
  remainingDistance(entity: number): number;
  /** The preferred velocity and the model's choice at the agent's last decision. */
  velocitiesOf(entity: number): { preferred: PlaneVector; chosen: PlaneVector };
  /** The agents whose feet are within `distance`, nearest first. */
  agentsNear(point: Point, distance: number): number[];
  /** The nearest point on the navmesh as it is now, or undefined if none is within `distance`. */
  nearestPoint(point: Point, distance?: number): Point | undefined;
  /** Changes nothing. */
  inspect(entity: number): Inspection;
  /** The walkable surface as it is now, for drawing. */
  navMeshGeometry(): Geometry & { positions: Float32Array; indices: Uint32Array };

  /**
   * Swaps the level, between ticks, for one with the same `agentRadius` and `agentHeight`. Agents keep their places and
   * orders, and obstacles, areas and links stay.
   */
  setNavMesh(navMesh: NavMesh | RecastNavMesh): void;
  /** Cuts the shape, widened by the navmesh's radius, out of the navmesh. Returns an id. */
  addObstacle(shape: Shape): number;
  /** One that is moved again and again is dodged, and pushes those whom it reaches. It is cut out again when it stops. */
  moveObstacle(obstacle: number, position: Point, angle?: number): void;
  removeObstacle(obstacle: number): void;
  /** Gives the navmesh inside the shape an area, 0 to 63, for filters to price. Returns an id. */
  addArea(shape: Shape, area: number): number;
  removeArea(id: number): void;
  /** Returns an id. */
  addLink(link: LinkOptions): number;
  removeLink(link: number): void;
  /** Ends an agent's crossing of a manual link, and puts it at the far end. */
  finishLink(entity: number): void;

  /** A 32-bit digest of the state that the last tick left, to compare between machines. */
  checksum(): number;
  /** All of the crowd's state but the navmesh and the listeners. */
  save(): Uint8Array;
  /**
   * Continues from saved bytes, with the same entity ids. `models` are the ones written in TypeScript (custom ones,
   * `rvo`, `socialForce` and `powerLaw`) that this crowd has not yet been given. If it throws, nothing has changed.
   */
  restore(bytes: Uint8Array, options?: { models?: readonly Model[] }): void;
}
