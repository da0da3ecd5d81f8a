export function T(i: i32, d: f32): f32 {
  const v = load<f32>(52000 + i * 4);
  return v === 0 ? d : d * v;
}
