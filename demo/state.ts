// What the demo shows, and its form as a query string. An address can hold anything, so every value is checked.
import { createScene, SCENE_NAMES } from 'bitecs-crowd/analysis';
import { createModel, MODEL_NAMES, type ModelChoice } from './models.js';

export const TOWN = 'town';
export const SKIRMISH = 'skirmish';
/** The scenes that are not studies. */
export const LEVEL_NAMES = [TOWN, SKIRMISH];
export const MOST_PEOPLE = 20_000;
/** The furthest into a run that an address may start, in seconds. */
export const LATEST_START = 300;
export const SPEED_RANGE = { min: 0.25, max: 4 };
export const OVERLAY_NAMES = ['navMesh', 'routes', 'velocities', 'personalSpace', 'density', 'trails'] as const;

/** An orbit camera's alpha, beta and radius, then the x, y and z of its target. */
export type CameraPose = readonly [number, number, number, number, number, number];

export interface State {
  scene: string;
  people: number;
  model: ModelChoice;
  /** A second model, shown beside the first. */
  versus: ModelChoice | undefined;
  /** The crowd's option of that name: off leaves the models to themselves. */
  help: boolean;
  show: Record<(typeof OVERLAY_NAMES)[number], boolean>;
  gateClosed: boolean;
  paused: boolean;
  speed: number;
  /** The simulated seconds to run before the first picture. */
  time: number;
  selected: number | undefined;
  camera: CameraPose | undefined;
}

const showing = (names: readonly string[]): State['show'] =>
  Object.fromEntries(OVERLAY_NAMES.map((name) => [name, names.includes(name)])) as State['show'];

export const defaultState = (): State => ({
  scene: TOWN,
  people: 1000,
  model: { name: 'calm', parameters: {} },
  versus: undefined,
  help: true,
  show: showing([]),
  gateClosed: false,
  paused: false,
  speed: 1,
  time: 0,
  selected: undefined,
  camera: undefined,
});

function oneOf<Name extends string>(text: string, names: readonly Name[]): Name {
  const found = names.find((name) => name === text);
  if (found === undefined) throw new RangeError(`give one of ${names.join(', ')}.`);
  return found;
}

function number(text: string, min: number, max: number): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (value >= min && value <= max) return value;
  throw new RangeError(`give a number from ${min} to ${max}.`);
}

function cameraPose(text: string): CameraPose {
  const [alpha, beta, radius, x, y, z] = text.split(',').map((part) => number(part, -1e5, 1e5));
  if (z === undefined || radius <= 0) throw new RangeError('give alpha, beta, a radius above zero, x, y and z.');
  return [alpha, beta, radius, x, y, z];
}

const flag = (text: string): boolean => oneOf(text, ['0', '1']) === '1';
const modelNamed = (text: string): ModelChoice => ({ name: oneOf(text, MODEL_NAMES), parameters: {} });

const READERS: { [Key in keyof State]: (text: string) => State[Key] } = {
  scene: (text) => (LEVEL_NAMES.includes(text) || SCENE_NAMES.includes(text) ? text : createScene(text).name),
  people: (text) => Math.round(number(text, 1, MOST_PEOPLE)),
  model: modelNamed,
  versus: modelNamed,
  help: flag,
  show: (text) => showing(text.split(',').map((name) => oneOf(name, OVERLAY_NAMES))),
  gateClosed: flag,
  paused: flag,
  speed: (text) => number(text, SPEED_RANGE.min, SPEED_RANGE.max),
  time: (text) => number(text, 0, LATEST_START),
  selected: (text) => Math.round(number(text, 1, 1e6)),
  camera: cameraPose,
};

function setParameter(choice: ModelChoice | undefined, name: string, text: string): void {
  if (!choice) throw new RangeError('name the model too.');
  const parameters = { ...choice.parameters, [name]: number(text, -1e9, 1e9) };
  createModel({ name: choice.name, parameters });
  choice.parameters = parameters;
}

/** A value that makes no sense is left at its default, and named among the `problems`. Unknown keys are ignored. */
export function readState(query: string): { state: State; problems: string[] } {
  const given = new URLSearchParams(query);
  const state = defaultState();
  const problems: string[] = [];
  const attempt = (key: string, read: (text: string) => void): void => {
    const text = given.get(key);
    try {
      if (text !== null) read(text);
    } catch (error) {
      problems.push(
        `Ignored ${`${key}=${text}`.slice(0, 60)} in the address: ${(error as Error).message.slice(0, 400)}`,
      );
    }
  };
  for (const [key, read] of Object.entries(READERS))
    attempt(key, (text) => Object.assign(state, { [key]: read(text) }));
  for (const key of given.keys()) {
    const [side, name] = key.split('.');
    if (name && (side === 'model' || side === 'versus')) attempt(key, (text) => setParameter(state[side], name, text));
  }
  return { state, problems };
}

function toTexts({ model, versus, show, camera, time, ...plain }: State): Record<string, string> {
  const parametersOf = (side: string, choice?: ModelChoice): [string, number][] =>
    Object.entries(choice?.parameters ?? {}).map(([name, value]) => [`${side}.${name}`, value]);
  const values = {
    ...plain,
    model: model.name,
    ...Object.fromEntries(parametersOf('model', model)),
    versus: versus?.name,
    ...Object.fromEntries(parametersOf('versus', versus)),
    show: OVERLAY_NAMES.filter((name) => show[name]).join(),
    time: Number(time.toFixed(3)),
    camera: camera?.map((value) => Number(value.toFixed(2))).join(),
  };
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, String(typeof value === 'boolean' ? Number(value) : value)]),
  );
}

/** Leaves out what is at its default. */
export function writeState(state: State): string {
  const usual = toTexts(defaultState());
  const changed = Object.entries(toTexts(state)).filter(([key, text]) => text !== usual[key]);
  return new URLSearchParams(changed).toString().replaceAll('%2C', ',');
}
