// Crosses scenes with models, and writes a table and trajectory plots.
import { join } from 'node:path';
import { createScene, plotTracks, SCENE_NAMES, writeTrajectories } from 'bitecs-crowd/analysis';
import {
  asPublished,
  PUBLISHED_CROWD,
  fixed,
  listOption,
  MODEL_NAMES,
  positiveOption,
  runCommand,
  save,
  table,
  userPath,
  walkersNamed,
} from './analysis/command.mjs';
import { runTrials } from './analysis/trials.mjs';

const USAGE = `npm run compare -- [options]

  --scenes a,b   or "all" (default: crossing,group-swap,hallway). Circle, fixed-circle, random, forest
                 and park take a count, as in circle-250.
                 ${SCENE_NAMES.join(', ')}
  --models a,b   or "all" (default: calm,orca,hrvo). Parameters follow colons: orca:timeHorizon=5
                 ${MODEL_NAMES.join(', ')}, pedestrian
  --paper        run the models as published: their 'paper' presets, no help, a decision on every tick
  --no-help      only turn off contacts, unsticking and easing
  --no-routes    head straight for the goal, so that only the model gets round walls
  --seeds N      average over N starting arrangements (default: 1)
  --rate N       ticks a second (default: 30)
  --csv          also write each run's trajectories
  --out FOLDER   (default: out/compare)`;

const OPTIONS = {
  scenes: { type: 'string', default: 'crossing,group-swap,hallway' },
  models: { type: 'string', default: 'calm,orca,hrvo' },
  paper: { type: 'boolean' },
  'no-help': { type: 'boolean' },
  'no-routes': { type: 'boolean' },
  seeds: { type: 'string', default: '1' },
  rate: { type: 'string', default: '30' },
  csv: { type: 'boolean' },
  out: { type: 'string', default: 'out/compare' },
};

const COLUMNS = {
  'arrived %': (metrics) => fixed(100 * metrics.arrived, 1),
  'time s': (metrics) => fixed(metrics.time, 1),
  'path m': (metrics) => fixed(metrics.pathLength, 1),
  'm/s': (metrics) => fixed(metrics.speed, 2),
  smoothness: (metrics) => fixed(metrics.smoothness, 2),
  'accel. m/s': (metrics) => fixed(metrics.totalAcceleration, 1),
  'turned °': (metrics) => fixed(metrics.degreesTurned, 0),
  collisions: (metrics) => fixed(metrics.collisionsPerStep, 3),
  'passing m': (metrics) => fixed(metrics.passingDistance, 2),
  lanes: (metrics) => fixed(metrics.laneOrder, 2),
  'stripes °': (metrics) => fixed(metrics.stripeAngle, 0),
  'ms/tick': (metrics) => fixed(metrics.millisecondsPerTick, 3),
};

function namesIn(option, text, all) {
  const names = text === 'all' ? all : listOption(text);
  if (!names.length) throw new RangeError(`--${option} is empty; give names separated by commas, or "all".`);
  return names;
}

await runCommand(USAGE, OPTIONS, async (values, positionals) => {
  if (positionals.length) throw new TypeError(`"${positionals[0]}" follows no option.\n\n${USAGE}`);
  const sceneNames = namesIn('scenes', values.scenes, SCENE_NAMES);
  // A misspelt name should fail now, not after the runs before it.
  for (const name of sceneNames) createScene(name);
  const models = namesIn('models', values.models, MODEL_NAMES).map((name) => ({
    name,
    walkers: walkersNamed(values.paper ? asPublished(name) : name),
  }));
  const settings = {
    seeds: positiveOption('seeds', values.seeds, { whole: true }),
    timeStep: 1 / positiveOption('rate', values.rate),
    help: !values['no-help'],
    routes: !values['no-routes'],
    ...(values.paper && PUBLISHED_CROWD),
  };
  const out = userPath(values.out);
  const sections = [];
  const figures = [];

  for (const sceneName of sceneNames) {
    const results = [];
    for (const { name, walkers } of models) {
      const label = `[${figures.length + 1}/${sceneNames.length * models.length}] ${sceneName}, ${name}`;
      const result = await runTrials(sceneName, { ...settings, ...walkers, label });
      results.push({ title: name, ...result });
      figures.push({ scene: sceneName, model: name, ...result.metrics });
      if (values.csv) save(join(out, `${sceneName}-${name.replace(/\W/g, '-')}.csv`), writeTrajectories(result.tracks));
    }
    const rows = results.map(({ title, metrics }) => [title, ...Object.values(COLUMNS).map((show) => show(metrics))]);
    const section = `## ${sceneName}\n\n${table(['model', ...Object.keys(COLUMNS)], rows)}\n`;
    console.log(section);
    sections.push(`${section}\n![${results[0].scene.description}](${sceneName}.svg)\n`);
    save(join(out, `${sceneName}.svg`), plotTracks(results));
    save(join(out, 'table.md'), sections.join('\n'));
    save(join(out, 'metrics.json'), `${JSON.stringify({ settings, figures }, null, 2)}\n`);
  }
  console.log(`Wrote table.md, metrics.json and a plot for each scene to ${out}`);
});
