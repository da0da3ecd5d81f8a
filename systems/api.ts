// The public face of a crowd. Lengths are in world units, times in seconds.
import type { World } from 'bitecs';
import type { NavMesh as RecastNavMesh } from 'recast-navigation';
import type { AgentState, CrowdComponents, VectorStore } from '../components/index.js';
import type { Model } from '../src/avoidance/model.js';
import type { Reasoning } from '../src/avoidance/reasoning.js';
import type { PlaneVector, Point } from '../src/math/point.js';
import type { Geometry, LinkOptions, NavMesh, Shape } from '../src/navmesh/types.js';
import type { LevelQueries, RouteFilter } from './queries/api.js';

/** What the crowd adds to a model's choices. Turn parts off to see what the model does alone. */
export interface HelpOptions {
  /** Keeps bodies from overlapping, whatever the model chooses. @default true */
  contacts?: boolean;
  /**
   * Stepping aside, giving way, taking turns at doors, gathering at a shared goal, and routing round jams.
   * @default true
   */
  unsticking?: boolean;
  /** Smooths the preferred velocity, applies the acceleration limit and slows fast agents for corners. @default true */
  easing?: boolean;
}

export interface CrowdOptions {
  /**
   * The ground: from `buildNavMesh`, `navMeshFromMeshes` or `loadNavMesh`, or one of recast-navigation's, which is
   * copied. Without one, agents walk on an open plane at their own height.
   */
  navMesh?: NavMesh | RecastNavMesh;
  /** How agents avoid each other, unless they name a model of their own. @default calm() */
  model?: Model;
  /** The length of a tick in seconds, from 0.001 to 0.5. @default 1/30 */
  timeStep?: number;
  /**
   * Seconds between an agent's avoidance decisions, up to 1 and rounded to ticks; 0 is every tick. Agents move on every
   * tick, whatever this is. Any value that is given is fixed, so 0.1 costs more than the default.
   * @default 0.1; less for a very quick agent, and up to 0.5 for one that is walking freely
   */
  decisionInterval?: number;
  /**
   * How many threads share a tick, the caller's included. The results are the same for any number. The default counts
   * only the cores that the process may use, as in a container.
   * @default 1 up to a capacity of 2,000 or with one core; otherwise half the cores, from 2 to 8
   */
  threads?: number;
  /** The most agents at one time. It cannot be changed later. @default 2000 */
  capacity?: number;
  /**
   * The length of the component arrays: every agent's entity id must be below it.
   * @default the highest id that the world has used, plus capacity, plus 8192
   */
  entityCapacity?: number;
  /** An integer that seeds the models' noise and the breaking of ties. @default 1 */
  seed?: number;
  /** The game's own `Position` and `Velocity` components, for the crowd to use instead of making new ones. */
  components?: { Position?: VectorStore; Velocity?: VectorStore };
  /**
   * Whether the crowd keeps bodies apart, settles who goes first and smooths motion, on top of the model.
   * @default true
   */
  help?: boolean | HelpOptions;
}

