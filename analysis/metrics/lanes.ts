import { type Body, cross, dot, forEachPair, offset } from './body.js';

/** A walker's lane reaches this many metres ahead and behind, and this far to each side. */
const LANE_REACH = 4;
const LANE_HALF_WIDTH = 0.4;
/** Only those with an oncoming walker this near are in two-way flow. */
const MIXING_RANGE = 2;
/** The cosine of 30°: directions closer than that are the same way. */
const SAME_WAY = 0.866;

/** How far two-way flow has sorted itself into lanes. */
export class LaneMeter {
  private total = 0;
  private count = 0;

  add(walkers: readonly Body[]): void {
    const tallies = walkers.map((body) => ({ x: body.x, z: body.z, body, mixing: false, balance: 0, inLane: 0 }));
    forEachPair(tallies, LANE_REACH, (a, b) => {
      const alignment = dot(a.body.direction, b.body.direction);
      if (Math.abs(alignment) < SAME_WAY) return;
      const apart = offset(a, b);
      for (const tally of [a, b]) {
        if (alignment < 0 && dot(apart, apart) <= MIXING_RANGE * MIXING_RANGE) tally.mixing = true;
        if (Math.abs(cross(tally.body.direction, apart)) > LANE_HALF_WIDTH) continue;
        tally.balance += Math.sign(alignment);
        tally.inLane++;
      }
    });
    for (const { mixing, balance, inLane } of tallies) {
      if (!mixing) continue;
      this.total += balance;
      this.count += inLane;
    }
  }

  get order(): number | undefined {
    return this.count ? this.total / this.count : undefined;
  }
}
