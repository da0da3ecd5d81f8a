// Checks on what users pass in. Each error names the value and the cure.
import type { Point } from './math/point.js';

/** A file's whole text is easily given in the wrong place. */
const LONGEST_QUOTE = 60;

const shortened = (text: string): string => (text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);

/** A value as an error quotes it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shortened(value));
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : shortened(String(value));
}

/** The largest size of any number that the simulation takes; its square still fits a 32-bit float. */
export const LARGEST = 1e9;

export function checkRange(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw new RangeError(`${name} is ${describe(value)}; give a number from ${min} to ${max}.`);
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value <= LARGEST) return value;
  throw new RangeError(`${name} is ${describe(value)}; give a finite number above zero.`);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} is ${describe(value)}; give a whole number from ${min} to ${max}.`);
}

const isCoordinate = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= LARGEST;

export function checkPoint(name: string, point: Point): Point {
  if (typeof point !== 'object' || point === null) {
    throw new TypeError(`${name} is ${describe(point)}; give an object with x, y and z.`);
  }
  if (isCoordinate(point.x) && isCoordinate(point.y) && isCoordinate(point.z)) return point;
  const axis = isCoordinate(point.x) ? (isCoordinate(point.y) ? 'z' : 'y') : 'x';
  throw new RangeError(`${name}.${axis} is ${describe(point[axis])}; give a finite number within ±${LARGEST}.`);
}

/** Catches a misspelt option, which would otherwise do nothing. */
export function checkKeys(name: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`${name} was given ${describe(options)}; give an object of options.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${name} has no option ${describe(unknown)}; it takes ${known.join(', ')}.`);
}
