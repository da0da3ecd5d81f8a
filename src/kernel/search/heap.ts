/** A binary heap. An entry is a key's bits above an item's number, so entries compare as integers and never tie. */
@unmanaged
export class Heap {
  size: i32;
  capacity: i32;
  entries: usize;

  get leastKey(): f32 {
    return this.size > 0 ? load<f32>(this.entries, 4) : Infinity;
  }

  /** Keys may not be negative. */
  push(key: f32, item: i32): void {
    if (this.size === this.capacity) return;
    const entries = this.entries;
    const entry = ((reinterpret<u32>(key) as u64) << 32) | (item as u32 as u64);
    let index = this.size++;
    while (index > 0) {
      const parent = load<u64>(entries + (((index - 1) >> 1) << 3));
      if (parent <= entry) break;
      store<u64>(entries + (index << 3), parent);
      index = (index - 1) >> 1;
    }
    store<u64>(entries + (index << 3), entry);
  }

  pop(): i32 {
    const entries = this.entries;
    const top = load<i32>(entries);
    const size = --this.size;
    const entry = load<u64>(entries + (size << 3));
    let index = 0;
    for (let child = 1; child < size; child = 2 * index + 1) {
      child += i32(load<u64>(entries + (child << 3), 8) < load<u64>(entries + (child << 3)));
      const smaller = load<u64>(entries + (child << 3));
      if (entry <= smaller) break;
      store<u64>(entries + (index << 3), smaller);
      index = child;
    }
    store<u64>(entries + (index << 3), entry);
    return top;
  }
}
