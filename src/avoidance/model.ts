import { checkInteger, checkKeys, checkRange, describe } from '../check.js';
import { KIND_SCRIPT, MAX_NEIGHBOURS } from '../kernel/constants.js';
import type { PlaneVector } from '../math/point.js';

/** What a parameter means, for validation and for user interfaces. */
export interface ParameterInfo {
  /** The value that it has unless one is given. */
  readonly default: number;
  /** The least that it may be. */
  readonly min: number;
  /** The most that it may be. */
  readonly max: number;
  /** Such as `'s'` or `'m'`. Metres are meant for an agent of radius 0.25, and scale with the radius. */
  readonly unit: string;
  /** Whether it must be a whole number. */
  readonly integer?: boolean;
}

/** A way of avoiding others. One instance serves any number of agents, in any number of crowds. */
export interface Model {
  /** The name of its factory, or the one given to `defineModel`. */
  readonly name: string;
  /** The values in use, defaults included. */
  readonly parameters: Readonly<Record<string, number | string | boolean>>;
  /** The unit and range of each numeric parameter. */
  readonly parameterInfo: Readonly<Record<string, ParameterInfo>>;
}

/** One agent and its surroundings, in world units. The object is reused: copy what you want to keep. */
export interface Perception {
  /** The agent that is deciding. */
  readonly entity: number;
  /** The radius of its body. */
  readonly radius: number;
  /** The gap that the agent likes to keep between its body and another. It shrinks in a crush. */
  readonly personalSpace: number;
  /** The radius over 0.25. Multiply lengths, speeds and accelerations that are meant for people in metres by it. */
  readonly scale: number;
  /** The speed at which it likes to walk. */
  readonly speed: number;
  /** The most speed that it may use. */
  readonly maxSpeed: number;
  /** Its velocity now. */
  readonly velocity: Readonly<PlaneVector>;
  /** The velocity that it would take with nobody about. */
  readonly preferred: Readonly<PlaneVector>;
  /**
   * How far it means to go along the preferred velocity before it turns or stops. Ignore what lies beyond, or a goal by
   * a wall cannot be reached.
   */
  readonly targetDistance: number;
  /** Seconds until this agent decides again. A force model integrates over this. */
  readonly interval: number;
  /** Nearest first, unless `maxNeighbours` is above 32. Positions are relative to the agent; velocities are not. */
  readonly neighbours: {
    readonly count: number;
    readonly x: Float32Array;
    readonly z: Float32Array;
    readonly velocityX: Float32Array;
    readonly velocityZ: Float32Array;
    readonly radius: Float32Array;
    /** The part of the avoiding that falls to this agent: 0.5 between equals, 1 where the other will not reciprocate. */
    readonly share: Float32Array;
  };
  /**
   * Segments relative to the agent. They are navmesh edges, so its centre may come as close as their `radius`, which is
   * 0 unless the agent is wider than the navmesh was baked for.
   */
  readonly walls: {
    readonly count: number;
    readonly radius: number;
    readonly startX: Float32Array;
    readonly startZ: Float32Array;
    readonly endX: Float32Array;
    readonly endZ: Float32Array;
  };
  /**
   * Four numbers that the crowd keeps for this agent between decisions, and saves in snapshots. Zero at first and after
   * a change of model.
   */
  readonly memory: Float32Array;
  /** A number in [0, 1) that replays exactly. */
  random(): number;
}

/** What a model perceives, and what others may assume of it. */
export interface Senses {
  /**
   * How many of the nearest agents it is told of, from 1 to 256. Above 32, it is told of all in range, in no order.
   * @default 10
   */
  maxNeighbours?: number;
  /** Metres within which it is told of agents, from 0.5 to 50. They grow with the agent's `scale`. @default 5 */
  neighbourRange?: number;
  /** The same for walls, from 0 to 50. @default 2 */
  wallRange?: number;
  /** Whether it takes its `share` of each avoidance, so that other reciprocal models may count on that. @default false */
  reciprocal?: boolean;
}

/** What `defineModel` makes a model from. */
export interface ModelDefinition extends Senses {
  /** Names the model in errors and snapshots. */
  name: string;
  /** Values that tell this instance from others of its name. A crowd takes two with the same values for one model. */
  parameters?: Model['parameters'];
  /** The unit and range of each numeric parameter, for a user interface. */
  parameterInfo?: Model['parameterInfo'];
  /**
   * Writes the velocity for the coming interval into `chosen`, which starts as the preferred one. The crowd limits it
   * to the agent's top speed.
   */
  decide(this: void, agent: Perception, chosen: PlaneVector): void;
}