/** An agent's body and manner. Give them to `addAgent`, or change them at any time with `configure`. */
export interface AgentSettings {
  /**
   * The radius of its body. One that is wider than the navmesh was baked for keeps its own distance from walls, and
   * avoids gaps that it cannot pass.
   * @default the navmesh's agentRadius, or 0.25 if that is 0 or there is no navmesh
   */
  radius?: number;
  /**
   * The height of its body. Agents farther apart than this in y are on different floors, and ignore each other.
   * @default 7.2 × radius, at most the navmesh's agentHeight
   */
  height?: number;
  /** The speed at which it likes to walk. @default 1.3, or maxSpeed if that is given and lower */
  speed?: number;
  /**
   * The most speed that it may use, as when it dodges. With 0 it never moves, and others go round it.
   * @default 1.5 × speed
   */
  maxSpeed?: number;
  /**
   * The most that its velocity changes in a second. It also sets how early it brakes and how much it slows for corners.
   * Meeting another body can stop it faster.
   * @default 6 × speed
   */
  acceleration?: number;
  /**
   * The gap that it keeps between its body and others'. It shrinks in a crowd and when the agent is held up.
   * @default 0.8 × radius
   */
  personalSpace?: number;
  /** How near the goal counts as there, measured along the route. @default 0.4 × radius */
  arrivalDistance?: number;
  /** The fastest that `Facing` turns, in radians a second. It does not limit walking. @default 9 */
  turnRate?: number;
  /** How it avoids others: the result of a factory such as `orca()`, or of `defineModel`. @default the crowd's model */
  model?: Model;
  /**
   * Who gives way to whom. Of two that meet, priorities 3 and 1 do 25% and 75% of the avoiding, and the lower backs out
   * of a passage that is too narrow for both.
   * @default 1
   */
  priority?: number;
  /**
   * Seconds between its avoidance decisions, up to 1; 0 is every tick, and -1 is the crowd's. Raise it for those far from
   * the camera: they swerve later and bump more, but still do not overlap. The value is fixed, so one below 0.5 can cost
   * more than the crowd's default. @default -1
   */
  decisionInterval?: number;
  /** Bits that say what this agent is, for other agents' masks. @default 1 */
  layers?: number;
  /** It avoids agents whose `layers` share a bit with this, and walks through the rest. @default all bits */
  mask?: number;
  /** The areas that its routes avoid or may not enter. @default none, so all ground costs the same */
  filter?: RouteFilter;
  /** While it stands, it does not step aside for others. @default false */
  holdGround?: boolean;
  /**
   * Who writes its `Position`. With `'game'` you do, and `Velocity` too if you know it; others avoid the agent, and
   * neither orders nor pushes move it. With `'physics'` the crowd writes `Velocity`, and your physics engine writes
   * `Position`.
   * @default 'crowd'
   */
  movedBy?: 'crowd' | 'game' | 'physics';
}

/** A new agent: where it starts, and any of its settings. */
export interface AgentOptions extends AgentSettings {
  /**
   * Where its feet are. It is put on the nearest point of the navmesh, which must be within 8 radii or its height. One
   * that the game moves may be anywhere.
   */
  position: Point;
  /** Where it walks to. Without one, the agent stands. */
  goal?: Point | null;
  /** The velocity that it starts with. */
  velocity?: PlaneVector;
  /** The direction that it faces at first. @default along its velocity, or toward its goal */
  facing?: PlaneVector;
  /** An existing entity to make an agent of. @default a new entity */
  entity?: number;
}

/** The options of `crowd.moveGroup`. */
export interface GroupOptions {
  /**
   * The group's shape. `'keep'` is the one that they stand in now, and `'friends'` is for up to four. Offsets, one for
   * each member, are along the world's axes; with `facing`, their z axis is turned to that.
   * @default 'keep'
   */
  formation?: 'keep' | 'line' | 'column' | 'box' | 'wedge' | 'friends' | readonly PlaneVector[];
  /**
   * The distance between centres, at least 2.2 × the largest radius. It multiplies offsets, and `'keep'` ignores it.
   * @default 4 × the largest radius; 3 × for friends
   */
  spacing?: number;
  /**
   * The direction of the formation's front at the goal, and of its members. `'keep'`, `'friends'` and offsets turn
   * their members only if it is given.
   * @default the way that it arrives
   */
  facing?: PlaneVector;
}

