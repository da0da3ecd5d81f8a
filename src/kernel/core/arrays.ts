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

export function copyRecord<T>(to: T, from: T): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), offsetof<T>());
}
