// Runs a crowd, and draws some of its moments side by side as SVG. X runs to the right and z up the page.
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { sceneGeometry } from 'bitecs-crowd/analysis';

const WIDTH = 900;
const GAP = 10;
const CAPTION_HEIGHT = 24;
/** A trail is the last so many samples, which are this many ticks apart. */
const [TRAIL_SAMPLES, SAMPLE_TICKS] = [4, 10];
/** Lengths are written as whole numbers of this part of a metre, which keeps files small. */
const UNITS = 20;

const units = (metres) => Math.round(metres * UNITS);
const rectangle = ({ minX, minZ, maxX, maxZ }, fill) =>
  `<path d="M${units(minX)} ${units(-maxZ)}H${units(maxX)}V${units(-minZ)}H${units(minX)}z" fill="${fill}"/>`;

function drawAgents(agents) {
  const colours = [...new Set(agents.map(({ colour }) => colour))];
  const paths = (pathOf) =>
    colours.map((colour) => {
      const data = agents.filter((agent) => agent.colour === colour).map(({ trail }) => pathOf(trail));
      return `<path stroke="${colour}" d="${data.join('')}"/>`;
    });
  // A line of no length with round ends is a disc.
  return [
    `<g stroke-width="2" opacity=".45">${paths((trail) => `M${trail.join(' ')}`).join('')}</g>`,
    `<g stroke-width="${units(0.5)}">${paths((trail) => `M${trail.at(-1)}h0`).join('')}</g>`,
  ].join('');
}

/** The agents at each of the story's moments, each with its colour and its trail. */
export async function film(story) {
  const crowd = await createCrowd(createWorld(), { navMesh: await buildNavMesh(sceneGeometry(story)) });
  const cast = new Map();
  story.start(crowd, (colour, options) => {
    const entity = crowd.addAgent(options);
    cast.set(entity, { colour, trail: [] });
    return entity;
  });
  const { x, z } = crowd.components.Position;
  const sample = () => {
    for (const [entity, agent] of cast)
      agent.trail = [...agent.trail.slice(-TRAIL_SAMPLES), `${units(x[entity])} ${units(-z[entity])}`];
  };
  sample();
  const frames = story.moments.map(([seconds]) => {
    while (crowd.stats.ticks < seconds / crowd.timeStep) {
      for (let tick = 0; tick < SAMPLE_TICKS; tick++) crowd.step();
      sample();
    }
    return structuredClone([...cast.values()]);
  });
  crowd.dispose();
  return frames;
}

export function drawStrip({ moments, boxes, view }, frames) {
  const width = (WIDTH - GAP * (moments.length + 1)) / moments.length;
  const height = Math.round((width * (view.maxZ - view.minZ)) / (view.maxX - view.minX));
  const viewBox = [view.minX, -view.maxZ, view.maxX - view.minX, view.maxZ - view.minZ].map(units).join(' ');
  const panels = moments.map(([seconds, caption], index) => {
    const left = (GAP + index * (width + GAP)).toFixed(1);
    return [
      `<text x="${left}" y="${CAPTION_HEIGHT - 7}" fill="#222">${seconds} s: ${caption}</text>`,
      `<svg x="${left}" y="${CAPTION_HEIGHT}" width="${width.toFixed(1)}" height="${height}" viewBox="${viewBox}">`,
      rectangle(view, '#f5f3ee'),
      ...boxes.map((box) => rectangle(box, '#77736c')),
      `${drawAgents(frames[index])}</svg>`,
    ].join('');
  });
  const fullHeight = CAPTION_HEIGHT + height + GAP;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${fullHeight}" viewBox="0 0 ${WIDTH} ${fullHeight}" font-family="sans-serif" font-size="13" fill="none" stroke-linecap="round" stroke-linejoin="round">
<rect width="100%" height="100%" fill="#fff"/>
${panels.join('\n')}
</svg>
`;
}
