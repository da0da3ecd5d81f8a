// `pedestrian` beside the recordings.
import { join } from 'node:path';
import { plotTracks } from 'bitecs-crowd/analysis';
import { plotCharts } from './charts.mjs';
import { fixed, MODEL_NAMES, mean, showProgress, table, walkersNamed } from './command.mjs';
import { corridor, door, interpolate, RECORDED } from './experiments.mjs';
import { fillIn, saveImage } from './page.mjs';
import { readRecording, replayAll } from './recordings.mjs';

const PAGE = 'real-people.md';
const SEEDS = [1, 2, 3];
const DOOR_WIDTHS = [0.5, 0.7, 1, 1.2, 1.5, 1.8, 2.4, 3, 4];
const MESH_RADII = [0.15, 0.2, 0.25];
const FLOWS = [
  { title: 'One-way', recorded: RECORDED.oneWay, tolerance: 0.15, twoWay: false },
  { title: 'Two-way', recorded: RECORDED.twoWay, tolerance: 0.2, twoWay: true },
];
const DOOR_TOLERANCE = 0.15;

async function repeat(experiment, settings, seeds = SEEDS) {
  const runs = [];
  for (const seed of seeds) {
    showProgress(`${experiment.name}, ${JSON.stringify(settings)}, seed ${seed}`);
    runs.push(await experiment({ walkers: walkersNamed('pedestrian'), seed, ...settings }));
  }
  showProgress('');
  return runs;
}

const meanOf = (runs, name) => mean(runs.map((run) => run[name]));
const flagged = (text, within) => (within ? text : `**${text}, a miss**`);
const signed = (value, digits) => `${value < 0 ? '−' : '+'}${fixed(Math.abs(value), digits)}`;

async function measureFlow({ title, recorded, tolerance, twoWay }) {
  const rows = [];
  const ours = [];
  for (const [density] of recorded) {
    const runs = await repeat(corridor, { density, twoWay, toTheEnd: true });
    const [measured, speed] = ['density', 'speed'].map((name) => meanOf(runs, name));
    const real = interpolate(recorded, measured);
    const left = mean(runs.map(({ metrics }) => metrics.arrived));
    const difference = flagged(signed(speed - real, 2), Math.abs(speed - real) <= tolerance);
    rows.push([
      title,
      fixed(measured, 2),
      fixed(real, 2),
      fixed(speed, 2),
      difference,
      flagged(`${fixed(100 * left, 1)}%`, left === 1),
    ]);
    ours.push([measured, speed]);
  }
  const series = [
    { name: 'pedestrian', points: ours },
    { name: 'recorded, with the margin aimed for', points: recorded, tolerance: () => tolerance },
  ];
  const axes = { x: { label: 'people/m²', max: 3.5, step: 0.5 }, y: { label: 'm/s', max: 1.75, step: 0.25 } };
  return { rows, chart: { title, ...axes, series } };
}

function doorCell(runs, real) {
  if (runs.every(({ metrics }) => metrics.arrived === 0)) return 'shut';
  const flow = meanOf(runs, 'flow');
  if (!real) return fixed(flow, 2);
  const excess = flow / real - 1;
  return flagged(`${fixed(flow, 2)} (${signed(100 * excess, 0)}%)`, Math.abs(excess) <= DOOR_TOLERANCE);
}

async function measureDoors() {
  const rows = [];
  const ours = [];
  const panels = [];
  for (const width of DOOR_WIDTHS) {
    const [fitted, unseen] = [RECORDED.doors, RECORDED.entrances].map((doors) => new Map(doors).get(width));
    const real = fitted ?? unseen;
    const byRadius = [];
    for (const meshRadius of MESH_RADII) byRadius.push(await repeat(door, { width, meshRadius }));
    const flows = byRadius.map((runs) => meanOf(runs, 'flow'));
    const use = fitted ? ', fitted' : unseen ? ', held out' : '';
    rows.push([String(width), fixed(real, 2) + use, ...byRadius.map((runs) => doorCell(runs, real))]);
    ours.push([width, mean(flows.filter((flow) => flow > 0))]);
    if (width === 1.2) panels.push({ title: 'A room empties through a door of 1.2 m', ...byRadius[1][0] });
  }
  const series = [
    { name: 'pedestrian', points: ours },
    {
      name: 'recorded, with the margin aimed for',
      points: [...RECORDED.doors, ...RECORDED.entrances],
      tolerance: (flow) => DOOR_TOLERANCE * flow,
    },
  ];
  const axes = { x: { label: 'width, m', max: 4, step: 1 }, y: { label: 'people a second', max: 10, step: 2 } };
  return { rows, panels, chart: { title: 'Doors', ...axes, series } };
}

