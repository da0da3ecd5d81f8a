import { removeEntity } from 'bitecs';
import type { Crowd, GroupOptions, Point } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';

const REACH = 1.3;
const RED = { r: 0.75, g: 0.12, b: 0.1 };

/** Raiders close in on the player, and a squad fights whoever comes near. Call `tick` after each of the crowd's. */
export function startSkirmish(crowd: Crowd, view: CrowdView, player: number, posts: Point[], lairs: Point[]) {
  const { Position } = crowd.components;
  const placeOf = (entity: number) => ({ x: Position.x[entity], y: Position.y[entity], z: Position.z[entity] });
  const squad = new Set(
    posts.map((position) => crowd.addAgent({ position, speed: 2.4, holdGround: true, facing: { x: 0, z: 1 } })),
  );
  const raiders = new Set<number>();
  const health = new Map([[player, 100], ...[...squad].map((soldier) => [soldier, 30] as const)]);
  const score = { fallen: 0 };

  function spawn(position: Point): void {
    const raider = crowd.addAgent({ position, speed: 1.7 + (raiders.size % 5) / 10 });
    crowd.follow(raider, player, { distance: 1, surround: true });
    view.setLook(raider, { tint: RED });
    raiders.add(raider);
    health.set(raider, 2);
  }

  function wound(victim: number): void {
    health.set(victim, health.get(victim)! - 1);
    if (health.get(victim)! > 0) return;
    health.delete(victim);
    view.play(victim, 'fall', { linger: 15 });
    if (raiders.delete(victim)) score.fallen++;
    squad.delete(victim);
    if (victim !== player) removeEntity(crowd.world, victim);
    else for (const raider of raiders) view.play(raider, 'wave', { loop: true });
  }

  function foesOf(fighter: number): number[] {
    const isFoe = (other: number) => health.has(other) && raiders.has(other) !== raiders.has(fighter);
    return crowd.agentsNear(placeOf(fighter), REACH).filter(isFoe);
  }

  function fight(fighter: number): void {
    const foe = foesOf(fighter).at(0);
    crowd.face(fighter, foe ?? (raiders.has(fighter) && crowd.remainingDistance(fighter) < 6 ? player : null));
    if (foe === undefined) return;
    view.play(fighter, 'strike');
    wound(foe);
  }

  return {
    squad,
    raiders,
    health,
    score,
    tick(): void {
      const { ticks } = crowd.stats;
      if (!health.has(player)) return;
      if (ticks % 10 === 0 && raiders.size < 80) spawn(lairs[(ticks / 10) % lairs.length]);
      for (const fighter of [...squad, ...raiders])
        if ((ticks + 7 * fighter) % 40 === 0 && health.has(fighter)) fight(fighter);
    },
    /** The player's blow fells the three nearest. */
    strike(): void {
      if (!health.has(player) || view.clipOf(player) === 'strike') return;
      view.play(player, 'strike', { speed: 1.5 });
      for (const foe of foesOf(player).slice(0, 3)) while (health.has(foe)) wound(foe);
    },
    preview: (soldiers: number[], goal: Point) => crowd.findPath(placeOf(soldiers[0]), goal).points,
    order: (soldiers: number[], goal: Point, formation: GroupOptions['formation']) =>
      crowd.moveGroup(soldiers, goal, { formation, spacing: 0.9 }),
  };
}
