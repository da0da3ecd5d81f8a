// Version 1 kept all of an agent in one record, with flags. This turns such a file into one of today's.
import { wordsOf } from '../../src/bytes/checksum.js';
import { CROWDS_INTERVAL, TURN_RATE } from '../state/settings-table.js';
import { ensure, type Header, MODE_NAMES, type Snapshot } from './format.js';

// Version 1's own numbers, which must not follow today's.
const FLAGS = {
  hasGoal: 1,
  travelling: 1 << 1,
  returning: 1 << 2,
  finished: 1 << 3,
  stoppedShort: 1 << 4,
  unreachable: 1 << 5,
  toldUnreachable: 1 << 6,
  toldStuck: 1 << 7,
  asleep: 1 << 8,
  evicted: 1 << 11,
  givenVelocity: 1 << 15,
  manualLink: 1 << 16,
  displaced: 1 << 19,
};
const CROSSING_LINK = 3;
const STEERED = 32;

// Version 2's, likewise.
const OUTCOMES = { pending: 0, reached: 1, stoppedShort: 2, movedAway: 3 };
const NEEDS_ROUTE = 16;

/** The fields that have kept their names and meanings, by their new table. */
const KEPT = {
  settings:
    'personalSpace radius height speed maxSpeed acceleration priority steerX steerZ model filter layers mask switches',
  orders: 'entity serial',
  schedule: 'nextDecision interval',
  route:
    'remaining flow routeX routeZ aimDistance cornerX cornerY cornerZ cornerInfo cornerCount lengthAfterCorner lengthAfterRoute cornerRoom',
  decision: 'chosenX chosenZ',
  conduct: 'intentX intentZ reach preferredX preferredZ homeX homeY homeZ link',
  motion: 'x y z velocityX velocityY velocityZ polygon triangle basePolygon',
};

/** One agent's old record. Values are the bits of words, whether they are floats or not. */
interface OldAgent {
  field(name: string): number;
  /** From one of the arrays that have a row for each entity. */
  column(name: string): number;
  has(flag: keyof typeof FLAGS): number;
}

function modeOf(old: OldAgent): (typeof MODE_NAMES)[number] {
  if (old.field('linkPhase') === CROSSING_LINK) return 'onLink';
  if (old.has('evicted')) return 'evicted';
  if (old.has('returning')) return 'returning';
  return old.has('travelling') || old.field('switches') & STEERED ? 'walking' : 'standing';
}

function outcomeOf(old: OldAgent): number {
  if (!old.has('finished') || !old.has('hasGoal')) return OUTCOMES.pending;
  if (old.has('displaced')) return OUTCOMES.movedAway;
  return old.has('stoppedShort') ? OUTCOMES.stoppedShort : OUTCOMES.reached;
}

/** Its home had five meanings, and its route may be one that it was backing out along, so every route is planned again. */
function changedFields(old: OldAgent, header: Header): Record<string, number> {
  const point = (name: string, from: string): [string, number][] =>
    ['X', 'Y', 'Z'].map((axis) => [name + axis, old.field(from + axis)]);
  // The default model's memory has changed its units.
  const remembers = header.models[old.field('model')]?.name !== 'calm';
  const memory = [0, 1, 2, 3].map((k): [string, number] => [
    `conduct.memory${k}`,
    remembers ? old.field(`memory${k}`) : 0,
  ]);
  return {
    'settings.arrivalDistance': old.column('known.arrivalDistance'),
    'settings.followDistance': old.column('known.followDistance'),
    'settings.followTarget': old.column('Follow.target'),
    'orders.hasGoal': old.has('hasGoal'),
    'orders.hasGivenVelocity': old.has('givenVelocity'),
    'schedule.isAsleep': old.has('asleep'),
    'route.need': old.has('travelling') ? NEEDS_ROUTE : 0,
    'route.cornerIndex': Math.min(old.field('cornerIndex'), Math.max(old.field('cornerCount') - 1, 0)),
    'route.isUnreachable': old.has('unreachable'),
    'route.hasToldUnreachable': old.has('toldUnreachable'),
    'decision.mode': 1 << MODE_NAMES.indexOf(modeOf(old)),
    'conduct.outcome': outcomeOf(old),
    'conduct.hasToldStuck': old.has('toldStuck'),
    'conduct.isLinkManual': old.has('manualLink'),
    'conduct.thoughtAt': header.counters.tick,
    'conduct.thoughtX': old.field('x'),
    'conduct.thoughtZ': old.field('z'),
    'motion.carriedFromX': old.field('lastX'),
    'motion.carriedFromZ': old.field('lastZ'),
    ...Object.fromEntries([
      ...point('orders.goal', 'target'),
      ...point('route.destination', old.has('returning') ? 'home' : 'target'),
      ...point('conduct.linkEnd', 'home'),
      ...point('motion.refuge', 'home'),
      ...memory,
    ]),
  };
}

