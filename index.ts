export { AGENT_STATES, type AgentState, type CrowdComponents, type VectorStore } from './components/index.js';
export * from './src/avoidance/built-in.js';
export { type DensityFilterOptions, withDensityFilter } from './src/avoidance/density-filter.js';
export {
  defineModel,
  type Model,
  type ModelDefinition,
  type ParameterInfo,
  type Perception,
} from './src/avoidance/model.js';
export { type PowerLawOptions, powerLaw } from './src/avoidance/power-law.js';
export { type RvoOptions, rvo } from './src/avoidance/rvo.js';
export { type SocialForceOptions, socialForce } from './src/avoidance/social-force.js';
export type { Reasoning } from './src/avoidance/reasoning.js';
export type { PlaneVector, Point } from './src/math/point.js';
export { buildNavMesh } from './src/navmesh/bake/build.js';
export type { NavMeshOptions } from './src/navmesh/bake/settings.js';
export { loadNavMesh, saveNavMesh } from './src/navmesh/file.js';
export type { BoxShape, CylinderShape, Geometry, LinkOptions, NavMesh, Shape } from './src/navmesh/types.js';
export type {
  AgentOptions,
  AgentSettings,
  Crowd,
  CrowdEvents,
  CrowdOptions,
  CrowdStats,
  CrowdSystems,
  GroupOptions,
  HelpOptions,
  Inspection,
} from './systems/api.js';
export type { Path, QueryOptions, RandomPointOptions, RayHit, RouteFilter } from './systems/queries/api.js';
export { createCrowd } from './systems/crowd.js';
export { pedestrian } from './systems/pedestrian.js';
