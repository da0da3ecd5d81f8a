// The crowd that users hold: a list of its abilities, each done elsewhere.
import type { World } from 'bitecs';
import { checkPoint, checkRange } from '../src/check.js';
import { geometryOf, type MeshEditor } from '../src/navmesh/mesh-editor.js';
import type { Crowd, CrowdOptions, CrowdStats, CrowdSystems } from './api.js';
import { face } from './controls/face.js';
import { moveGroup } from './controls/groups.js';
import { finishLink, follow, setGoal, setWaypoints, steer, stop } from './controls/orders.js';
import { agentsNear, inspect, routeOf, stateOf, velocitiesOf } from './controls/queries.js';
import { setNavMesh } from './controls/set-nav-mesh.js';
import { addAgent, configure, setPaused, teleport } from './controls/settings.js';
import { createContext } from './create-context.js';
import { canReach, findPath } from './queries/paths.js';
import { randomPoint } from './queries/random-point.js';
import { moveAlong, raycast } from './queries/steps.js';
import { restore } from './snapshot/restore.js';
import { checksumOf, save } from './snapshot/save.js';
import { type Context, checkAgent, isAgent } from './state/context.js';
import { watchWorld } from './state/membership.js';
import { nearestPoint, terrainOf } from './state/terrain.js';
import { STAGE_NAMES, Ticker } from './ticker.js';

const ANY_DISTANCE = 1e12;

/** All that a crowd holds. Disposing of it drops this, so that its memory goes even while the game holds the crowd. */
interface Parts {
  context: Context;
  ticker: Ticker;
  unwatch(): void;
}

const bytesOf = ({ components }: Context): number =>
  Object.values(components)
    .flatMap((component) => Object.values<Partial<ArrayBufferView>>(component))
    .reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);

function statsOf({ agents, arena, pool, terrain }: Context, componentBytes: number): CrowdStats {
  return {
    agents: agents.list.length,
    ticks: arena.int('tick'),
    threads: pool.threads,
    threadNote: pool.note,
    pendingRoutes: arena.int('queueLength'),
    memoryBytes: arena.ints.byteLength + componentBytes,
    navMeshRevision: terrain?.editor.revision ?? 0,
  };
}

/** The game's observers hear of returning agents when they are whole. What they do to them was done before the save. */
function restoreAndTell({ observers, targets, facedTargets }: Context, restoreOnce: () => void): void {
  const notices = observers.hold(restoreOnce, true);
  try {
    observers.tell(notices);
  } finally {
    if (notices.length > 0) observers.tell(observers.hold(restoreOnce, true));
    targets.dropIndex();
    facedTargets.dropIndex();
  }
}

