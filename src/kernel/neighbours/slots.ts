// The grid's arrays. A slot is a place in the order of the grid.
import * as addresses from '../core/addresses';
import { Floats, Ints } from '../core/arrays';

/** By cell: its first slot. */
export function cellStarts(): Ints {
  return changetype<Ints>(addresses.cellStarts);
}

/** By agent. */
export function cellOf(): Ints {
  return changetype<Ints>(addresses.cellOf);
}

/** The agents in the order of their cells. */
export function agentInSlot(): Ints {
  return changetype<Ints>(addresses.agentInSlot);
}

export function slotOf(): Ints {
  return changetype<Ints>(addresses.slotOf);
}

/** By slot: what searches look at. */
export function slotX(): Floats {
  return changetype<Floats>(addresses.slotX);
}

export function slotY(): Floats {
  return changetype<Floats>(addresses.slotY);
}

export function slotZ(): Floats {
  return changetype<Floats>(addresses.slotZ);
}

export function slotLayers(): Ints {
  return changetype<Ints>(addresses.slotLayers);
}
