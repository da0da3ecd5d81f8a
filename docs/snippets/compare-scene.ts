import { hrvo } from 'bitecs-crowd';
import { createScene, plotTracks, runScene } from 'bitecs-crowd/analysis';

const scene = createScene('crossing', { seed: 2 });
const { metrics, tracks } = await runScene(scene, { model: hrvo(), help: false });
console.log(metrics.degreesTurned, metrics.stripeAngle);
export const svg = plotTracks([{ title: 'HRVO', scene, tracks }]);
