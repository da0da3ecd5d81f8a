// Stage 2: finds routes for those who wait, within a budget.
import { MAX_CORNERS } from '../src/kernel/constants.js';
import type { Context } from './state/context.js';

export function plan({ arena, kernel, searches }: Context): void {
  kernel.beginPlanning();
  while (!kernel.continuePlanning()) {
    kernel.compactRoutes();
    searches.makeRoomForCorners(2 * (arena.int('cornersUsed') + MAX_CORNERS));
  }
}