/** What `crowd.on` can listen for. Listeners run after the tick and may change anything. */
export interface CrowdEvents {
  /**
   * The agent has reached its goal, or joined those who stand round it. Once for each goal; with waypoints, at the
   * last. A follower reports none.
   */
  arrived: (entity: number) => void;
  /**
   * Its goal has no route, or is too far off the navmesh. Once for each goal. The agent walks to the nearest point that
   * it can reach.
   */
  unreachable: (entity: number) => void;
  /** Neither the agent nor its queue has got anywhere for 20 s, or longer for a slow agent. It goes on trying. */
  stuck: (entity: number) => void;
  /**
   * An obstacle covers the agent and it has no way out (`'shutIn'`), or `setNavMesh` has taken its ground away
   * (`'noGround'`). It keeps its order, and stays where it is until that changes or the game moves it.
   */
  stranded: (entity: number, cause: 'shutIn' | 'noGround') => void;
  /** The agent has reached the waypoint with this index. */
  waypoint: (entity: number, index: number) => void;
  /** The agent starts to cross a link, from `start` to `end`. */
  linkStart: (entity: number, link: number, start: Point, end: Point) => void;
  /** The agent has left the link. */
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

/** The crowd's counters, as they were when `crowd.stats` was read. */
export interface CrowdStats {
  /** How many agents there are. */
  readonly agents: number;
  /** How many ticks have run. */
  readonly ticks: number;
  /** The threads at work, the caller's included. */
  readonly threads: number;
  /** Why there are fewer threads than were asked for, if there are. */
  readonly threadNote: string | undefined;
  /** Agents in the queue for routes, who walk on meanwhile if they can. Few who only want a shorter one are in it. */
  readonly pendingRoutes: number;
  /** The size of the WebAssembly memory and the component arrays. */
  readonly memoryBytes: number;
  /** Goes up whenever an obstacle, an area, a link or `setNavMesh` changes the navmesh. */
  readonly navMeshRevision: number;
}

/** What an agent would decide now, and why. */
export interface Inspection {
  /** The agent's model. */
  model: Model;
  /** The velocity that the model is asked for. */
  preferred: PlaneVector;
  /** The velocity that the model answers with. */
  chosen: PlaneVector;
  /** The entities that the model is told of. */
  neighbours: number[];
  /** The edges of the navmesh that the model is told of, in world space. */
  walls: { start: Point; end: Point }[];
  /** What the model weighed. */
  reasoning: Reasoning;
}

/** Agents on one level, and all that can be done with them. A call with a bad argument throws, and changes nothing. */
export interface Crowd extends LevelQueries {
  /** The bitECS world that it was created in. */
  readonly world: World;
  /** The agents' data, in arrays that are indexed by entity: `Position.x[entity]`. */
  readonly components: CrowdComponents;
  /** The stages of a tick, for a game that runs systems of its own between them. */
  readonly systems: CrowdSystems;
  /** The level as it was baked, without obstacles, areas and links; undefined on an open plane. */
  readonly navMesh: NavMesh | undefined;
  /** The length of a tick in seconds. */
  readonly timeStep: number;
  /** The most agents at one time. */
  readonly capacity: number;
  /** The agents' entities, in no order. The array is live: copy it to remove entities in a loop. */
  readonly agents: readonly number[];
  /** How far `update` has come toward the next tick, from 0 to 1. It is 1 after `step`. */
  readonly alpha: number;
  /** Counters, such as the number of ticks and of threads. */
  readonly stats: CrowdStats;
  /** Whether `dispose` has been called. */
  readonly disposed: boolean;

  /** Runs one tick. */
  step(): void;
  /**
   * Adds a frame's time, runs the ticks that are then due, at most a quarter of a second's worth, and returns how many.
   */
  update(seconds: number): number;
  /** Listens for an event. Returns a function that stops listening. */
  on<Name extends keyof CrowdEvents>(event: Name, listener: CrowdEvents[Name]): () => void;
  /** Ends the workers, frees the memory and takes the crowd's components out of the world. The entities stay. */
  dispose(): void;

  /** Adds an agent and returns its entity. bitECS's `removeEntity` removes it. */
  addAgent(options: AgentOptions): number;
  /** Whether the entity is an agent of this crowd. */
  hasAgent(entity: number): boolean;
  /**
   * Changes the settings that are given, and no others, except that a `speed` above the agent's `maxSpeed` raises that
   * to 1.5 × speed.
   */
  configure(entity: number, settings: AgentSettings): void;

