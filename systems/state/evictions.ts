// Shows the agents whom obstacles have covered where to walk. The obstacles are known only on this side of the kernel.
import { AREA_COUNT, SEEKS_WAY_OUT, SHUT_IN } from '../../src/kernel/constants.js';
import type { EditedMesh } from '../../src/navmesh/edit/edited-mesh.js';
import type { Stamp } from '../../src/navmesh/edit/stamp.js';
import { type Permit, WayOut } from '../../src/navmesh/edit/way-out.js';
import { type Bounds, grown, overlap } from '../../src/navmesh/polygon-index.js';
import type { Context } from './context.js';
import { FORBIDDEN } from './registry.js';

const finders = new WeakMap<EditedMesh, WayOut>();

function finderFor(edited: EditedMesh): WayOut {
  if (!finders.has(edited)) finders.set(edited, new WayOut(edited));
  return finders.get(edited)!;
}

const NO_CHANGES: readonly Bounds[] = [];

function permitOf({ arena, filters }: Context, row: number): Permit {
  const filter = filters.items[arena.intOf('settings.filter', row)];
  return (area, flags) =>
    filter[area] < FORBIDDEN && (flags & filter[AREA_COUNT]) !== 0 && (flags & filter[AREA_COUNT + 1]) === 0;
}

function showWayOut(context: Context, finder: WayOut, row: number, changes: readonly Bounds[]): void {
  const { arena, kernel } = context;
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => arena.floatOf(`motion.${axis}`, row));
  const base = arena.intOf('motion.basePolygon', row);
  const cover = finder.coverOf(base, { x, y, z });
  const isChanged = ({ bounds, margin }: Stamp): boolean => changes.some((box) => overlap(box, grown(bounds, margin)));
  if (arena.intOf('motion.plight', row) !== SEEKS_WAY_OUT && !cover.some(isChanged)) return;
  const refuge = finder.find(base, { x, y, z }, cover, permitOf(context, row));
  if (refuge) kernel.sendToRefuge(row, refuge.x, refuge.y, refuge.z);
  else kernel.strand(row, SHUT_IN);
}

/** For those who have asked, and again for those whose obstacles the `changes` touch. */
export function findWaysOut(context: Context, changes = NO_CHANGES): void {
  const { arena, kernel, terrain } = context;
  if (!terrain || (changes.length === 0 && !arena.int('anySeeksWayOut'))) return;
  arena.setInt('anySeeksWayOut', 0);
  for (let row = kernel.nextCovered(0); row >= 0; row = kernel.nextCovered(row + 1))
    showWayOut(context, finderFor(terrain.editor.edited), row, changes);
}
