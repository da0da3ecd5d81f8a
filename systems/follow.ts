// Stage 3: what takes a view of the whole crowd: turns at passages, and places in gatherings, rings and formations.
import type { Context } from './state/context.js';
import { directMarches } from './tactics/marches.js';
import { formRings } from './tactics/rings.js';

export function follow(context: Context): void {
  context.kernel.directTraffic();
  formRings(context);
  directMarches(context);
}
