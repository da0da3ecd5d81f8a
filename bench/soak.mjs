// Plays a long game and then many short ones, and fails if memory grows, a worker is left or anyone is stuck for good.
// Usage: npm run soak -- [--minutes 60] [--agents 2000] [--rounds 200] [--threads 2]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createWorld, removeEntity } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { buildBlocks } from './blocks.mjs';

const DEFAULTS = { minutes: 60, agents: 2000, rounds: 200, threads: 2 };
const OBSTACLES = 30;
const TICKS_PER_SECOND = 30;
/** An agent counts as standing until it is this many metres from where it stood. */
const STRIDE = 2;
/** When the long game ends, everyone must get to their goal within this many seconds. */
const SECONDS_TO_FINISH = 600;
/** In megabytes: what may be added while nothing leaks. Only `resident` shows the memories of disposed crowds. */
const ALLOWED_GROWTH = { javaScript: 1.5, webAssembly: 1.5, resident: 60 };

function readOptions() {
  const options = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: 'string' }]));
  const given = Object.entries(parseArgs({ options }).values).map(([name, text]) => {
    if (!(Number(text) > 0)) throw new RangeError(`--${name} is "${String(text)}"; give a number above zero.`);
    return [name, Number(text)];
  });
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const failures = [];
const workers = new Set();
process.on('worker', (worker) => workers.add(worker) && worker.once('exit', () => workers.delete(worker)));

async function megabytes(crowd) {
  for (let round = 0; round < 3; round++) {
    collectGarbage();
    await sleep(20);
  }
  const { heapUsed, rss } = process.memoryUsage();
  const sizes = { javaScript: heapUsed, resident: rss, ...(crowd && { webAssembly: crowd.stats.memoryBytes }) };
  return Object.fromEntries(Object.entries(sizes).map(([name, bytes]) => [name, Number((bytes / 1e6).toFixed(2))]));
}

/** The first quarter of the samples is for warming up. */
function checkFlat(what, samples) {
  const [early, late] = [samples[samples.length >> 2], samples.at(-1)];
  for (const [name, allowed] of Object.entries(ALLOWED_GROWTH)) {
    if (late[name] - early[name] > allowed)
      failures.push(`${what}: ${name} grew from ${early[name]} to ${late[name]} MB.`);
  }
}

class Game {
  counts = { arrived: 0, unreachable: 0, stuck: 0, longestStandSeconds: 0 };
  obstacles = [];
  /** By entity: where it stands, and since when. */
  stands = new Map();
  isEnding = false;

  constructor(crowd, level) {
    Object.assign(this, { crowd, level });
    crowd.on('fault', (_, error) => failures.push(error.message));
    crowd.on('stuck', () => this.counts.stuck++);
    for (const event of ['arrived', 'unreachable']) crowd.on(event, (entity) => this.finish(entity, event));
  }

  finish(entity, event) {
    this.counts[event]++;
    if (this.isEnding || this.level.random() < 0.5) this.remove(entity);
    else this.crowd.setGoal(entity, this.level.randomPoint());
  }

  remove(entity) {
    removeEntity(this.crowd.world, entity);
    this.stands.delete(entity);
  }

  spawn() {
    const { crowd, level } = this;
    while (crowd.agents.length < crowd.capacity) {
      const position = crowd.nearestPoint(level.randomPoint());
      crowd.addAgent({ position, goal: level.randomPoint(), speed: 1 + 0.6 * level.random() });
    }
  }

  meddle() {
    const { crowd, level, obstacles } = this;
    const position = level.randomPoint();
    if (obstacles.length === OBSTACLES) crowd.removeObstacle(obstacles.shift());
    else if (obstacles.length > 0 && level.random() < 0.3) crowd.moveObstacle(obstacles[0], position);
    else obstacles.push(crowd.addObstacle({ position, size: { x: 3, y: 2, z: 1 }, angle: 3 * level.random() }));
    this.remove(crowd.agents[Math.floor(level.random() * crowd.agents.length)]);
  }

  watch(second) {
    const { x, z } = this.crowd.components.Position;
    for (const entity of this.crowd.agents) {
      const stand = this.stands.get(entity);
      if (stand && Math.hypot(x[entity] - stand.x, z[entity] - stand.z) < STRIDE) {
        this.counts.longestStandSeconds = Math.max(this.counts.longestStandSeconds, second - stand.second);
      } else this.stands.set(entity, { x: x[entity], z: z[entity], second });
    }
  }

  playSecond() {
    if (!this.isEnding) {
      this.spawn();
      this.meddle();
    }
    for (let tick = 0; tick < TICKS_PER_SECOND; tick++) this.crowd.step();
    this.watch(this.crowd.stats.ticks / TICKS_PER_SECOND);
  }
}

async function playLong(level, { minutes, agents, threads }) {
  const crowd = await createCrowd(createWorld(), { navMesh: level.navMesh, capacity: agents, threads });
  const game = new Game(crowd, level);
  const samples = [];
  for (let sample = 1, second = 0; sample <= 12; sample++) {
    for (; second < sample * minutes * 5; second++) game.playSecond();
    samples.push(await megabytes(crowd));
    console.log(`${(second / 60).toFixed(1)} min`, JSON.stringify({ ...samples.at(-1), ...game.counts }));
  }
  checkFlat('The long game', samples);

  game.isEnding = true;
  let seconds = 0;
  for (; seconds < SECONDS_TO_FINISH && crowd.agents.length > 0; seconds++) game.playSecond();
  console.log(
    `${crowd.agents.length} agents are left ${seconds} s after the last was sent.`,
    JSON.stringify(game.counts),
  );
  if (crowd.agents.length > 0) failures.push(`${crowd.agents.length} agents never got to their goals.`);
  crowd.dispose();
}

/** In one world, as a game that goes from level to level. */
async function playShort(level, { rounds, agents, threads }) {
  const world = createWorld();
  const samples = [];
  for (let round = 1; round <= rounds; round++) {
    const crowd = await createCrowd(world, { navMesh: level.navMesh, capacity: agents, threads });
    new Game(crowd, level).playSecond();
    const entities = [...crowd.agents];
    crowd.dispose();
    for (const entity of entities) removeEntity(world, entity);
    if (round % Math.ceil(rounds / 8) !== 0 && round < rounds) continue;
    samples.push(await megabytes());
    console.log(`${round} crowds`, JSON.stringify(samples.at(-1)));
  }
  checkFlat('Creating and disposing', samples);
}

const options = readOptions();
const level = await buildBlocks(options.agents);
await playLong(level, options);
await playShort(level, options);
for (let wait = 0; wait < 100 && workers.size > 0; wait++) await sleep(100);
if (workers.size > 0) failures.push(`${workers.size} workers are left.`);
console.log(failures.length > 0 ? failures.join('\n') : 'Memory is flat, no worker is left, and everyone finished.');
// No call to exit: Node must end by itself.
process.exitCode = failures.length > 0 ? 1 : 0;
