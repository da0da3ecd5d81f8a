export { measureTracks } from './metrics/measure-tracks.js';
export type { Metrics } from './metrics/meter.js';
export { type PlotOptions, type PlotPanel, plotTracks } from './plot/plot-tracks.js';
export { type PopulateOptions, populateScene, type RunMetrics, type SceneRun } from './scene-run.js';
export { createScene, SCENE_NAMES } from './scenes/catalogue.js';
export { type MovingObstacle, type Rectangle, type Scene, type SceneAgent, sceneGeometry } from './scenes/scene.js';
export type { Track } from './track.js';
export { type ReadOptions, readTrajectories } from './files/read.js';
export { writeTrajectories } from './files/write.js';
