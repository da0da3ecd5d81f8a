import { SIMULATION_ADDRESS } from '../constants';
import { Floats, Ints } from '../core/arrays';

/**
 * What all threads know of the crowd: its settings, its counters and where its arrays lie, but for those of
 * core/addresses.ts.
 * @shared
 */
@unmanaged
export class Simulation {
  timeStep: f32;
  /** Ticks between an agent's decisions. */
  decisionTicks: i32;
  /** The same for one who is walking freely. */
  carefreeTicks: i32;
  seed: u32;
  help: i32;

  tick: i32;
  agentCount: i32;
  /** Numbers agents as they join, to stagger and seed them whatever their entity ids. */
  nextSerial: u32;
  /** The number of the last group that was formed. */
  lastGroup: u32;
  queueLength: i32;
  /** The work that has gone into landmarks, and the digest of the links that they are for; see search/surveying.ts. */
  surveyWork: i32;
  surveyedLinks: i32;
  /** The work that may go into shortening routes. A long search leaves a debt. */
  savedWork: i32;
  /** The level is large, and its ways are far from straight. */
  isWinding: i32;
  /** How many this tick's gather stage has put in the queue for routes. */
  newlyQueued: i32;
  /** Whether every route has been held against a change to the navmesh since the last plan stage. */
  hasCheckedRoutes: i32;

  /** Entity ids in use are below this multiple of four. */
  entityLimit: i32;
  columnBytes: i32;
  /** The components as the game left them, and as the crowd last saw them. See exchange/columns.ts. */
  given: usize;
  known: usize;
  results: usize;
  columnRules: usize;
  /** By entity: its agent's index plus one, whether it waits for a route, and the tick at which to wake it. */
  recordOf: Ints;
  queued: Ints;
  wakeTick: Ints;
  /** By entity: what it reports at the end of this tick, and where its route lies in the store. */
  signals: Ints;
  routeAt: Ints;
  /** By entity: see exchange/reports.ts. */
  statuses: Ints;
  remainders: Floats;
  /** For each sixteen entities, whether the game has changed any of them, and the same for the crowd; see exchange/news.ts. */
  changedLines: Ints;
  reportedLines: Ints;
  allHaveNews: i32;
  /** See exchange/inbox.ts. */
  inbox: Ints;

  capacity: i32;
  /** Entities that wait for a route, oldest first. */
  queue: Ints;
  /** For each of them, its turn in this tick's planning. */
  planTurns: Ints;
  events: Ints;
  jams: Floats;
  /** See traffic/tallies.ts. The limit is a power of two. */
  tallies: usize;
  tallyBuckets: Ints;
  tallyCount: i32;
  tallyLimit: i32;
  /** By agent: the tallies of its passage's two mouths. */
  talliesOf: Ints;

  // The grid, rebuilt on every tick.
  gridColumns: i32;
  gridRows: i32;
  columnsPerUnit: f32;
  rowsPerUnit: f32;
  /** The mean radius over 0.25. */
  crowdScale: f32;
  smallestRadius: f32;
  largestRadius: f32;
  shortestBeat: f32;
  topSpeed: f32;

  // The navmesh. With no polygons, the world is an open plane.
  /** The numbers in use are below these counts, with unused ones among them; see navmesh/records.ts. */
  polygonCount: i32;
  bakedCount: i32;
  edgeCount: i32;
  /**
   * These change with any edit, with the baked mesh, and with the links or the polygons at their ends. Queries and
   * restores move them too, so they may outdate what is cached but never decide a result.
   */
  meshRevision: i32;
  bakeRevision: i32;
  linkRevision: i32;
  /** Where each baked polygon's uncut edges start, and then where the last one's end. Beyond them lie baked polygons. */
  bakedEdges: Ints;
  /** How far a cut may be from where it should be. */
  cutTolerance: f32;
  polygons: usize;
  edges: usize;
  triangles: usize;
  /** By edge, for the edges that are links: the area, LINK_IS_MANUAL, and its flags in the upper half. */
  linkAreas: Ints;
  /** By edge: see navmesh/gaps.ts. */
  gaps: Ints;
  bucketStarts: Ints;
  bucketItems: Ints;
  bucketCount: i32;
  bucketSize: f32;
  meshRadius: f32;
  originX: f32;
  originY: f32;
  originZ: f32;

  // The memory of search/, which src/wasm/search-memory.ts lays out.
  labels: usize;
  windows: usize;
  path: usize;
  walked: Ints;
  polygonList: Ints;
  visits: Ints;
  linkWays: usize;
  linksInto: Ints;
  regionMaps: usize;
  reached: Ints;
  landmarks: usize;
  plots: usize;
  districts: usize;
  districtRows: usize;
  districtHeap: usize;
  roads: usize;
  /** See queries/sampling.ts. */
  sampling: usize;
  /** The store of routes; see routes/corners.ts. */
  corners: usize;
  cornersUsed: i32;
  cornerCapacity: i32;

  /** The obstacles that are on the move, and by agent those near each agent; see neighbours/movers.ts. */
  movers: usize;
  moverCount: i32;
  moversNear: usize;
  /** Whether any agent's plight may be SEEKS_WAY_OUT. Any thread may set it: all write the same value. */
  anySeeksWayOut: i32;
  /** Whether any group walks as friends. It is set on every tick. */
  anyFriends: i32;
}

export function simulation(): Simulation {
  return changetype<Simulation>(SIMULATION_ADDRESS);
}

export function helps(kind: i32): bool {
  return (simulation().help & kind) !== 0;
}

export function hasNavMesh(): bool {
  return simulation().polygonCount > 0;
}

export function ticksIn(seconds: f32): i32 {
  return max(1, (seconds / simulation().timeStep + 0.5) as i32);
}
