// A target's id may be reused before the next tick, so its followers are marked as soon as it is removed.
import type { EntitySet } from '../../src/entity-set.js';

/** Set in `Follow.target` from the target's removal until the next tick reports it. */
export const LOST = 0x40000000;

/** The game may write `Follow.target` at any time, so no index lasts. One pays after this many removals in a frame. */
const REMOVALS_WITHOUT_INDEX = 16;

export class Targets {
  private removals = 0;
  private followersOf: Map<number, number[]> | undefined;
  private unindexed: number[] = [];

  constructor(
    private readonly followers: EntitySet,
    private readonly follow: { target: Uint32Array },
  ) {}

  /** The follower has a new target, or is about to be given one. */
  noteFollower(follower: number): void {
    if (this.followersOf) this.unindexed.push(follower);
  }

  markLost(target: number): void {
    const targetOf = this.follow.target;
    const suspects = this.removals++ < REMOVALS_WITHOUT_INDEX ? this.followers.list : this.takeFollowersOf(target);
    for (const follower of suspects) {
      if (targetOf[follower] === target && this.followers.has(follower)) targetOf[follower] |= LOST;
    }
  }

  dropIndex(): void {
    this.removals = 0;
    this.followersOf = undefined;
  }

  private takeFollowersOf(target: number): number[] {
    if (!this.followersOf) this.unindexed = [...this.followers.list];
    const index = (this.followersOf ??= new Map<number, number[]>());
    for (const follower of this.unindexed.splice(0)) {
      const others = index.get(this.follow.target[follower]);
      if (others) others.push(follower);
      else index.set(this.follow.target[follower], [follower]);
    }
    const found = index.get(target) ?? [];
    index.delete(target);
    return found;
  }
}
