// What the analysis commands share: arguments, models by name, progress and tables.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import * as entry from 'bitecs-crowd';

const library = { ...entry };

export const MODEL_NAMES = [
  'calm',
  'orca',
  'hrvo',
  'velocitySpace',
  'predictive',
  'gradientVision',
  'densityVision',
  'bearingVision',
  'rvo',
  'socialForce',
  'powerLaw',
];

/** Runs `main` with the parsed arguments. A failure is one message, without a stack. */
export async function runCommand(usage, options, main) {
  try {
    const { values, positionals } = parseArgs({
      options: { ...options, help: { type: 'boolean', short: 'h' } },
      allowPositionals: true,
    });
    if (values.help) console.log(usage);
    else await main(values, positionals);
  } catch (error) {
    showProgress('');
    console.error(error.code?.startsWith?.('ERR_PARSE_ARGS') ? `${error.message}\n\n${usage}` : error.message);
    process.exitCode = 1;
  }
}

/** npm runs commands in the project's root; a path is meant from where the command was typed. */
export const userPath = (path) => resolve(process.env.INIT_CWD ?? '.', path);

export function save(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export function positiveOption(name, text, { whole = false } = {}) {
  if (text === undefined) return undefined;
  const value = Number(text);
  if (value > 0 && (whole ? Number.isInteger(value) : Number.isFinite(value))) return value;
  throw new RangeError(`--${name} is "${text}"; give a ${whole ? 'whole ' : ''}number above zero.`);
}

export const listOption = (text) => text.split(/[\s,]+/).filter(Boolean);

function parseSetting(setting) {
  const [name, text] = setting.split('=');
  if (!text) throw new TypeError(`"${setting}" sets nothing; write it as in orca:timeHorizon=5.`);
  if (text === 'true' || text === 'false') return [name, text === 'true'];
  return [name, Number.isNaN(Number(text)) ? text : Number(text)];
}

/** Reads `orca` or `orca:timeHorizon=5:maxNeighbours=6`, as a factory whose defaults are those settings. */
export function modelFactory(text) {
  const [name, ...settings] = text.split(':');
  if (name !== 'pedestrian' && !MODEL_NAMES.includes(name)) {
    throw new RangeError(`There is no model "${name}"; give one of ${MODEL_NAMES.join(', ')}, pedestrian.`);
  }
  const factory = name === 'pedestrian' ? library.pedestrianModel : library[name];
  const given = Object.fromEntries(settings.map(parseSetting));
  return (parameters) => factory({ ...given, ...parameters });
}

/** What the crowd must leave to a model, for it to run as published. */
export const PUBLISHED_CROWD = { help: false, decisionInterval: 0 };

/** Adds the paper's preset to a model's name, if it has one. Settings that follow the name still win. */
export function asPublished(text) {
  const [name, ...settings] = text.split(':');
  const hasPresets = 'preset' in modelFactory(name)().parameters;
  return [name, ...(hasPresets ? ['preset=paper'] : []), ...settings].join(':');
}

/** The options of `runScene` or `replay` for a model's name. `pedestrian` brings its own bodies and speeds. */
export function walkersNamed(text, parameters) {
  if (text === 'pedestrian' && !parameters) return { agent: (index) => library.pedestrian(index) };
  const model = modelFactory(text)(parameters);
  return text.startsWith('pedestrian') ? { agent: (index) => ({ ...library.pedestrian(index), model }) } : { model };
}

let lastLogged = 0;

/** One line that rewrites itself on a terminal; in a log, a line every few seconds. */
export function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, process.stderr.columns - 1 || undefined)}`);
  else if (text && Date.now() - lastLogged > 3000) {
    lastLogged = Date.now();
    console.error(text);
  }
}

/** Milliseconds of processor time, which other programs disturb less than the time of day. */
export function processorClock() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A Markdown table. Padded, it also reads well as plain text. */
export function table(header, rows, { padded = true } = {}) {
  const widths = header.map((_, column) =>
    padded ? Math.max(...[header, ...rows].map((row) => row[column].length)) : 0,
  );
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(Math.max(3, width))), ...rows].map(line).join('\n');
}

export const fixed = (value, digits) => (value === undefined ? '–' : value.toFixed(digits));

/** Leaves out what was not measured. */
export function mean(values) {
  const known = values.filter((value) => value !== undefined);
  return known.length ? known.reduce((total, value) => total + value, 0) / known.length : undefined;
}
