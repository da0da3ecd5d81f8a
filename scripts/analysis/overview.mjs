// Every model as a game would run it: its defaults, with the help on.
import { plotTracks } from 'bitecs-crowd/analysis';
import { fixed, MODEL_NAMES, table, walkersNamed } from './command.mjs';
import { fillIn, saveImage } from './page.mjs';
import { runTrials } from './trials.mjs';

const SCENES = ['crossing', 'hallway', 'square', 'blocks', 'room'];
const MODELS = [...MODEL_NAMES, 'pedestrian'];

function cellOf({ metrics: { time, degreesTurned, arrived } }) {
  const late = arrived < 1 ? `, ${fixed(100 * arrived, 1)}% arrive` : '';
  return `${fixed(time, 1)} s, ${fixed(degreesTurned, 0)}°${late}`;
}

export async function writeOverview() {
  const rows = MODELS.map((name) => [`\`${name}\``]);
  for (const scene of SCENES) {
    const results = [];
    for (const title of MODELS) {
      results.push({
        title,
        ...(await runTrials(scene, { seeds: 3, label: `${scene}, ${title}`, ...walkersNamed(title) })),
      });
    }
    if (scene === 'square') saveImage('models-square', plotTracks(results, { columns: 4, width: 210 }));
    results.forEach((result, index) => rows[index].push(cellOf(result)));
  }
  fillIn('choosing-a-model.md', 'overview', table(['Model', ...SCENES], rows, { padded: false }));
}
