import type { Crowd, Point } from 'bitecs-crowd';

export interface Order {
  tick: number;
  entity: number;
  goal: Point;
}

const TICKS_KEPT = 16;

/** Runs ahead, and goes back when another player's order arrives late. */
export function createRollback(crowd: Crowd) {
  const orders: Order[] = [];
  const snapshots = new Map<number, Uint8Array>();

  function step(): void {
    const { ticks } = crowd.stats;
    snapshots.set(ticks, crowd.save());
    snapshots.delete(ticks - TICKS_KEPT);
    for (const { tick, entity, goal } of orders) if (tick === ticks) crowd.setGoal(entity, goal);
    crowd.step();
  }

  function receive(order: Order): void {
    const now = crowd.stats.ticks;
    const snapshot = snapshots.get(order.tick);
    if (order.tick < now && !snapshot) throw new Error('The order is too late; ask the host for a snapshot.');
    orders.push(order);
    if (snapshot) crowd.restore(snapshot);
    while (crowd.stats.ticks < now) step();
  }

  return { step, receive };
}
