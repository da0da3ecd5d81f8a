// The start of a tick, and the only part of it that changes the bitECS world.
import type { Context } from '../state/context.js';
import { idLimitOf } from '../state/membership.js';
import { checkWorldIsIntact, internalsOf, offerIdsBelow } from '../state/world.js';
import { dropLostFaces } from './face.js';
import { dismissStrays } from './groups.js';
import { updateFollowers } from './orders.js';
import { completeAgent } from './settings.js';

function completeNewcomer(context: Context, entity: number): void {
  const { observers } = context;
  observers.tell(observers.hold(() => completeAgent(context, entity)));
}

/** Once a burst of entities is over, the game's own `addEntity` gives ids that fit the crowd's arrays again. */
function recoverFromBurst(context: Context): void {
  const { maxId, aliveCount } = internalsOf(context.world).entityIndex;
  const limit = idLimitOf(context);
  if (maxId >= limit) offerIdsBelow(context.world, limit, limit - 1 - aliveCount);
}

export function updateWorld(context: Context): void {
  const { observers, newcomers } = context;
  checkWorldIsIntact(context);
  observers.inTick = true;
  try {
    dropLostFaces(context);
    updateFollowers(context);
    dismissStrays(context);
    while (newcomers.list.length > 0) completeNewcomer(context, newcomers.list[0]);
  } finally {
    observers.inTick = false;
  }
  context.targets.dropIndex();
  context.facedTargets.dropIndex();
  recoverFromBurst(context);
}
