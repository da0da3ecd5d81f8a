import { checkInteger, checkKeys, describe } from '../../src/check.js';
import { seededRandom } from '../../src/math/random.js';
import { confusion, doorway, oncomingGroups, oneAgainstBlock, overtake, squeeze } from './encounters.js';
import { forest, park, randomGoals } from './fields.js';
import { blocks, circle, columns, crossing, groupSwap, hallway, hCorridor, movingObstacle, square } from './flows.js';
import type { Layout, Random } from './parts.js';
import type { Scene } from './scene.js';

const LAYOUTS = new Map<string, (random: Random, count?: number) => Layout>([
  ['overtake', overtake],
  ['squeeze', squeeze],
  ['doorway', doorway],
  ['confusion', confusion],
  ['oncoming-groups', oncomingGroups],
  ['one-against-block', oneAgainstBlock],
  ['hallway', hallway],
  ['crossing', crossing],
  ['group-swap', groupSwap],
  ['square', square],
  ['circle', circle],
  ['moving-obstacle', movingObstacle],
  ['blocks', blocks],
  ['columns', columns],
  ['h-corridor', hCorridor],
  ['random', randomGoals],
  ['forest', forest],
  ['park', park],
]);

const COUNTED = /^(circle|random|forest|park)-(\d+)$/;
const MOST_AGENTS = 20_000;

/** The names that `createScene` takes. */
export const SCENE_NAMES: readonly string[] = Object.freeze([...LAYOUTS.keys()]);

/**
 * One of the papers' scenes. `circle`, `random`, `forest` and `park` also take a number of agents, as in `circle-250`.
 * `seed` varies the starting places.
 */
export function createScene(name: string, options: { seed?: number } = {}): Scene {
  checkKeys('createScene()', options, ['seed']);
  const random = seededRandom(checkInteger('seed', options.seed ?? 1, 0, 0xffff_ffff));
  const counted = COUNTED.exec(name);
  const layout = LAYOUTS.get(counted ? counted[1] : name);
  if (!layout) {
    throw new RangeError(
      `There is no scene ${describe(name)}; give one of ${SCENE_NAMES.join(', ')}. Circle, random, forest and park take a count, as in circle-250.`,
    );
  }
  const count = counted ? checkInteger(`The count in ${name}`, Number(counted[2]), 1, MOST_AGENTS) : undefined;
  return { name, boxes: [], movingObstacles: [], leaveAtGoal: false, ...layout(random, count) };
}
