// Typed pointers into the crowd's memory. They have no length and no bounds check: the address is the object.

@unmanaged
export class Floats {
  @operator('[]')
  get(index: i32): f32 {
    return load<f32>(changetype<usize>(this) + ((index as usize) << 2));
  }

  @operator('[]=')
  set(index: i32, value: f32): void {
    store<f32>(changetype<usize>(this) + ((index as usize) << 2), value);
  }

  /** Four elements, from `index` on. */
  lanes(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((index as usize) << 2));
  }

  setLanes(index: i32, values: v128): void {
    v128.store(changetype<usize>(this) + ((index as usize) << 2), values);
  }

  /** One element in all four lanes. */
  splat(index: i32): v128 {
    return v128.load32_splat(changetype<usize>(this) + ((index as usize) << 2));
  }
}

@unmanaged
export class Ints {
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((index as usize) << 2));
  }

  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((index as usize) << 2), value);
  }

  lanes(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((index as usize) << 2));
  }

  setLanes(index: i32, values: v128): void {
    v128.store(changetype<usize>(this) + ((index as usize) << 2), values);
  }
}

/** The `index`th record of a packed array of `T`. */
export function recordAt<T>(base: usize, index: i32): T {
  return changetype<T>(base + (index as usize) * offsetof<T>());
}

/** The `index`th row of a table of columns: blocks of four rows, in which each field's four values lie side by side. */
export function columnsAt<T>(base: usize, index: i32): T {
  return changetype<T>(base + ((index >> 2) as usize) * offsetof<T>() + ((index & 3) << 2));
}

export function copyColumns<T>(to: T, from: T): void {
  for (let field: usize = 0; field < offsetof<T>(); field += 16) {
    store<u32>(changetype<usize>(to) + field, load<u32>(changetype<usize>(from) + field));
  }
}

/** A field of four rows of a table of columns, from one that starts a block. */
export function fourOf<T>(row: T, field: usize): v128 {
  return v128.load(changetype<usize>(row) + field);
}

export function putFour<T>(row: T, field: usize, values: v128): void {
  v128.store(changetype<usize>(row) + field, values);
}

/** Turns four columns into the same four fields of four records in a row. */
export function putAcross<T>(first: T, field: usize, a: v128, b: v128, c: v128, d: v128): void {
  const address = changetype<usize>(first) + field;
  const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(address, f32x4.shuffle(lowAB, lowCD, 0, 1, 4, 5));
  v128.store(address + offsetof<T>(), f32x4.shuffle(lowAB, lowCD, 2, 3, 6, 7));
  v128.store(address + 2 * offsetof<T>(), f32x4.shuffle(highAB, highCD, 0, 1, 4, 5));
  v128.store(address + 3 * offsetof<T>(), f32x4.shuffle(highAB, highCD, 2, 3, 6, 7));
}

/** Reads a word from each cache line of a row of up to 300 bytes. */
export function readLines<T>(row: T): i32 {
  const address = changetype<usize>(row);
  let bits = load<i32>(address) ^ load<i32>(address + offsetof<T>() - 16);
  if (offsetof<T>() > 80) bits ^= load<i32>(address, 64);
  if (offsetof<T>() > 144) bits ^= load<i32>(address, 128);
  if (offsetof<T>() > 208) bits ^= load<i32>(address, 192);
  return bits;
}

/** For 16 bytes or more. `memory.copy` calls out of the kernel, which takes longer than a short copy does. */
export function copyBytes(to: usize, from: usize, bytes: usize): void {
  for (let offset: usize = 0; offset < bytes - 16; offset += 16) v128.store(to + offset, v128.load(from + offset));
  v128.store(to + bytes - 16, v128.load(from + bytes - 16));
}

export function copyRecord<T>(to: T, from: T): void {
  copyBytes(changetype<usize>(to), changetype<usize>(from), offsetof<T>());
}
