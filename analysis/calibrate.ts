// Fits a model's parameters to a recording by compass search, which needs no gradient and no random numbers.
import type { Model, ParameterInfo } from '../index.js';
import { checkInteger, describe } from '../src/check.js';
import { type ReplayOptions, type ReplayResult, replay } from './replay.js';
import type { Track } from './track.js';

/** A model's numeric parameters, by name. */
type Values = Record<string, number>;

export interface CalibrateOptions extends Omit<ReplayOptions, 'model' | 'onProgress'> {
  /** The names of the parameters to fit. @default all that are numbers, but for counts */
  parameters?: readonly string[];
  /** The most replays to run. @default 60 */
  evaluations?: number;
  /** Called as the replays are run, with the best fit so far. */
  onProgress?: (done: number, total: number, best: Calibration) => void;
}

/** What `calibrate` found. */
export interface Calibration {
  /** The fitted values, for the model's factory. */
  parameters: Values;
  /** What is minimised: the error over the straight line's, plus a quarter of the same ratio of near-collisions. */
  cost: number;
  /** The replay with those values. */
  result: ReplayResult;
}

const NEAR_COLLISION_WEIGHT = 0.25;
/** A step multiplies or divides a value by one plus the stride, which halves whenever no step helps. */
const FIRST_STRIDE = 1;
const LAST_STRIDE = 0.05;
/** Keeps the ratio finite for a recording in which everyone walks straight. */
const LEAST_ERROR = 0.01;

function costOf({ model, straightLine }: ReplayResult): number {
  const nearCollisions = model.nearCollisions / Math.max(1, straightLine.nearCollisions);
  return model.error / Math.max(LEAST_ERROR, straightLine.error) + NEAR_COLLISION_WEIGHT * nearCollisions;
}

function stepped(value: number, signedStride: number, { min, max, integer }: ParameterInfo): number {
  const size = Math.abs(value) || (max - min) / 20;
  const change = size * (signedStride > 0 ? signedStride : signedStride / (1 - signedStride));
  const next = integer
    ? value + Math.sign(change) * Math.ceil(Math.abs(change))
    : Number((value + change).toPrecision(3));
  return Math.min(max, Math.max(min, next));
}

function namesToFit({ name, parameterInfo }: Model, given: readonly string[] | undefined): readonly string[] {
  const known = Object.keys(parameterInfo);
  const names = given ?? known.filter((parameter) => !parameterInfo[parameter].integer);
  const unknown = names.find((parameter) => !known.includes(parameter));
  if (unknown !== undefined)
    throw new RangeError(`${name} has no parameter ${describe(unknown)}; it has ${known.join(', ')}.`);
  if (!names.length)
    throw new RangeError(`There is nothing to fit; name parameters that are in ${name}'s parameterInfo.`);
  return names;
}

/**
 * Fits a model's parameters to recorded tracks. It starts from the factory's defaults and keeps to its ranges. Test the
 * result on another recording, with `replay`.
 */
export async function calibrate(
  factory: (parameters: Values) => Model,
  tracks: readonly Track[],
  options: CalibrateOptions = {},
): Promise<Calibration> {
  if (typeof factory !== 'function') {
    throw new TypeError(`factory is ${describe(factory)}; give a function that makes the model, such as orca.`);
  }
  const { parameters: chosen, evaluations = 60, onProgress, ...replayOptions } = options;
  checkInteger('evaluations', evaluations, 1, 1e6);
  const first = factory({});
  const names = namesToFit(first, chosen);
  const tried = new Set<string>();
  const evaluate = async (parameters: Values): Promise<Calibration> => {
    tried.add(JSON.stringify(parameters));
    const model = factory(parameters);
    const agent = (index: number) => ({ ...replayOptions.agent?.(index), model });
    const result = await replay(tracks, { ...replayOptions, agent });
    return { parameters, cost: costOf(result), result };
  };

  const startingValue = (name: string): number => Number(first.parameters[name] ?? first.parameterInfo[name].default);
  let best = await evaluate(Object.fromEntries(names.map((name) => [name, startingValue(name)])));
  onProgress?.(tried.size, evaluations, best);
  const helps = async (name: string, stride: number): Promise<boolean> => {
    const parameters = {
      ...best.parameters,
      [name]: stepped(best.parameters[name], stride, first.parameterInfo[name]),
    };
    if (tried.size >= evaluations || tried.has(JSON.stringify(parameters)) || !accepts(factory, parameters))
      return false;
    const candidate = await evaluate(parameters);
    if (candidate.cost < best.cost) best = candidate;
    onProgress?.(tried.size, evaluations, best);
    return best === candidate;
  };

  for (let stride = FIRST_STRIDE; stride >= LAST_STRIDE; ) {
    const before = best;
    for (const name of names) if (!(await helps(name, stride))) await helps(name, -stride);
    if (best === before) stride /= 2;
  }
  return best;
}

/** A factory may refuse values that are each in range, such as two thresholds in the wrong order. */
function accepts(factory: (parameters: Values) => Model, parameters: Values): boolean {
  try {
    factory(parameters);
    return true;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
