import type { ADDRESS_NAMES } from './layout.generated.js';

/** The kernel's imports, as src/kernel/core/addresses.ts lists them. */
export type Addresses = Record<(typeof ADDRESS_NAMES)[number], number>;

/** The kernel's exports, as src/kernel/index.ts lists them. A boolean crosses as 0 or 1. */
export interface Kernel {
  buildPackTable(): void;
  runJob(job: number, from: number, to: number): void;
  backUpJob(job: number, from: number, to: number, backup: number): void;
  undoJob(job: number, from: number, to: number, backup: number): void;

  takeInbox(column: number): void;
  gather(): number;
  measureGaits(): void;
  measureCrowd(): void;
  beginPlanning(): void;
  continuePlanning(): number;
  compactRoutes(): void;
  directTraffic(): void;
  sortIntoGrid(): void;
  answerCalls(): void;
  reorderRecords(): void;
  prepareScripted(first: number): number;
  commitScripted(index: number): void;
  collectSignals(): number;

  gazeAlong(entity: number, x: number, z: number): void;
  isOpenRoundTarget(index: number, x: number, z: number, distance: number): number;
  givePlace(index: number, x: number, z: number, isInnermost: number): void;
  denyPlace(index: number, distance: number): void;
  directMarch(count: number, style: number): void;
  outlineCompany(count: number, group: number): void;

  locateAgents(mayWalkFar: number, gained: number): void;
  relocateAgents(): void;
  replanThrough(boxes: number, count: number): void;
  replanAfterOpening(boxes: number, count: number): void;
  nextCovered(first: number): number;
  sendToRefuge(index: number, x: number, y: number, z: number): void;
  strand(index: number, plight: number): void;
  sightMovers(): void;

  outdateFields(): void;
  closeFields(): void;
  reindexLabels(table: number): void;
  prepareDistricts(): void;
  prepareLandmarks(): void;
  reviewLandmarks(isNewBake: number): void;
  updateLandmarks(): void;
  forgetLandmarks(): void;
  forgetDistricts(): void;

  startQuery(): number;
  findPath(tolerance: number, height: number, sideWeight: number, swingsOut: number): number;
  isReachable(tolerance: number, height: number): number;
  castBody(normal: number): number;
  slideBody(): void;
  limitSampling(distance: number): number;
  tryRandomPoint(
    isLimited: number,
    distance: number,
    which: number,
    across: number,
    along: number,
    point: number,
  ): number;
  findNearestPoint(x: number, y: number, z: number, limit: number, point: number): number;
  rehearse(index: number, traces: number): void;
}

export async function instantiateKernel(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  addresses: Addresses,
): Promise<Kernel> {
  const instance = await WebAssembly.instantiate(module, { env: { memory }, addresses });
  return instance.exports as unknown as Kernel;
}
