// Checks a crowd's options and puts its parts together.
import type { World } from 'bitecs';
import { createComponents } from '../components/create-components.js';
import { calm } from '../src/avoidance/calm.js';
import { programOf } from '../src/avoidance/model.js';
import { checkInteger, checkKeys, checkRange, describe } from '../src/check.js';
import { EntitySet } from '../src/entity-set.js';
import { HELP_CONTACTS, HELP_EASING, HELP_UNSTICKING, KINEMATIC } from '../src/kernel/constants.js';
import { MeshEditor } from '../src/navmesh/mesh-editor.js';
import { flatMeshOf, toNavMesh } from '../src/navmesh/nav-mesh.js';
import type { NavMesh } from '../src/navmesh/types.js';
import { coreCount } from '../src/threads/cores.js';
import { MAX_THREADS, ThreadPool } from '../src/threads/pool.js';
import { obstacleToThreads } from '../src/threads/spawn.js';
import { Arena, type ArenaSize } from '../src/wasm/arena.js';
import { instantiateKernel } from '../src/wasm/kernel.js';
import { compileKernel } from '../src/wasm/module.js';
import { SearchMemory } from '../src/wasm/search-memory.js';
import { MeshUploader } from '../src/wasm/upload-mesh.js';
import type { CrowdOptions } from './api.js';
import { Columns } from './state/columns.js';
import type { Context, Terrain } from './state/context.js';
import { defaultSettings, describeFields } from './state/settings-table.js';
import { Events } from './state/events.js';
import { Nearby } from './state/nearby.js';
import { checkWorld, internalsOf } from './state/world.js';
import { FILTERS, MODELS, Registry, toFilterRecord } from './state/registry.js';
import { ScriptedView } from './state/scripted-view.js';
import { loadWalkedMesh } from './state/terrain.js';
import { createWorldState } from './state/world-state.js';

const OPTION_KEYS = [
  'navMesh',
  'model',
  'timeStep',
  'decisionInterval',
  'threads',
  'capacity',
  'entityCapacity',
  'seed',
  'components',
  'help',
];
const USUAL_CAPACITY = 2000;
const MAX_CAPACITY = 1_000_000;
const MAX_ENTITIES = 2_000_000;
/** Entity ids left for the game's other entities. */
const SPARE_ENTITIES = 8192;

function sizeOf(world: World, options: CrowdOptions): ArenaSize {
  const capacity = checkInteger('capacity', options.capacity ?? USUAL_CAPACITY, 1, MAX_CAPACITY);
  const entities = Math.min(internalsOf(world).entityIndex.maxId + capacity + SPARE_ENTITIES, MAX_ENTITIES);
  const threads = capacity > USUAL_CAPACITY && coreCount() > 1 ? Math.min(Math.max(coreCount() >> 1, 2), 8) : 1;
  return {
    capacity,
    entityCapacity: checkInteger('entityCapacity', options.entityCapacity ?? entities, 2, MAX_ENTITIES),
    threads: checkInteger('threads', options.threads ?? threads, 1, MAX_THREADS),
  };
}

function helpOf({ help = true }: CrowdOptions): number {
  if (typeof help === 'boolean') return help ? HELP_CONTACTS | HELP_UNSTICKING | HELP_EASING : 0;
  checkKeys('help', help, ['contacts', 'unsticking', 'easing']);
  const { contacts = true, unsticking = true, easing = true } = help;
  return (contacts ? HELP_CONTACTS : 0) | (unsticking ? HELP_UNSTICKING : 0) | (easing ? HELP_EASING : 0);
}

function checkStores({ components = {} }: CrowdOptions): NonNullable<CrowdOptions['components']> {
  checkKeys('components', components, ['Position', 'Velocity']);
  for (const [name, store] of Object.entries(components)) {
    for (const axis of store === undefined ? [] : (['x', 'y', 'z'] as const)) {
      const array: unknown = store?.[axis];
      if (Array.isArray(array) || array instanceof Float32Array || array instanceof Float64Array) continue;
      throw new TypeError(
        `components.${name}.${axis} is ${describe(array)}; give a Float32Array, a Float64Array or an array.`,
      );
    }
  }
  return components;
}

