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
