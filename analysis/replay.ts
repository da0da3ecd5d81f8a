// Puts a model in the place of one recorded person at a time, while the others do what they did.
import { createWorld, removeEntity } from 'bitecs';
import { type AgentSettings, type Crowd, type CrowdOptions, createCrowd, type PlaneVector } from '../index.js';
import { checkInteger, checkKeys, checkPositive, describe } from '../src/check.js';
import { mean, sum } from './metrics/body.js';
import { SAMPLE_INTERVAL } from './metrics/meter.js';
import {
  checkTracks,
  distance,
  endOf,
  isPresent,
  PERSON_RADIUS,
  positionAt,
  SAME_TIME,
  startOf,
  type Track,
  toward,
  velocityOver,
} from './track.js';

export interface ReplayOptions extends Pick<CrowdOptions, 'model' | 'help' | 'timeStep' | 'decisionInterval' | 'seed'> {
  /** Settings for the person of that index, such as `pedestrian`. The speed is always the recorded mean. */
  agent?: (index: number) => AgentSettings;
  /** Uses at most this many episodes, spread evenly over the recording. @default all */
  episodes?: number;
  /** Centres closer than this many metres are a near-collision. @default 0.4 */
  nearDistance?: number;
  /** Puts the walker back in the person's place every 0.4 s, so that `error` is the progressive difference. @default false */
  progressive?: boolean;
  /** Called after each episode, with how many are done and how many there are. */
  onProgress?: (done: number, total: number) => void;
}

/** How near one kind of walker kept to the real people's tracks. */
export interface ReplayScore {
  /** Metres from the real track, averaged over time and episodes. */
  error: number;
  /** The same at the episodes' ends. */
  finalError: number;
  /** Summed over the episodes, each other person at most once in each. Those who are first seen that near do not count. */
  nearCollisions: number;
}

/** What `replay` returns. */
export interface ReplayResult {
  /** How many episodes were run. */
  episodes: number;
  /** The simulated walker. */
  model: ReplayScore;
  /** A walker that heads for the exit point at the mean speed and avoids nobody. */
  straightLine: ReplayScore;
  /** What the person really did, for its near-collisions. */
  recorded: ReplayScore;
}

const EPISODE_SECONDS = 4.8;
/** Velocities are taken over this many seconds past, so that nothing of the future leaks in. */
const VELOCITY_SPAN = 0.4;
/** An agent needs some speed, even in the place of someone who stood. */
const LEAST_SPEED = 0.01;

interface Episode {
  person: number;
  track: Track;
  start: number;
  seconds: number;
  exit: PlaneVector;
  speed: number;
}

/** Where a walker is at a time of the recording. */
type Walk = (time: number) => PlaneVector;

/** Over strides and not samples, which would add the sway of the head to the distance. */
function meanSpeed(track: Track): number {
  let walked = 0;
  for (let time = startOf(track); time < endOf(track); time += VELOCITY_SPAN) {
    walked += distance(positionAt(track, time), positionAt(track, time + VELOCITY_SPAN));
  }
  return Math.max(LEAST_SPEED, walked / (endOf(track) - startOf(track)));
}

function episodesOf(track: Track, person: number): Episode[] {
  const first = startOf(track) + VELOCITY_SPAN;
  const count = Math.floor((endOf(track) - first + SAME_TIME) / EPISODE_SECONDS);
  if (track.obstacle || count < 1) return [];
  const given = { person, track, seconds: EPISODE_SECONDS, exit: positionAt(track, Infinity), speed: meanSpeed(track) };
  return Array.from({ length: count }, (_, index) => ({ ...given, start: first + index * EPISODE_SECONDS }));
}

function chooseEpisodes(tracks: readonly Track[], most: number | undefined): Episode[] {
  const all = tracks.flatMap(episodesOf);
  if (!all.length) {
    throw new RangeError(
      `No track lasts ${EPISODE_SECONDS + VELOCITY_SPAN} s; give longer ones, or check the frame rate.`,
    );
  }
  const count = most === undefined ? all.length : Math.min(all.length, checkInteger('episodes', most, 1, 1e9));
  return Array.from({ length: count }, (_, index) => all[Math.floor((index * all.length) / count)]);
}

/** Each step starts from what the person really did, so that errors do not add up. */
const stepsOf = (episode: Episode): Episode[] =>
  Array.from({ length: Math.round(episode.seconds / VELOCITY_SPAN) }, (_, step) => ({
    ...episode,
    start: episode.start + step * VELOCITY_SPAN,
    seconds: VELOCITY_SPAN,
  }));

const othersIn = ({ track, start }: Episode, tracks: readonly Track[]): Track[] =>
  tracks.filter((other) => other !== track && startOf(other) <= start + EPISODE_SECONDS && endOf(other) >= start);

function straightWalk({ track, start, exit, speed }: Episode): Walk {
  const from = positionAt(track, start);
  return (time) => {
    const step = toward(from, exit, Math.min(speed * (time - start), distance(from, exit)));
    return { x: from.x + step.x, z: from.z + step.z };
  };
}