  /**
   * Orders the agent to walk to a point. It is cheap enough for every agent on every frame, and repeating a goal
   * changes nothing.
   */
  setGoal(entity: number, goal: Point): void;
  /** Orders the agent to pass each point without stopping, and to stop at the last. With `loop`, it starts again. */
  setWaypoints(entity: number, points: readonly Point[], options?: { loop?: boolean }): void;
  /**
   * Orders the agent to keep near any entity that has a `Position`. `distance` is between centres, by default 4 ×
   * radius plus the target's radius. With `surround`, the agent cuts the target off and takes a place in the ring at
   * that distance, or waits in a further ring for one.
   */
  follow(entity: number, target: number, options?: { distance?: number; surround?: boolean }): void;
  /** Orders agents to walk together to slots that are centred on the goal. Each reports `arrived` at its own. */
  moveGroup(entities: Iterable<number>, goal: Point, options?: GroupOptions): void;
  /**
   * Orders the agent to walk at this velocity, up to its `maxSpeed`. It avoids others and slides along walls, but takes
   * no detour.
   */
  steer(entity: number, velocity: PlaneVector): void;
  /** Ends the agent's order, so that it stands where it is. */
  stop(entity: number): void;

  /** Turns the agent toward a point or an entity, whatever its orders; `null` is the way that it walks. */
  face(entity: number, target: Point | number | null): void;
  /** Holds the agent still until `resume`. It keeps its order, and does not step aside. */
  pause(entity: number): void;
  /** Lets a paused agent go on. */
  resume(entity: number): void;
  /**
   * Puts the agent on the nearest point of the navmesh, as `addAgent` does. It keeps its order, but does not walk back
   * to a goal at which it had arrived, unless it is given that goal again.
   */
  teleport(entity: number, position: Point): void;

  /** What the agent is doing. */
  stateOf(entity: number): AgentState;
  /** All the corners ahead of the agent, ending where it will stop. */
  routeOf(entity: number): Point[];
  /** How far the agent has left to go along its route. It is an estimate while the route is being searched for. */
  remainingDistance(entity: number): number;
  /** The preferred velocity and the model's choice at the agent's last decision. */
  velocitiesOf(entity: number): { preferred: PlaneVector; chosen: PlaneVector };
  /** The agents whose feet are within `distance`, nearest first. */
  agentsNear(point: Point, distance: number): number[];
  /** The nearest point on the navmesh as it is now, or undefined if `distance` is given and none is that near. */
  nearestPoint(point: Point, distance?: number): Point | undefined;
  /** What the agent perceives and would decide now. It changes nothing. */
  inspect(entity: number): Inspection;
  /** The walkable surface as it is now, for drawing. */
  navMeshGeometry(): Geometry & { positions: Float32Array; indices: Uint32Array };

  /**
   * Swaps the level, between ticks, for one with the same `agentRadius` and `agentHeight`. Agents keep their places and
   * orders, and obstacles, areas and links stay.
   */
  setNavMesh(navMesh: NavMesh | RecastNavMesh): void;
  /** Cuts the shape, widened by the navmesh's radius, out of the navmesh, so that routes go round it. Returns an id. */
  addObstacle(shape: Shape): number;
  /**
   * Gives an obstacle a new centre, and a box a new angle. One that is moved again and again is dodged, and pushes
   * those whom it reaches. It is cut out again when it stops.
   */
  moveObstacle(obstacle: number, position: Point, angle?: number): void;
  /** Gives back the ground under an obstacle. */
  removeObstacle(obstacle: number): void;
  /**
   * Marks the navmesh inside the shape with a number from 0 to 63, to which a filter can give a cost. Returns an id.
   */
  addArea(shape: Shape, area: number): number;
  /** Takes away a mark that `addArea` made. */
  removeArea(id: number): void;
  /** Joins two points by a way that is not a walk, such as a ladder or a jump. Returns an id. */
  addLink(link: LinkOptions): number;
  /** Takes away a link, so that routes no longer use it. */
  removeLink(link: number): void;
  /** Ends an agent's crossing of a manual link, and puts it at the far end. */
  finishLink(entity: number): void;

  /** A 32-bit digest of the state that the last tick left, to compare between machines. */
  checksum(): number;
  /** Returns a snapshot: all of the crowd's state but the navmesh and the listeners. */
  save(): Uint8Array;
  /**
   * Continues from a snapshot, with the same entity ids. `models` are the ones written in TypeScript (custom ones,
   * `rvo`, `socialForce` and `powerLaw`) that this crowd has not yet been given. If it throws, nothing has changed.
   */
  restore(bytes: Uint8Array, options?: { models?: readonly Model[] }): void;
}
