// Lists of the few lanes that pass a test. One loop over such a list spares a branch for each lane, which no processor
// could predict.
import { SIMULATION_ADDRESS } from '../constants';
import { Ints } from './arrays';

const PACK_TABLE = SIMULATION_ADDRESS + 1024;

/** For each mask of four lanes, the swizzle that moves the chosen lanes to the front. */
export function buildPackTable(): void {
  for (let mask = 0; mask < 16; mask++) {
    let address = PACK_TABLE + mask * 16;
    for (let lane = 0; lane < 4; lane++) {
      if ((mask & (1 << lane)) === 0) continue;
      store<u32>(address, 0x03020100 + lane * 0x04040404);
      address += 4;
    }
  }
}

/** Moves the lanes that `mask` has a bit for to the front. */
export function packLanes(values: v128, mask: i32): v128 {
  return i8x16.swizzle(values, v128.load(mask << 4, PACK_TABLE));
}

/** Appends those of the four numbers from `first` on that `mask` has a bit for, and returns the list's new length. */
export function listLanes(list: Ints, count: i32, first: i32, mask: i32): i32 {
  list.setLanes(count, packLanes(i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)), mask));
  return count + popcnt(mask);
}