/** Brings the recorded people in the crowd to where they were at `time`. */
function placeOthers(crowd: Crowd, others: readonly Track[], entities: Map<Track, number>, time: number): void {
  const { Position, Velocity } = crowd.components;
  for (const other of others) {
    let entity = entities.get(other);
    if (!isPresent(other, time)) {
      if (entity !== undefined) removeEntity(crowd.world, entity);
      entities.delete(other);
      continue;
    }
    const { x, z } = positionAt(other, time);
    if (entity === undefined) {
      entity = crowd.addAgent({ position: { x, y: 0, z }, radius: other.radius ?? PERSON_RADIUS, movedBy: 'game' });
      entities.set(other, entity);
    }
    const velocity = velocityOver(other, time - VELOCITY_SPAN, time);
    Position.x[entity] = x;
    Position.z[entity] = z;
    Velocity.x[entity] = velocity.x;
    Velocity.z[entity] = velocity.z;
  }
}

function simulatedWalk(crowd: Crowd, episode: Episode, others: readonly Track[], settings?: AgentSettings): Walk {
  const { track, start, exit, speed } = episode;
  const walker = crowd.addAgent({
    radius: track.radius ?? PERSON_RADIUS,
    ...settings,
    speed,
    position: { ...positionAt(track, start), y: 0 },
    velocity: velocityOver(track, start - VELOCITY_SPAN, start),
    goal: { ...exit, y: 0 },
  });
  const { Position } = crowd.components;
  const entities = new Map<Track, number>();
  const path: Track = { id: track.id, time: [], x: [], z: [] };
  for (let tick = 0; ; tick++) {
    const time = start + tick * crowd.timeStep;
    path.time.push(time);
    path.x.push(Position.x[walker]);
    path.z.push(Position.z[walker]);
    if (time >= start + episode.seconds - SAME_TIME) break;
    placeOthers(crowd, others, entities, time);
    crowd.step();
  }
  for (const entity of [walker, ...entities.values()]) removeEntity(crowd.world, entity);
  return (time) => positionAt(path, time);
}

function score(
  walk: Walk,
  { track, start, seconds }: Episode,
  others: readonly Track[],
  nearDistance: number,
): ReplayScore {
  const samples = Array.from({ length: Math.round(seconds / SAMPLE_INTERVAL) + 1 }, (_, sample) => {
    const time = start + sample * SAMPLE_INTERVAL;
    return { time, place: walk(time) };
  });
  const errors = samples.slice(1).map(({ time, place }) => distance(place, positionAt(track, time)));
  const comesNear = (other: Track): boolean =>
    samples
      .filter(({ time }) => isPresent(other, time))
      .findIndex(({ time, place }) => distance(place, positionAt(other, time)) < nearDistance) > 0;
  return {
    error: mean(errors),
    finalError: errors[errors.length - 1],
    nearCollisions: others.filter(comesNear).length,
  };
}

/** The scores of the model, of the straight line and of the person. */
function scoreWalks(
  crowd: Crowd,
  episode: Episode,
  others: readonly Track[],
  nearDistance: number,
  settings?: AgentSettings,
): ReplayScore[] {
  const recorded: Walk = (time) => positionAt(episode.track, time);
  const walks = [simulatedWalk(crowd, episode, others, settings), straightWalk(episode), recorded];
  return walks.map((walk) => score(walk, episode, others, nearDistance));
}

const total = (scores: readonly ReplayScore[]): ReplayScore => ({
  error: mean(scores.map(({ error }) => error)),
  finalError: mean(scores.map(({ finalError }) => finalError)),
  nearCollisions: sum(scores.map(({ nearCollisions }) => nearCollisions)),
});

const CROWD_OPTIONS = ['model', 'help', 'timeStep', 'decisionInterval', 'seed'];

/**
 * Scores a model against recorded people. It cuts each track into episodes of 4.8 s. In each, a simulated walker on
 * open ground gets the person's position and velocity at the start, their exit point and their mean speed, and is
 * scored against where they really went.
 */
export async function replay(tracks: readonly Track[], options: ReplayOptions = {}): Promise<ReplayResult> {
  checkKeys('replay()', options, [...CROWD_OPTIONS, 'agent', 'episodes', 'nearDistance', 'progressive', 'onProgress']);
  checkTracks(tracks);
  const {
    agent,
    episodes: most,
    nearDistance = 2 * PERSON_RADIUS,
    progressive = false,
    onProgress,
    ...crowdOptions
  } = options;
  checkPositive('nearDistance', nearDistance);
  if (typeof progressive !== 'boolean')
    throw new TypeError(`progressive is ${describe(progressive)}; give true or false.`);
  const episodes = chooseEpisodes(tracks, most);
  const company = episodes.map((episode) => othersIn(episode, tracks));
  const capacity = 1 + company.reduce((largest, others) => Math.max(largest, others.length), 0);
  const crowd = await createCrowd(createWorld(), { ...crowdOptions, capacity, threads: 1 });
  try {
    const scores = episodes.flatMap((episode, index) => {
      const parts = progressive ? stepsOf(episode) : [episode];
      const scored = parts.map((part) => scoreWalks(crowd, part, company[index], nearDistance, agent?.(part.person)));
      onProgress?.(index + 1, episodes.length);
      return scored;
    });
    const totals = [0, 1, 2].map((walk) => total(scores.map((three) => three[walk])));
    const [model, straightLine, recorded] = totals.map((sums) =>
      progressive ? { ...sums, error: sums.finalError } : sums,
    );
    return { episodes: episodes.length, model, straightLine, recorded };
  } finally {
    crowd.dispose();
  }
}