/** Three seconds in the middle of the corridor, each direction in a panel of its own. */
async function lanePanels() {
  const [{ scene, tracks }] = await repeat(corridor, { density: 1.55, twoWay: true }, [1]);
  const frame = { boxes: [], floor: { ...scene.floor, minX: -8, maxX: 8 } };
  const clip = (track) => ({
    ...track,
    ...Object.fromEntries(['time', 'x', 'z'].map((name) => [name, track[name].slice(200, 230)])),
  });
  return ['Two-way flow at 1.55 people/m², after 20 s: those going right', 'and those going left'].map(
    (title, group) => ({
      title,
      scene: frame,
      tracks: tracks.filter((track) => track.group === group && Math.abs(track.x[215]) < 10).map(clip),
    }),
  );
}

export async function writeFlows() {
  const flows = [await measureFlow(FLOWS[0]), await measureFlow(FLOWS[1])];
  const doors = await measureDoors();
  saveImage('people-flows', plotCharts([...flows, doors].map(({ chart }) => chart)));
  saveImage('people-tracks', plotTracks([...(await lanePanels()), ...doors.panels], { columns: 1, width: 560 }));
  const corridorHeader = ['Flow', 'People/m²', 'Recorded m/s', '`pedestrian` m/s', 'Difference', 'Got out'];
  fillIn(
    PAGE,
    'corridors',
    table(
      corridorHeader,
      flows.flatMap(({ rows }) => rows),
      { padded: false },
    ),
  );
  const doorHeader = ['Door, m', 'Recorded', ...MESH_RADII.map((radius) => `Baked at ${radius}`)];
  fillIn(PAGE, 'doors', table(doorHeader, doors.rows, { padded: false }));
}

const STREET = { 'frame-rate': '25' };
const LABORATORY = { 'frame-rate': '16', unit: 'cm' };
const RECORDINGS = [
  { name: 'zara01', place: 'A shopping street', use: 'held out', file: STREET },
  { name: 'students03', place: 'A busy campus', use: 'fitted', file: STREET },
  { name: 'bo-360-090-090', place: 'A two-way corridor', use: 'held out', file: LABORATORY },
  { name: 'uo-100-180-180', place: 'A one-way corridor', use: 'held out', file: LABORATORY },
  { name: 'uo-050-180-180', place: 'The same, nearly empty', use: 'fitted', file: LABORATORY },
];

const errorBeside = (straight, { error }) => `${fixed(error, 2)} (${signed(100 * (error / straight.error - 1), 0)}%)`;

export async function writeReplay(folder) {
  const read = ({ name, file }) => readRecording(join(folder, `${name}.txt`), file);
  const walkers = (names) => names.map((name) => [`\`${name}\``, walkersNamed(name)]);
  const rows = [];
  for (const recording of RECORDINGS) {
    const { episodes, scores } = await replayAll(read(recording), walkers(['pedestrian', 'calm']));
    const [real, straight, ours, calm] = scores.map(([, score]) => score);
    const near = [real, straight, ours].map((score) => score.nearCollisions).join(' / ');
    const errors = [fixed(straight.error, 2), errorBeside(straight, ours), errorBeside(straight, calm)];
    rows.push([`${recording.place} (${recording.name})`, recording.use, String(episodes), ...errors, near]);
  }
  const header = ['Recording', 'Use', 'Episodes', 'Straight line, m', '`pedestrian`', '`calm`', 'Near-collisions'];
  fillIn(PAGE, 'replay', table(header, rows, { padded: false }));

  const { scores } = await replayAll(read(RECORDINGS[0]), walkers(MODEL_NAMES.filter((name) => name !== 'calm')));
  const others = scores
    .slice(2)
    .map(([name, score]) => [name, errorBeside(scores[1][1], score), String(score.nearCollisions)]);
  fillIn(PAGE, 'others', table(['Model', 'Error, m', 'Near-collisions'], others, { padded: false }));
}
