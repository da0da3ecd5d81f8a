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
const DOOR_WIDTHS = [0.7, 0.9, 1.2, 1.6, 2, 3, 4];
const FLOWS = [
  { title: 'One-way', recorded: RECORDED.oneWay, tolerance: 0.15, twoWay: false },
  { title: 'Two-way', recorded: RECORDED.twoWay, tolerance: 0.2, twoWay: true },
];
const DOOR_TOLERANCE = 0.2;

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
  // The densest crowd thins out from its front before it is measured, so two more start denser still.
  for (const density of [...recorded.map(([people]) => people), ...(twoWay ? [] : [3.25, 3.4])]) {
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

async function measureDoors() {
  const rows = [];
  const ours = [];
  const panels = [];
  for (const width of DOOR_WIDTHS) {
    const real = RECORDED.doors.find(([recorded]) => recorded === width)?.[1];
    const show = (flow) =>
      real
        ? flagged(
            `${fixed(flow, 2)} (${signed(100 * (flow / real - 1), 0)}%)`,
            Math.abs(flow / real - 1) <= DOOR_TOLERANCE,
          )
        : fixed(flow, 2);
    const runs = await repeat(door, { width });
    const wideMesh = await repeat(door, { width, meshRadius: 0.25 });
    rows.push([String(width), fixed(real, 2), show(meanOf(runs, 'flow')), show(meanOf(wideMesh, 'flow'))]);
    ours.push([width, meanOf(runs, 'flow')]);
    if (width === 1.2) panels.push({ title: 'A room empties through a door of 1.2 m', ...runs[0] });
  }
  const series = [
    { name: 'pedestrian', points: ours },
    { name: 'recorded, with the margin aimed for', points: RECORDED.doors, tolerance: (flow) => DOOR_TOLERANCE * flow },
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
  const doorHeader = ['Door, m', 'Recorded', '`agentRadius` 0.2', '`agentRadius` 0.25'];
  fillIn(PAGE, 'doors', table(doorHeader, doors.rows, { padded: false }));
}

export async function writeReplay(folder) {
  const entries = ['pedestrian', ...MODEL_NAMES].map((name) => [`\`${name}\``, walkersNamed(name)]);
  const read = (name) => readRecording(join(folder, `${name}.txt`), { 'frame-rate': '25' });
  const fitted = await replayAll(read('students03'), entries, { episodes: 400 });
  const tested = await replayAll(read('zara01'), entries);
  const cells = ({ scores }, index) => [fixed(scores[index][1].error, 3), String(scores[index][1].nearCollisions)];
  const rows = tested.scores.map(([name], index) => [name, ...cells(tested, index), ...cells(fitted, index)]);
  const titles = (name, { episodes }) => [`${name}, ${episodes} episodes: error, m`, 'Near-collisions'];
  const header = ['', ...titles('zara01', tested), ...titles('students03', fitted)];
  fillIn(PAGE, 'replay', table(header, rows, { padded: false }));
}