function terrainFor(navMesh: NavMesh, uploader: MeshUploader, timeStep: number): Terrain {
  const editor = new MeshEditor(navMesh, timeStep);
  editor.commit();
  // The links that came with the navmesh are no change to it.
  editor.revision = 0;
  return { navMesh, editor, uploader };
}

export async function createContext(world: World, options: CrowdOptions): Promise<Context> {
  checkWorld(world);
  checkKeys('createCrowd', options, OPTION_KEYS);
  const timeStep = checkRange('timeStep', options.timeStep ?? 1 / 30, 0.001, 0.5);
  const decisionInterval = checkRange('decisionInterval', options.decisionInterval ?? 0.1, 0, 1);
  const seed = checkInteger('seed', options.seed ?? 1, -0x80000000, 0xffffffff);
  const model = options.model ?? calm();
  programOf(model);
  const [size, help, stores, navMesh] = [
    sizeOf(world, options),
    helpOf(options),
    checkStores(options),
    options.navMesh === undefined ? undefined : toNavMesh(options.navMesh),
  ];
  const note = size.threads > 1 ? obstacleToThreads() : undefined;
  if (note) size.threads = 1;

  const module = await compileKernel(size.threads > 1);
  const arena = new Arena(size, size.threads > 1);
  const kernel = await instantiateKernel(module, arena.memory, arena.addressesFor(0));
  kernel.buildPackTable();
  kernel.measureCrowd();
  arena.setFloat('timeStep', timeStep);
  arena.setInt('decisionTicks', Math.max(1, Math.round(decisionInterval / timeStep)));
  arena.setInt('carefreeTicks', arena.int('decisionTicks') * (options.decisionInterval === undefined ? 2 : 1));
  arena.setInt('seed', Math.imul(seed, 0x9e3779b1));
  arena.setInt('help', help);
  arena.setFloat('meshRadius', navMesh?.agentRadius ?? 0);

  const components = createComponents(size.entityCapacity, stores);
  const entitySet = (): EntitySet => new EntitySet(size.entityCapacity);
  const agents = entitySet();
  const defaults = defaultSettings(navMesh, {});
  const columns = new Columns(arena, kernel, components, describeFields(components, stores), defaults, agents.list);
  const events = new Events();
  const searches = new SearchMemory(arena, kernel);
  const context: Context = {
    world,
    componentMap: internalsOf(world).componentMap,
    components,
    timeStep,
    arena,
    kernel,
    searches,
    pool: new ThreadPool(kernel, arena, (error) => events.add('fault', 0, error)),
    columns,
    events,
    models: new Registry(MODELS, arena, columns),
    customModels: new Set(),
    filters: new Registry(FILTERS, arena, columns),
    view: new ScriptedView(arena),
    terrain: navMesh && terrainFor(navMesh, new MeshUploader(arena, searches), timeStep),
    origin: navMesh ? flatMeshOf(navMesh).origin : { x: 0, y: 0, z: 0 },
    agents,
    newcomers: entitySet(),
    ...createWorldState(world, components, events),
    waypoints: new Map(),
    waypointWalkers: entitySet(),
    nearby: new Nearby(agents, components, (entity) => columns.isMarked('switches', entity, KINEMATIC)),
    gridIsFresh: false,
  };
  context.models.indexOf(model);
  context.filters.indexOf(toFilterRecord({}));
  loadWalkedMesh(context);
  if (navMesh) kernel.prepareDistricts();
  if (navMesh) kernel.prepareLandmarks();
  context.pool.note = note;
  if (size.threads > 1) await context.pool.start(module);
  return context;
}
