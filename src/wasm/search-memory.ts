// The memory that route searches use. It is sized by the navmesh, and only what is used of it is ever touched.
import {
  DEMAND_SLOTS,
  FIELD_COUNT,
  FIELDS_ADDRESS,
  LABELS_ADDRESS,
  LANDMARKS,
  MAX_CORNERS,
  MAX_DISTRICTS,
  OWN_LABELS,
  REGION_MAPS,
} from '../kernel/constants.js';
import type { Arena, SimulationName } from './arena.js';
import type { Kernel } from './kernel.js';
import {
  CornerField,
  DistrictField,
  FieldField,
  LabelField,
  LabelsField,
  PlotField,
  RouteHeadField,
  WindowField,
} from './layout.generated.js';

export const MOST_FIELD_LABELS = 1 << 18;
export const FIELDS_WORDS = FIELD_COUNT * FieldField.WORDS + 2 * DEMAND_SLOTS;
const FIRST_STORE = 8 * MAX_CORNERS;
const HEAP_WORDS = 2;
const ROAD_WORDS = 3;
const LINK_WAY_WORDS = 3;

type Arrays = Partial<Record<SimulationName, number>>;

export interface MeshSize {
  baked: number;
  polygons: number;
  edges: number;
}

const labelsIn = (table: number, edges: number): number =>
  Math.min(2 * edges + 4096, table < OWN_LABELS ? MOST_FIELD_LABELS : Infinity);
const bucketsFor = (labels: number): number => 1 << (29 - Math.clz32(labels));
const wordsOfTable = (labels: number): number => labels * (LabelField.WORDS + HEAP_WORDS) + bucketsFor(labels);
const TABLES = Array.from({ length: OWN_LABELS + 1 }, (_, table) => table);

/** These stay where they are when the edited mesh grows, if they lie before it. */
export function bakedArrays({ baked, edges }: MeshSize): Arrays {
  const districts = Math.min(baked, MAX_DISTRICTS);
  return {
    landmarks: (baked + 2) * LANDMARKS,
    plots: baked * PlotField.WORDS,
    districts: districts * DistrictField.WORDS,
    districtRows: districts * districts,
    roads: edges * ROAD_WORDS,
  };
}

export class SearchMemory {
  constructor(
    private readonly arena: Arena,
    private readonly kernel: Kernel,
  ) {}

  /** The fields' records and the table of demand, in place. */
  get fields(): Int32Array {
    return this.arena.ints.subarray(FIELDS_ADDRESS / 4, FIELDS_ADDRESS / 4 + FIELDS_WORDS);
  }

  /** A field's labels, in place. */
  labelsOf(table: number): Int32Array {
    const { ints } = this.arena;
    const header = LABELS_ADDRESS / 4 + table * LabelsField.WORDS;
    const first = ints[header + LabelsField.records] >>> 2;
    return ints.subarray(first, first + ints[header + LabelsField.count] * LabelField.WORDS);
  }

  /** False if they do not fit. */
  putLabels(table: number, words: Int32Array): boolean {
    const { ints } = this.arena;
    const header = LABELS_ADDRESS / 4 + table * LabelsField.WORDS;
    const fits = words.length <= ints[header + LabelsField.capacity] * LabelField.WORDS;
    if (fits) ints.set(words, ints[header + LabelsField.records] >>> 2);
    ints[header + LabelsField.count] = fits ? words.length / LabelField.WORDS : 0;
    this.kernel.reindexLabels(table);
    return fits;
  }

  /** The store of routes, as far as it is used. */
  private get corners(): Int32Array {
    const first = this.arena.start('corners');
    return this.arena.ints.subarray(first, first + this.arena.int('cornersUsed') * CornerField.WORDS);
  }

  /** Where the corners of the agent in a row start, as an index. A route of one corner is only in the agent's record. */
  routeStartOf(row: number): number {
    const { arena } = this;
    if (arena.intOf('route.cornerCount', row) < 2) return arena.wordOf('route.cornerX', row);
    const place = arena.ints[arena.start('routeAt') + arena.intOf('orders.entity', row)];
    return arena.start('corners') + place * CornerField.WORDS;
  }

