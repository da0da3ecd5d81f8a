import type { Crowd } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';

const GATE = { x: 0, y: 0, z: 0 };

export function addShoppers(crowd: Crowd, view: CrowdView, count: number) {
  // Without `reachableFrom`, some points would be on top of the stalls.
  const somewhere = () => crowd.randomPoint({ reachableFrom: GATE }) ?? GATE;

  const shoppers = new Set<number>();
  for (let k = 0; k < count; k++) {
    const shopper = crowd.addAgent({ position: somewhere(), goal: somewhere(), speed: 1 + Math.random() / 2 });
    view.setLook(shopper, { tint: { r: 0.4, g: 0.55, b: 0.7 } });
    shoppers.add(shopper);
  }
  crowd.on('arrived', (entity) => {
    if (shoppers.has(entity)) crowd.setGoal(entity, somewhere());
  });
}