/** How the crowd runs a model. */
export interface ModelProgram extends Required<Senses> {
  kind: number;
  /** How far ahead of the agent the search for neighbours is centred, as a part of the distance to the last of them. */
  lookAhead: number;
  /** How many neighbours it is told of while it walks unhindered. @default maxNeighbours */
  freeNeighbours?: number;
  /** Whether it keeps a distance to the one ahead by itself. Others are put in file earlier. @default false */
  queues?: boolean;
  /** Whether it takes turns at doors, and passes those who outrank it, by itself. @default false */
  hasManners?: boolean;
  /** Whether it follows its paper to the letter, without the safeguards that a game wants. @default false */
  isLiteral?: boolean;
  /** Whether the crowd keeps its agents in file, and hides their neighbours' swaying. @default false */
  needsComposure?: boolean;
  /** Whether it is told of its neighbours' heights, and of obstacles that move. @default false */
  sees?: boolean;
  /** Whether it can do without walls while the agent walks freely along its route. @default false */
  trustsRoute?: boolean;
  /** The kernel's parameter record, every field a float. */
  values: readonly number[];
  /** The density filter's parameter record, if the model has one in front of it. */
  filterValues?: readonly number[];
  /** The model behind that filter. */
  unfiltered?: Model;
  decide?: ModelDefinition['decide'];
}

const programs = new WeakMap<Model, ModelProgram>();

export function programOf(model: Model): ModelProgram {
  const program = programs.get(model);
  if (program) return program;
  throw new TypeError(`model is ${describe(model)}; give the result of a factory such as orca(), or of defineModel().`);
}

export function createModel(model: Model, program: ModelProgram): Model {
  const frozen = Object.freeze({ ...model, parameters: Object.freeze({ ...model.parameters }) });
  programs.set(frozen, program);
  return frozen;
}

/** Fills in defaults and checks ranges. `otherKeys` are the options that are not numbers, which the caller checks. */
export function resolveParameters<Name extends string>(
  model: string,
  info: Readonly<Record<Name, ParameterInfo>>,
  given: Partial<Record<NoInfer<Name>, number>>,
  otherKeys: readonly string[] = [],
): Record<Name, number> {
  checkKeys(`${model}()`, given, [...Object.keys(info), ...otherKeys]);
  const entries = Object.entries<ParameterInfo>(info).map(([name, { default: usual, min, max, integer }]) => {
    const check = integer ? checkInteger : checkRange;
    return [name, check(`${model}(): ${name}`, given[name as Name] ?? usual, min, max)];
  });
  return Object.fromEntries(entries) as Record<Name, number>;
}

/** Orders named values as the fields of a kernel record. */
export function toRecord<Name extends string>(
  fields: Readonly<Record<Name | 'WORDS', number>>,
  values: Readonly<Record<Exclude<NoInfer<Name>, 'WORDS'>, number>>,
): number[] {
  const names = Object.keys(fields).filter((name) => name !== 'WORDS') as Exclude<Name, 'WORDS'>[];
  return names.map((name) => values[name]);
}

/** Makes a model from a plain function. It runs on the caller's thread. */
export function defineModel(definition: ModelDefinition): Model {
  const { name, decide, parameters = {}, parameterInfo = {} } = definition;
  if (typeof name !== 'string' || !name) throw new TypeError(`name is ${describe(name)}; give the model a name.`);
  if (typeof decide !== 'function') throw new TypeError(`${name}: decide is ${describe(decide)}; give a function.`);
  return createModel(
    { name, parameters, parameterInfo },
    {
      kind: KIND_SCRIPT,
      maxNeighbours: checkInteger(`${name}: maxNeighbours`, definition.maxNeighbours ?? 10, 1, MAX_NEIGHBOURS),
      neighbourRange: checkRange(`${name}: neighbourRange`, definition.neighbourRange ?? 5, 0.5, 50),
      wallRange: checkRange(`${name}: wallRange`, definition.wallRange ?? 2, 0, 50),
      reciprocal: definition.reciprocal ?? false,
      lookAhead: 0,
      values: [],
      decide,
    },
  );
}