  /** Replaces the store. `corners` holds those of each agent in turn. */
  putRoutes(entities: Int32Array, counts: Int32Array, corners: Int32Array): void {
    const { arena } = this;
    this.makeRoomForCorners(counts.reduce((sum, count) => sum + (count > 1 ? count + 1 : 0), 0));
    const [{ ints }, routeAt, store] = [arena, arena.start('routeAt'), arena.start('corners')];
    let used = 0;
    for (let row = 0, next = 0; row < entities.length; next += counts[row++] * CornerField.WORDS) {
      if (counts[row] < 2) continue;
      const head = store + used * CornerField.WORDS;
      ints[head + RouteHeadField.entity] = entities[row];
      ints[head + RouteHeadField.count] = counts[row];
      ints[routeAt + entities[row]] = used + 1;
      for (let word = 0; word < counts[row] * CornerField.WORDS; word++)
        ints[head + CornerField.WORDS + word] = corners[next + word];
      used += counts[row] + 1;
    }
    arena.setInt('cornersUsed', used);
  }

  /** The store lies last, so it grows in place. */
  makeRoomForCorners(count: number): void {
    const { arena } = this;
    if (count <= arena.int('cornerCapacity')) return;
    arena.growTo(arena.int('corners') + count * CornerField.WORDS * 4);
    arena.setInt('cornerCapacity', count);
  }

  /** Lays out the end of the memory anew: the mesh's arrays, and then its own, with what those held. */
  layOut(meshArrays: Arrays, size: MeshSize): void {
    const { arena, kernel } = this;
    const labels = TABLES.slice(0, OWN_LABELS).map((table) => this.labelsOf(table).slice());
    const [corners, plots] = [this.corners.slice(), arena.int('plots')];
    const cornerCapacity = Math.max(arena.int('cornerCapacity'), FIRST_STORE);
    arena.layOutMesh({ ...meshArrays, ...workingArrays(size), corners: cornerCapacity * CornerField.WORDS });
    arena.setInt('cornerCapacity', cornerCapacity);
    arena.ints.set(corners, arena.start('corners'));
    this.placeTables(size);
    if (!labels.map((words, table) => this.putLabels(table, words)).every(Boolean)) kernel.closeFields();
    if (arena.int('plots') === plots) return;
    kernel.forgetDistricts();
    kernel.forgetLandmarks();
  }

  private placeTables({ edges }: MeshSize): void {
    const { ints } = this.arena;
    let address = this.arena.int('labels');
    for (const table of TABLES) {
      const [header, capacity] = [LABELS_ADDRESS / 4 + table * LabelsField.WORDS, labelsIn(table, edges)];
      ints[header + LabelsField.capacity] = ints[header + LabelsField.heapCapacity] = capacity;
      ints[header + LabelsField.bucketMask] = bucketsFor(capacity) - 1;
      ints[header + LabelsField.heapEntries] = address;
      ints[header + LabelsField.records] = address + 4 * capacity * HEAP_WORDS;
      ints[header + LabelsField.buckets] = address + 4 * capacity * (HEAP_WORDS + LabelField.WORDS);
      address += 4 * wordsOfTable(capacity);
    }
  }
}

function workingArrays({ baked, polygons, edges }: MeshSize): Arrays {
  const own = labelsIn(OWN_LABELS, edges);
  return {
    labels: TABLES.reduce((sum, table) => sum + wordsOfTable(labelsIn(table, edges)), 0),
    windows: own * WindowField.WORDS,
    path: 2 * own * CornerField.WORDS,
    walked: polygons,
    polygonList: polygons,
    visits: baked,
    linkWays: edges * LINK_WAY_WORDS,
    linksInto: polygons,
    regionMaps: REGION_MAPS * (polygons + 2 * edges),
    reached: polygons + 1,
    districtHeap: (edges + MAX_DISTRICTS + 1) * HEAP_WORDS,
    sampling: 2 * polygons,
  };
}
