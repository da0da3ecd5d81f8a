// The release that wrote version 1 cut levels into other polygons. A game that bakes its navmesh as it starts no longer
// has the one that those files name, so they are fitted to the new one, provided that their agents stand on it.
import { floatsOf } from '../../src/bytes/checksum.js';
import { EVICTED, KINEMATIC, ON_LINK, PHYSICS_DRIVEN } from '../../src/kernel/constants.js';
import { CornerField } from '../../src/wasm/layout.generated.js';
import { coordinatesAlong } from '../../src/wasm/tables.js';
import type { Context } from '../state/context.js';
import { nearestPoint } from '../state/terrain.js';
import type { Snapshot } from './format.js';

const AXES = ['x', 'y', 'z'] as const;
/** In radii, and the part of the agents that must be so near. The rest may be where the game has put an obstacle since. */
const NEAR = 2;
const MOST = 0.8;

/** The agents that the crowd was walking on the navmesh: each one's index, and its position in the world. */
function walkersOf({ arrays }: Snapshot): { index: number; x: number; y: number; z: number }[] {
  const rows = new Map([...arrays.get('rows')!].map((entity, row) => [entity, row]));
  const [x, y, z] = AXES.map((axis) => floatsOf(arrays.get(`known.${axis}`)!));
  return [...arrays.get('orders.entity')!].flatMap((entity, index) => {
    const isMovedByGame = arrays.get('settings.switches')![index] & (KINEMATIC | PHYSICS_DRIVEN);
    const row = rows.get(entity)!;
    return isMovedByGame || arrays.get('decision.mode')![index] & (ON_LINK | EVICTED)
      ? []
      : [{ index, x: x[row], y: y[row], z: z[row] }];
  });
}

/** The agents' coordinates are relative to a navmesh's origin, which the file gives only by their positions in the world. */
function moveOrigin({ origin }: Context, { arrays }: Snapshot): void {
  const floats = (name: string): Float32Array => floatsOf(arrays.set(name, arrays.get(name)!.slice()).get(name)!);
  const rows = new Map([...arrays.get('rows')!].map((entity, row) => [entity, row]));
  const [entities, switches, corners] = [
    arrays.get('orders.entity')!,
    arrays.get('settings.switches')!,
    floats('corners'),
  ];
  const witness = Math.max(
    switches.findIndex((bits) => !(bits & PHYSICS_DRIVEN)),
    0,
  );
  for (const [place, axis] of AXES.entries()) {
    const positions = floats(`motion.${axis}`);
    const shift = floats(`known.${axis}`)[rows.get(entities[witness])!] - positions[witness] - origin[axis];
    for (const values of coordinatesAlong(axis)
      .filter((name) => arrays.has(name))
      .map(floats)) {
      for (let index = 0; index < values.length; index++) values[index] += shift;
    }
    for (let word = place; word < corners.length; word += CornerField.WORDS) corners[word] += shift;
  }
  for (const name of ['polygon', 'basePolygon', 'triangle'])
    arrays.set(`motion.${name}`, new Int32Array(entities.length));
}

/** False, with nothing changed, if the snapshot is of another level altogether. */
export function fitToNewBake(context: Context, snapshot: Snapshot): boolean {
  if (snapshot.arrays.get('orders.entity')!.length === 0) return true;
  const radii = floatsOf(snapshot.arrays.get('settings.radius')!);
  const walkers = walkersOf(snapshot);
  const reach = (index: number): number => NEAR * Math.max(radii[index], context.terrain!.navMesh.agentRadius);
  const onMesh = walkers.filter((walker) => nearestPoint(context, walker, reach(walker.index)));
  if (onMesh.length < MOST * walkers.length) return false;
  moveOrigin(context, snapshot);
  return true;
}
