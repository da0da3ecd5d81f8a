// Runs one decision of a built-in model on a situation given as plain objects, without a crowd.
import { programOf } from '../../src/avoidance/model.js';
import { readReasoning } from '../../src/avoidance/reasoning.js';
import * as constants from '../../src/kernel/constants.js';
import { ADDRESS_NAMES, MoverField, ViewField } from '../../src/wasm/layout.generated.js';
import { compileKernel, createMemory } from '../../src/wasm/module.js';

const SCRATCH = 65536;
const PARAMETERS = SCRATCH + constants.SCRATCH_BYTES;
const TRACES = PARAMETERS + 1024;

const memory = createMemory(TRACES + constants.MAX_TRACES * constants.TRACE_WORDS * 4, false);
const addresses = { ...Object.fromEntries(ADDRESS_NAMES.map((name) => [name, 0])), scratch: SCRATCH };
export const { exports: kernel } = await WebAssembly.instantiate(await compileKernel(false), {
  env: { memory },
  addresses,
});
kernel.buildPackTable();
const floats = new Float32Array(memory.buffer);
const ints = new Int32Array(memory.buffer);
const view = SCRATCH / 4;

const RANK_COLUMN = 9;
const HEIGHT_COLUMN = 10;
const MOVERS_COLUMN = 11;
const NOBODY = { x: 1e9, z: 1e9, radius: 0 };
const INTEGERS = new Set([
  'neighbourCount',
  'wallCount',
  'moverCount',
  'randomState',
  'rank',
  'isLiteral',
  'traces',
  'traceCount',
]);

const startOf = (column) => (SCRATCH + constants.NEIGHBOURS_OFFSET + column * constants.NEIGHBOUR_COLUMN_BYTES) / 4;

function writeColumns(offset, columnBytes, rows) {
  rows.forEach((row, index) => {
    row.forEach((value, column) => (floats[(SCRATCH + offset + column * columnBytes) / 4 + index] = value));
  });
}

/**
 * `self` has fields of the kernel's View; a neighbour {x, z, velocityX, velocityZ, radius, share, intentX, intentZ, rank, height};
 * a wall four numbers; a mover fields of the kernel's Mover.
 */
export function writeView({ self, neighbours = [], walls = [], movers = [] }) {
  const usual = {
    radius: 0.25,
    height: 1.8,
    personalSpace: 0.2,
    scale: 1,
    speed: 1.3,
    maxSpeed: 2,
    targetDistance: 100,
    interval: 0.1,
    beat: 0.25 / 1.3,
    inertia: 1,
    nearestGap: 1e9,
  };
  const fields = {
    ...usual,
    traces: TRACES,
    neighbourCount: neighbours.length,
    wallCount: walls.length,
    moverCount: movers.length,
    ...self,
  };
  ints.fill(0, view, view + ViewField.WORDS);
  for (const [name, value] of Object.entries(fields))
    (INTEGERS.has(name) ? ints : floats)[view + ViewField[name]] = value;
  const rows = [...neighbours, NOBODY, NOBODY, NOBODY].map(
    ({ x, z, velocityX = 0, velocityZ = 0, radius = 0.25, share = 0.5, intentX = velocityX, intentZ = velocityZ }) => [
      x,
      z,
      velocityX,
      velocityZ,
      radius,
      share,
      intentX,
      intentZ,
    ],
  );
  writeColumns(constants.NEIGHBOURS_OFFSET, constants.NEIGHBOUR_COLUMN_BYTES, rows);
  ints.set([...neighbours.map(({ rank = 0 }) => rank), 0, 0, 0], startOf(RANK_COLUMN));
  floats.set(
    neighbours.map(({ height = fields.height }) => height),
    startOf(HEIGHT_COLUMN),
  );
  const moverFields = Object.keys(MoverField).filter((name) => name !== 'WORDS');
  floats.set(
    movers.flatMap((mover) => moverFields.map((name) => mover[name] ?? 0)),
    startOf(MOVERS_COLUMN),
  );
  writeColumns(constants.WALLS_OFFSET, constants.WALL_COLUMN_BYTES, walls);
}

export const readView = (name) => (INTEGERS.has(name) ? ints : floats)[view + ViewField[name]];

/** Copies a parameter record into the kernel's memory and returns its address. */
export function writeParameters(values) {
  floats.set(values, PARAMETERS / 4);
  return PARAMETERS;
}

export function decide(model, situation) {
  const { kind, values, isLiteral = false } = programOf(model);
  writeView({ ...situation, self: { ...situation.self, isLiteral } });
  kernel.decide(kind, writeParameters(values));
  const traces = floats.subarray(TRACES / 4, TRACES / 4 + readView('traceCount') * constants.TRACE_WORDS);
  return { x: readView('chosenX'), z: readView('chosenZ'), reasoning: readReasoning(traces) };
}
