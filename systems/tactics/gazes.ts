// Tells the kernel where those look on this tick who do not face the way that they walk.
import { LARGEST } from '../../src/check.js';
import { STATE_ARRIVED } from '../../src/kernel/constants.js';
import type { Context } from '../state/context.js';

/** A target whose position is not a number is its own fault, and is reported as that. */
function gazeAlong({ kernel }: Context, entity: number, x: number, z: number): void {
  if (Math.abs(x) + Math.abs(z) <= 4 * LARGEST) kernel.gazeAlong(entity, x, z);
}

export function directGazes(context: Context): void {
  const { Face, Formation, Position, Status } = context.components;
  const [members, facers] = [context.members.list, context.facers.list];
  for (let place = 0; place < members.length; place++) {
    const entity = members[place];
    if (Status.state[entity] === STATE_ARRIVED)
      gazeAlong(context, entity, Formation.facingX[entity], Formation.facingZ[entity]);
  }
  for (let place = 0; place < facers.length; place++) {
    const entity = facers[place];
    const target = Face.target[entity];
    const x = target === 0 ? Face.x[entity] : Position.x[target];
    const z = target === 0 ? Face.z[entity] : Position.z[target];
    gazeAlong(context, entity, x - Position.x[entity], z - Position.z[entity]);
  }
}
