// Swaps the level under a crowd.
import type { Point } from '../../src/math/point.js';
import { differenceOf } from '../../src/navmesh/difference.js';
import { flatMeshOf, toNavMesh } from '../../src/navmesh/nav-mesh.js';
import type { NavMesh } from '../../src/navmesh/types.js';
import { CornerField } from '../../src/wasm/layout.generated.js';
import { coordinatesAlong } from '../../src/wasm/tables.js';
import type { CrowdOptions } from '../api.js';
import type { Context } from '../state/context.js';
import { loadWalkedMesh, reconsiderWays, terrainOf } from '../state/terrain.js';

/** The agents' default sizes, and every margin that the kernel keeps, were taken from the first navmesh. */
function checkBakedAlike(next: NavMesh, present: NavMesh): void {
  for (const name of ['agentRadius', 'agentHeight'] as const) {
    if (Math.fround(next[name]) === Math.fround(present[name])) continue;
    throw new RangeError(
      `The navmesh's ${name} is ${next[name]} and the crowd's is ${present[name]}; bake it with the same, or create another crowd.`,
    );
  }
}

function shiftAlong({ arena, searches }: Context, axis: keyof Point, shift: number): void {
  const names = coordinatesAlong(axis);
  for (let row = 0; row < arena.int('agentCount'); row++) {
    for (const name of names) arena.floats[arena.wordOf(name, row)] += shift;
    const [first, count] = [searches.routeStartOf(row), arena.intOf('route.cornerCount', row)];
    for (let corner = 0; count > 1 && corner < count; corner++)
      arena.floats[first + corner * CornerField.WORDS + CornerField[axis]] += shift;
  }
}

function moveOrigin(context: Context, origin: Readonly<Point>): void {
  for (const axis of ['x', 'y', 'z'] as const) {
    if (origin[axis] !== context.origin[axis]) shiftAlong(context, axis, context.origin[axis] - origin[axis]);
  }
  context.origin = origin;
}

export function setNavMesh(context: Context, given: NonNullable<CrowdOptions['navMesh']>): void {
  const { arena, kernel } = context;
  const terrain = terrainOf(context, 'setNavMesh');
  const navMesh = toNavMesh(given);
  checkBakedAlike(navMesh, terrain.navMesh);
  if (navMesh === terrain.navMesh) return;
  const [old, next] = [flatMeshOf(terrain.navMesh), flatMeshOf(navMesh)];
  const edits = terrain.editor.moveTo(navMesh);
  terrain.navMesh = navMesh;
  kernel.closeFields();
  loadWalkedMesh(context);
  kernel.reviewLandmarks(1);
  moveOrigin(context, next.origin);
  kernel.locateAgents(0, next.bakedCount - old.bakedCount);
  const ground = differenceOf(old, next);
  reconsiderWays(context, { closed: [...ground.closed, ...edits.closed], opened: [...ground.opened, ...edits.opened] });
  // Those who asked for a route are in the queue by now, and a snapshot holds no signals.
  arena.ints.fill(0, arena.start('signals'), arena.start('signals') + arena.int('entityLimit'));
  arena.setInt('hasCheckedRoutes', 1);
  context.gridIsFresh = false;
}
