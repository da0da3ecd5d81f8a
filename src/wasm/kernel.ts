/** The kernel's exports, as src/kernel/index.ts lists them. A boolean crosses as 0 or 1. */
export interface Kernel {
  setScratch(address: number, thread: number): void;
  buildPackTable(): void;
  runJob(job: number, from: number, to: number): void;
  backUpJob(job: number, from: number, to: number, backup: number, restoring: number): void;

  gather(): number;
  measureGaits(): void;
  measureCrowd(): void;
  anyAvoidsJams(from: number, to: number): number;
  mapJams(): void;
  directTraffic(): void;
  workOfPlans(from: number, to: number): number;
  dequeue(count: number): void;
  sortIntoGrid(): void;
  reorderRecords(): void;
  prepareScripted(first: number): number;
  commitScripted(index: number): void;
  collectSignals(): number;

  locateAgents(mayWalkFar: number): void;
  relocateAgents(): void;
  replanThrough(boxes: number, count: number): void;
  replanAfterOpening(boxes: number, count: number): void;
  sendToRefuge(index: number, x: number, y: number, z: number): void;
  strand(index: number, plight: number): void;
  sightMovers(): void;

  findNearestPoint(x: number, y: number, z: number, limit: number, point: number): number;
  rehearse(index: number, traces: number): void;
}

export async function instantiateKernel(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Kernel> {
  const instance = await WebAssembly.instantiate(module, { env: { memory } });
  return instance.exports as unknown as Kernel;
}