/** It had no facing, so all face +z until they walk; no groups, gazes or rings; and one decision interval for all. */
function addLaterFields({ header, arrays }: Snapshot, agentCount: number): Snapshot {
  const filled = (length: number, value: number): Int32Array => wordsOf(new Float32Array(length).fill(value));
  const has = arrays.get('has')!;
  const byRow = { 'Facing.x': 0, 'Facing.z': 1, 'known.facingX': 0, 'known.facingZ': 1, 'Follow.surround': 0 };
  for (const [name, value] of Object.entries(byRow)) arrays.set(name, filled(has.length, value));
  for (const name of ['Locomotion.turnRate', 'known.turnRate']) arrays.set(name, filled(has.length, TURN_RATE));
  arrays.set('settings.turnRate', filled(agentCount, TURN_RATE)).set('turning.facingZ', filled(agentCount, 1));
  for (const name of ['Avoidance.decisionInterval', 'known.decisionInterval'])
    arrays.set(name, filled(has.length, CROWDS_INTERVAL));
  arrays.set('settings.decisionInterval', filled(agentCount, CROWDS_INTERVAL));
  arrays.set('facers', new Int32Array()).set('members', new Int32Array());
  const [status, facing] = [header.components.indexOf('Status'), header.components.length];
  arrays.set(
    'has',
    has.map((set) => set | (((set >> status) & 1) << facing)),
  );
  return { header: { ...header, components: [...header.components, 'Facing'] }, arrays };
}

/** Fields that a record lacks are zero. */
export function upgradeVersion1({ header, arrays }: Snapshot): Snapshot {
  const { fields } = header as Header & { fields: string[] };
  const records = arrays.get('records')!;
  ensure(records.length % fields.length === 0, 'records');
  const count = records.length / fields.length;
  const places = new Map(fields.map((name, place) => [name, place]));
  const rowOf = new Map([...arrays.get('rows')!].map((entity, row) => [entity, row]));
  const upgraded = new Map(arrays).set('orders.entity', new Int32Array(count));
  upgraded.set('known.followTarget', arrays.get('Follow.target')!);

  for (let index = 0; index < count; index++) {
    const field = (name: string): number => (places.has(name) ? records[index * fields.length + places.get(name)!] : 0);
    const old: OldAgent = {
      field,
      column: (name) => arrays.get(name)![rowOf.get(field('entity'))!],
      has: (flag) => Number((field('flags') & FLAGS[flag]) !== 0),
    };
    const kept = Object.entries(KEPT).flatMap(([table, names]) =>
      names.split(' ').map((name): [string, number] => [`${table}.${name}`, field(name)]),
    );
    for (const [name, word] of [...kept, ...Object.entries(changedFields(old, header))]) {
      if (!upgraded.has(name)) upgraded.set(name, new Int32Array(count));
      upgraded.get(name)![index] = word;
    }
  }
  return addLaterFields({ header: { ...header, modes: MODE_NAMES }, arrays: upgraded }, count);
}