function crowdFrom(parts: Parts | undefined): Crowd {
  const live = (): Parts => {
    if (!parts) throw new Error('This crowd has been disposed of; create another with createCrowd.');
    return parts;
  };
  const context = (): Context => {
    if (!live().context.observers.inTick) live().ticker.checkOutsideStage();
    return live().context;
  };
  const outsideStages = (action: string): Context => {
    if (!context().observers.inTick) return context();
    throw new Error(`${action} was called by a bitECS observer during a tick; call it after the tick.`);
  };
  const betweenTicks = (action: string): Context => {
    const found = outsideStages(action);
    live().ticker.checkBetweenTicks(action);
    return found;
  };
  const edit = <Result>(action: string, change: (editor: MeshEditor) => Result): Result =>
    change(terrainOf(context(), action).editor);
  const systems = STAGE_NAMES.map((name, stage) => [
    name,
    (world: World) => {
      live().ticker.runStage(stage, true);
      return world;
    },
  ]);
  const agents = context().agents.list;
  const componentBytes = bytesOf(context());
  let navMesh = context().terrain?.navMesh;
  return {
    world: context().world,
    components: context().components,
    systems: Object.fromEntries(systems) as CrowdSystems,
    get navMesh() {
      return navMesh;
    },
    timeStep: context().timeStep,
    capacity: context().arena.size.capacity,
    agents,
    get alpha() {
      return parts?.ticker.alpha ?? 1;
    },
    get stats() {
      return statsOf(live().context, componentBytes);
    },
    get disposed() {
      return parts?.ticker.stopped ?? true;
    },

    step: () => live().ticker.step(),
    update: (seconds) => live().ticker.update(seconds),
    on: (event, listener) => live().context.events.on(event, listener),
    dispose() {
      if (!parts || parts.ticker.stopped) return;
      const { pool, events } = outsideStages('dispose');
      parts.ticker.stopped = true;
      pool.stop();
      events.clear();
      try {
        parts.unwatch();
      } finally {
        parts = undefined;
        agents.length = 0;
      }
    },

    addAgent: (options) => addAgent(context(), options),
    hasAgent: (entity) => parts !== undefined && isAgent(parts.context, entity),
    configure: (entity, settings) => configure(context(), entity, settings),
    setGoal: (entity, goal) => setGoal(context(), entity, goal),
    setWaypoints: (entity, points, options) => setWaypoints(context(), entity, points, options),
    follow: (entity, target, options) => follow(context(), entity, target, options),
    moveGroup: (entities, goal, options) => moveGroup(context(), entities, goal, options),
    face: (entity, target) => face(context(), entity, target),
    steer: (entity, velocity) => steer(context(), entity, velocity),
    stop: (entity) => stop(context(), entity),
    pause: (entity) => setPaused(context(), entity, true),
    resume: (entity) => setPaused(context(), entity, false),
    teleport: (entity, position) => teleport(context(), entity, position),

    stateOf: (entity) => stateOf(live().context, entity),
    routeOf: (entity) => routeOf(context(), entity),
    remainingDistance: (entity) => context().components.Status.remainingDistance[checkAgent(context(), entity)],
    velocitiesOf: (entity) => velocitiesOf(context(), entity),
    agentsNear: (point, distance) => agentsNear(context(), point, distance),
    nearestPoint: (point, distance = Infinity) =>
      nearestPoint(
        context(),
        checkPoint('point', point),
        Math.min(checkRange('distance', distance, 0, Infinity), ANY_DISTANCE),
      ),
    findPath: (from, to, options) => findPath(context(), from, to, options),
    canReach: (from, to, options) => canReach(context(), from, to, options),
    raycast: (from, to, options) => raycast(context(), from, to, options),
    moveAlong: (from, to, options) => moveAlong(context(), from, to, options),
    randomPoint: (options) => randomPoint(context(), options),
    inspect: (entity) => inspect(context(), entity),
    navMeshGeometry() {
      const { terrain } = context();
      return terrain
        ? geometryOf(terrain.editor.preview())
        : { positions: new Float32Array(), indices: new Uint32Array() };
    },

    setNavMesh(given) {
      setNavMesh(betweenTicks('setNavMesh'), given);
      navMesh = context().terrain?.navMesh;
    },
    addObstacle: (shape) => edit('addObstacle', (editor) => editor.addObstacle(shape)),
    moveObstacle: (id, position, angle) => edit('moveObstacle', (editor) => editor.moveObstacle(id, position, angle)),
    removeObstacle: (id) => edit('removeObstacle', (editor) => editor.removeObstacle(id)),
    addArea: (shape, area) => edit('addArea', (editor) => editor.addArea(shape, area)),
    removeArea: (id) => edit('removeArea', (editor) => editor.removeArea(id)),
    addLink: (link) => edit('addLink', (editor) => editor.addLink(link)),
    removeLink: (id) => edit('removeLink', (editor) => editor.removeLink(id)),
    finishLink: (entity) => finishLink(context(), entity),

    checksum: () => checksumOf(betweenTicks('checksum')),
    save: () => save(betweenTicks('save'), live().ticker),
    restore: (bytes, options) =>
      restoreAndTell(betweenTicks('restore'), () => restore(live().context, live().ticker, bytes, options)),
  };
}

/** Creates a crowd in a bitECS world. Call `update` on every frame, or `step` on every tick. */
export async function createCrowd(world: World, options: CrowdOptions = {}): Promise<Crowd> {
  const context = await createContext(world, options);
  return crowdFrom({ context, ticker: new Ticker(context), unwatch: watchWorld(context) });
}
