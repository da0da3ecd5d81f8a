import type { World } from 'bitecs';
import type { CrowdComponents } from '../../components/index.js';
import type { Model } from '../../src/avoidance/model.js';
import { describe } from '../../src/check.js';
import type { EntitySet } from '../../src/entity-set.js';
import type { Point } from '../../src/math/point.js';
import type { MeshEditor } from '../../src/navmesh/mesh-editor.js';
import type { NavMesh } from '../../src/navmesh/types.js';
import type { ThreadPool } from '../../src/threads/pool.js';
import type { Arena } from '../../src/wasm/arena.js';
import type { Kernel } from '../../src/wasm/kernel.js';
import type { SearchMemory } from '../../src/wasm/search-memory.js';
import type { MeshUploader } from '../../src/wasm/upload-mesh.js';
import type { Columns } from './columns.js';
import type { Events } from './events.js';
import type { Nearby } from './nearby.js';
import type { FilterRecord, Registry } from './registry.js';
import type { ScriptedView } from './scripted-view.js';
import type { WorldState } from './world-state.js';

/** The navmesh as obstacles, areas and links have left it. */
export interface Terrain {
  navMesh: NavMesh;
  readonly editor: MeshEditor;
  readonly uploader: MeshUploader;
}

/** Everything that the stages and controls of one crowd share. */
export interface Context extends WorldState {
  readonly world: World;
  /** bitECS replaces this when the world is reset. */
  readonly componentMap: object;
  readonly components: CrowdComponents;
  readonly timeStep: number;
  readonly arena: Arena;
  readonly kernel: Kernel;
  readonly searches: SearchMemory;
  readonly pool: ThreadPool;
  readonly columns: Columns;
  readonly events: Events;
  readonly models: Registry<Model>;
  /** Custom models that a restore has found or displaced, so that a later one finds them too. */
  readonly customModels: Set<Model>;
  readonly filters: Registry<FilterRecord>;
  readonly view: ScriptedView;
  readonly terrain: Terrain | undefined;
  /** What the kernel's coordinates are relative to. */
  origin: Readonly<Point>;

  readonly agents: EntitySet;
  /** Agents that were put together by hand and still lack the components that the crowd adds. */
  readonly newcomers: EntitySet;
  /** Each agent's waypoints, and the index of the one that its Goal was set from. */
  readonly waypoints: Map<number, { points: Point[]; applied: number }>;
  readonly waypointWalkers: EntitySet;
  readonly nearby: Nearby;
  /** Whether the grid shows the agents where they are now. */
  gridIsFresh: boolean;
}

export const isAgent = ({ agents, leavers }: Context, entity: number): boolean =>
  agents.has(entity) || leavers.has(entity);

export function checkAgent(context: Context, entity: number): number {
  if (isAgent(context, entity)) return entity;
  throw new RangeError(
    `Entity ${describe(entity)} is not an agent of this crowd; give one that addAgent returned and that has not been removed.`,
  );
}
