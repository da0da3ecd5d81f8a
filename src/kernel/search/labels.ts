// What a search knows: the best way to each point at which a route may turn. Labels are found by their place, not by
// the navmesh's numbers, so that a search can pause, go on after the navmesh has changed, and be saved.
import { LABELS_ADDRESS, OWN_LABELS, TURNS_LEFT, TURNS_RIGHT } from '../constants';
import { Ints, recordAt } from '../core/arrays';
import { simulation } from '../state/simulation';
import { Corner } from './corner';
import { Heap } from './heap';

// `Label.kind` is the `Corner.info` that a walker would see there, with the link's id at both ends of a link, or:
/** Where the search starts. */
export const ORIGIN = 0;
/** On the border between two costs, or in a gap that is too narrow. IN_THE_OPEN tells the two directions apart. */
export const CROSSING = TURNS_LEFT | TURNS_RIGHT;

export const NO_LABEL = -1;

/** @shared */
@unmanaged
export class Label {
  x: f32;
  y: f32;
  z: f32;
  kind: i32;
  cost: f32;
  parent: i32;
  /** Its key in the heap, or -1 once it has been swept from. */
  estimate: f32;
  /** Where the sweep starts, or -1 if that must be looked up; and what each length costs there. */
  polygon: i32;
  rate: f32;
  /** For wide bodies: the middle of the edge by which the polygon was entered, and whether they could not get here. */
  fromX: f32;
  fromZ: f32;
  isSqueeze: i32;
  /** Its bucket in the index, and the next label there. */
  bucket: i32;
  next: i32;

  get side(): f32 {
    return changetype<Corner>(this).side;
  }

  get isCrossing(): bool {
    return (this.kind & CROSSING) === CROSSING;
  }
}

/** @shared */
@unmanaged
export class Labels {
  count: i32;
  capacity: i32;
  records: usize;
  buckets: Ints;
  bucketMask: i32;
  heapSize: i32;
  heapCapacity: i32;
  heapEntries: usize;

  get heap(): Heap {
    return changetype<Heap>(changetype<usize>(this) + offsetof<Labels>('heapSize'));
  }

  at(index: i32): Label {
    return recordAt<Label>(this.records, index);
  }

  clear(): void {
    this.count = this.heapSize = 0;
  }

  bucketOf(x: f32, z: f32, kind: i32): i32 {
    const mixed = (reinterpret<u32>(x + 0) * 0x9e3779b1) ^ ((reinterpret<u32>(z + 0) + kind) * 0x85ebca6b);
    return (((mixed ^ (mixed >> 15)) * 0x2c1b3c6d) >> 9) & this.bucketMask;
  }

  /** Buckets are never cleared: what one holds counts only if that label names it back. */
  firstIn(bucket: i32): i32 {
    const first = this.buckets[bucket];
    return (first as u32) < (this.count as u32) && this.at(first).bucket === bucket ? first : NO_LABEL;
  }

  find(x: f32, y: f32, z: f32, kind: i32): i32 {
    let index = this.firstIn(this.bucketOf(x, z, kind));
    for (; index !== NO_LABEL; index = this.at(index).next) {
      const label = this.at(index);
      if (label.x === x && label.z === z && label.kind === kind && abs(label.y - y) <= 2 * simulation().meshRadius)
        break;
    }
    return index;
  }

  /** Takes the record after the last into the index. */
  admit(): i32 {
    const label = this.at(this.count);
    const bucket = this.bucketOf(label.x, label.z, label.kind);
    label.next = this.firstIn(bucket);
    label.bucket = bucket;
    this.buckets[bucket] = this.count;
    return this.count++;
  }

  add(x: f32, y: f32, z: f32, kind: i32): i32 {
    if (this.count === this.capacity) return NO_LABEL;
    const label = this.at(this.count);
    label.x = x;
    label.y = y;
    label.z = z;
    label.kind = kind;
    label.estimate = -1;
    label.polygon = -1;
    label.rate = 1;
    label.fromX = x;
    label.fromZ = z;
    label.isSqueeze = 0;
    return this.admit();
  }
}

export function labelTable(index: i32): Labels {
  return recordAt<Labels>(LABELS_ADDRESS, index);
}

export function ownLabels(): Labels {
  return labelTable(OWN_LABELS);
}

/** For records that have been copied in. */
export function reindexLabels(table: i32): void {
  const labels = labelTable(table);
  const count = labels.count;
  labels.clear();
  while (labels.count < count) {
    const index = labels.admit();
    if (labels.at(index).estimate >= 0) labels.heap.push(labels.at(index).estimate, index);
  }
}
