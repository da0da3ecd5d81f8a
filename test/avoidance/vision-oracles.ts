// The vision models and the density filter stated plainly, pixel by pixel, in metres.
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
const add = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
const size = (a) => Math.hypot(a[0], a[1]);
const direction = (angle) => [Math.cos(angle), Math.sin(angle)];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const bell = (value, spread) => Math.exp(-0.5 * (value / spread) ** 2);
const sum = (values) => values.reduce((total, value) => total + value, 0);

export function densityAhead({ self, neighbours, walls }) {
  const ahead = direction(Math.atan2(self.preferredZ, self.preferredX));
  const people = neighbours
    .map(({ x, z }) => [x, z])
    .toSorted((a, b) => size(a) - size(b))
    .slice(0, 10)
    .map((at) => bell(Math.hypot(dot(ahead, at) - 1, 2.5 * cross(ahead, at)), 1.5));
  const sides = [0, 0];
  for (const wall of walls) {
    const start = add(wall, ahead, -1);
    const along = add(wall.slice(2), wall, -1);
    const near = add(start, along, clamp(-dot(start, along) / dot(along, along), 0, 1));
    const side = Number(cross(ahead, near) > 0);
    if (dot(ahead, near) >= -1)
      sides[side] = Math.max(sides[side], bell(size(near) + self.radius - self.wallRadius, 0.75));
  }
  return sum([...people, ...sides]) / (1.5 * Math.sqrt(2 * Math.PI));
}

export const speedAtDensity = (density, { strideFactor, strideBuffer }) =>
  ((2 * strideFactor * (0.48 / density)) / (1 + strideBuffer)) ** 2;
