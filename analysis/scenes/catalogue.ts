import { checkInteger, checkKeys, describe } from '../../src/check.js';
import { seededRandom } from '../../src/math/random.js';
import { confusion, doorway, oncomingGroups, oneAgainstBlock, oneAgainstTwo, overtake, squeeze } from './encounters.js';
import { forest, park, randomGoals } from './fields.js';
import {
  blocks,
  circle,
  columns,
  crossing,
  fixedCircle,
  groupSwap,
  hallway,
  hCorridor,
  MOST_ON_FIXED_CIRCLE,
  movingObstacle,
  square,
  twoBanks,
} from './flows.js';
import type { Layout, Random } from './parts.js';
import { crosswalks, fourGroups, room } from './places.js';
import type { Scene } from './scene.js';

const LAYOUTS = new Map<string, (random: Random, count?: number) => Layout>([
  ['overtake', overtake],
  ['squeeze', squeeze],
  ['doorway', doorway],
  ['confusion', confusion],
  ['oncoming-groups', oncomingGroups],
  ['one-against-two', oneAgainstTwo],
  ['one-against-block', oneAgainstBlock],
  ['hallway', hallway],
  ['crossing', crossing],
  ['four-groups', fourGroups],
  ['crosswalks', crosswalks],
  ['group-swap', groupSwap],
  ['two-banks', twoBanks],
  ['square', square],
  ['circle', circle],
  ['fixed-circle', fixedCircle],
  ['moving-obstacle', movingObstacle],
  ['blocks', blocks],
  ['room', room],
  ['columns', columns],
  ['h-corridor', hCorridor],
  ['random', randomGoals],
  ['forest', forest],
  ['park', park],
]);

const COUNTED = /^(circle|fixed-circle|random|forest|park)-(\d+)$/;
const MOST_AGENTS = 20_000;

/** The names that `createScene` takes. */
export const SCENE_NAMES: readonly string[] = Object.freeze([...LAYOUTS.keys()]);

/**
 * One of the papers' scenes. `circle`, `fixed-circle`, `random`, `forest` and `park` also take a number of agents, as in `circle-250`.
 * `seed` varies the starting places.
 */
export function createScene(name: string, options: { seed?: number } = {}): Scene {
  checkKeys('createScene()', options, ['seed']);
  const random = seededRandom(checkInteger('seed', options.seed ?? 1, 0, 0xffff_ffff));
  const counted = COUNTED.exec(name);
  const layout = LAYOUTS.get(counted ? counted[1] : name);
  if (!layout) {
    throw new RangeError(
      `There is no scene ${describe(name)}; give one of ${SCENE_NAMES.join(', ')}. Circle, fixed-circle, random, forest and park take a count, as in circle-250.`,
    );
  }
  const most = layout === fixedCircle ? MOST_ON_FIXED_CIRCLE : MOST_AGENTS;
  const count = counted ? checkInteger(`The count in ${name}`, Number(counted[2]), 1, most) : undefined;
  return { name, boxes: [], movingObstacles: [], leaveAtGoal: false, ...layout(random, count) };
}
