// The vision models and the density filter stated plainly, pixel by pixel, in metres.
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
const add = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
const size = (a) => Math.hypot(a[0], a[1]);
const direction = (angle) => [Math.cos(angle), Math.sin(angle)];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const bell = (value, spread) => Math.exp(-0.5 * (value / spread) ** 2);
const sum = (values) => values.reduce((total, value) => total + value, 0);

export function densityAhead({ self, neighbours, walls }, onlyAhead = false) {
  const ahead = direction(Math.atan2(self.preferredZ, self.preferredX));
  const people = neighbours
    .map(({ x, z }) => [x, z])
    .toSorted((a, b) => size(a) - size(b))
    .slice(0, 10)
    .filter((at) => !onlyAhead || dot(ahead, at) > 0)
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

/** Where a ray meets each side of a box that moves, and the velocity of the box there. */
function castAtBox({ x, z, cosine, sine, halfX, halfZ, velocityX, velocityZ, spin }, ray) {
  const cornerAt = ([a, b]) => add(add([x, z], [cosine, -sine], a * halfX), [sine, cosine], b * halfZ);
  const corners = [
    [1, 1],
    [1, -1],
    [-1, -1],
    [-1, 1],
  ].map(cornerAt);
  return corners.map((corner, index) => {
    const edge = add(corners[(index + 1) % 4], corner, -1);
    const part = cross(corner, ray) / cross(ray, edge);
    const distance = part >= 0 && part <= 1 ? cross(corner, edge) / cross(ray, edge) : NaN;
    const arm = add([-x, -z], ray, distance);
    return { distance, velocity: add([velocityX, velocityZ], [arm[1], -arm[0]], spin), isWall: false, top: Infinity };
  });
}

/** How far along the ground a ray goes before it meets each upright body, box or wall, and how high that is. */
function castRay({ self, neighbours, walls, movers = [] }, ray) {
  const bodies = neighbours.map(({ x, z, radius, velocityX = 0, velocityZ = 0, height = self.height }) => {
    const along = dot(ray, [x, z]);
    const distance = along - Math.sqrt(along ** 2 - x * x - z * z + radius ** 2);
    return { distance, velocity: [velocityX, velocityZ], isWall: false, top: 1.1 * height };
  });
  const faces = walls.map((wall) => {
    const edge = add(wall.slice(2), wall, -1);
    const part = cross(wall, ray) / cross(ray, edge);
    const distance = (cross(wall, edge) + (self.radius - self.wallRadius) * size(edge)) / cross(ray, edge);
    return { distance: part >= 0 && part <= 1 ? distance : NaN, velocity: [0, 0], isWall: true, top: Infinity };
  });
  return [...bodies, ...faces, ...movers.flatMap((mover) => castAtBox(mover, ray))].filter((hit) => hit.distance > 0);
}

export function headingOf({ self }) {
  const { memory0 = 0, memory1 = 0, memory2 = 0 } = self;
  const [last, velocity, preferred] = [
    [memory0, memory1],
    [self.velocityX, self.velocityZ],
    [self.preferredX, self.preferredZ],
  ];
  const turnsOnTheSpot = Math.max(memory2, size(velocity)) <= 0.1 * self.speed && !(dot(last, preferred) > 0);
  const [x, z] = turnsOnTheSpot ? preferred : size(last) > 0 ? last : velocity;
  return Math.atan2(z, x);
}

/** Casts a ray in three dimensions through every pixel, row by row. One that meets the ground first gives nothing. */
export function castPixels(situation, { columns, rows, fieldOfView, verticalFieldOfView, sightRange }) {
  return Array.from({ length: columns * rows }, (_, pixel) => {
    const bearing = (0.5 - ((pixel % columns) + 0.5) / columns) * fieldOfView * (Math.PI / 180);
    const dip = ((Math.floor(pixel / columns) + 0.5) / rows) * verticalFieldOfView * (Math.PI / 180);
    const ray = direction(headingOf(situation) + bearing);
    const heightAt = (distance) => situation.self.height - distance * Math.tan(dip);
    const [hit] = castRay(situation, ray)
      .filter(({ distance, top }) => distance < sightRange && heightAt(distance) >= 0 && heightAt(distance) <= top)
      .toSorted((a, b) => a.distance - b.distance);
    return hit && { ...hit, ray, bearing };
  });
}

function walkerOf(situation) {
  const { self } = situation;
  const heading = headingOf(situation);
  const preferred = [self.preferredX, self.preferredZ];
  const goal = Math.atan2(cross(direction(heading), preferred), dot(direction(heading), preferred));
  const actual = dot(direction(heading), [self.velocityX, self.velocityZ]);
  const comfort = size(preferred) * clamp(2 * Math.cos(goal) - 0.5, 0, 1);
  const pursuit = (2 * self.speed) / self.targetDistance;
  return { heading, actual, speed: Math.max(self.memory2, actual), goal, comfort, pursuit };
}

const beyondTarget = (pixel, self) => pixel.distance > self.targetDistance && size(pixel.velocity) < 0.1;
const velocityOf = (heading, speed) => ({ x: speed * Math.cos(heading), z: speed * Math.sin(heading) });
const slopeOf = (cost) => (cost(1e-6) - cost(-1e-6)) / 2e-6;

/** Equations 3, 4 and 8 of the gradient paper. */
export function pixelCost(pixel, self, { sigmaTime, sigmaDistance }, speed, heading) {
  const gap = Math.max(0.05, pixel.distance - (pixel.isWall ? 0 : self.radius ** 2 / pixel.distance));
  const at = add([0, 0], pixel.ray, gap);
  const relative = add(pixel.velocity, direction(heading), -speed);
  const time = -dot(at, relative) / dot(relative, relative);
  const sigma = Math.max(sigmaDistance / 2, pixel.isWall ? 0 : sigmaDistance + (self.personalSpace - 0.2) / 2);
  const sigmas = Math.hypot(time / sigmaTime, size(add(at, relative, time)) / sigma);
  return time > 0 && !beyondTarget(pixel, self) ? bell(sigmas, 1) : 0;
}

/** Every derivative here is a finite difference of the costs. */
export function gradientVision(situation, parameters) {
  const { self } = situation;
  const { heading, speed, goal, comfort, pursuit } = walkerOf(situation);
  const pixels = castPixels(situation, parameters).filter(Boolean);
  const step = self.interval / parameters.stepTime;
  function descend(error, sigma, pull, costAfter) {
    const costs = pixels.map((pixel) => [costAfter(pixel, 0), slopeOf((change) => costAfter(pixel, change))]);
    const mean = (term) =>
      sum(costs.map(([cost, slope]) => (cost > 1e-30 ? term(cost, slope) : 0))) / (costs.length || 1);
    const slope = mean((_, each) => each) + slopeOf((change) => -bell(error + change, sigma) / 2);
    const bend = mean((cost, each) => each ** 2 / cost) + bell(error, sigma) / (2 * sigma ** 2);
    return (-step * (slope + pull * error)) / (1 + step * (bend + pull));
  }
  const { sigmaSpeed, sigmaAngle } = parameters;
  const faster = descend(speed - comfort, sigmaSpeed, 0, (pixel, by) =>
    pixelCost(pixel, self, parameters, speed + by, heading),
  );
  const turn = descend(-goal, sigmaAngle, pursuit * parameters.stepTime, (pixel, by) =>
    pixelCost(pixel, self, parameters, speed, heading + by),
  );
  return velocityOf(
    heading + turn,
    clamp(speed + faster, Math.min(comfort, parameters.leastSpeed), (comfort * self.maxSpeed) / self.speed),
  );
}

/** Both bearing models; the parameters say which. */
export function bearingVision(situation, parameters) {
  const { self } = situation;
  const { heading, actual, speed, goal, comfort, pursuit } = walkerOf(situation);
  const { thresholdFloor, thresholdGain, thresholdPower, densityGain, densityPower, peakTime, peakWidth } = parameters;
  const density = thresholdPower ? undefined : densityAhead(situation, true);
  const rise = (time) =>
    thresholdPower
      ? thresholdGain * time ** -thresholdPower
      : (densityGain * density ** densityPower + thresholdGain) * bell(time - peakTime, peakWidth);
  const threats = castPixels(situation, parameters)
    .filter((pixel) => pixel && !beyondTarget(pixel, self))
    .filter(({ isWall, distance, bearing }) => !isWall || Math.abs(distance * Math.sin(bearing)) <= 0.2)
    .map(({ ray, distance, velocity, bearing, isWall }) => {
      const passing = parameters.passingDistance + (isWall ? 0 : self.personalSpace - 0.2);
      const relative = add(velocity, direction(heading), -Math.max(speed, 0.1));
      const inASecond = add(relative, ray, distance);
      const time = Math.max(0.001, distance - self.radius) / -dot(ray, relative);
      const remaining = Math.max(Math.abs(dot(ray, inASecond)), 0.2 * distance);
      const rate = Math.atan2(cross(ray, inASecond), remaining);
      const wideEnough = Math.atan2((-dot(ray, relative) * passing) / distance, remaining);
      const spare = isWall ? 0 : Math.max(self.personalSpace - 0.2, 0);
      const forSpace = (-dot(ray, relative) * spare) / (distance * remaining);
      return { time, rate, bearing, threshold: Math.min(wideEnough, thresholdFloor + forSpace + rise(time)) };
    })
    .filter(({ time, rate, threshold }) => time > 0 && time < parameters.timeHorizon && Math.abs(rate) < threshold);

  const right = Math.min(...threats.map(({ rate, threshold }) => rate - threshold));
  const left = Math.max(...threats.map(({ rate, threshold }) => rate + threshold));
  const direct = goal * Math.min(2 + pursuit, 0.7 / self.interval);
  let turning = threats.length > 0 ? goal * clamp(pursuit, 0.2, 0.7 / self.interval) : direct;
  if (right < turning && turning < left)
    turning = left - turning + parameters.rightBias < turning - right ? left : right;
  if (self.memory2 > 0) turning += (direct - turning) * clamp(1 - actual / self.memory2, 0, 1);
  else if (actual < 0) turning = direct;

  const yielding = threats.filter(({ rate, bearing }) => rate * Math.sin(bearing) <= 0.01);
  const soonest = Math.min(...yielding.map(({ time }) => time));
  const least = Math.min(comfort, parameters.leastSpeed);
  const braked = least + (comfort - least) * (1 - bell(soonest, parameters.brakingTime));
  const wanted = thresholdPower ? braked : Math.min(braked, speedAtDensity(density, parameters));
  const reached = clamp(wanted, speed - 3 * self.interval, speed + 3 * self.interval);
  return velocityOf(heading + turning * self.interval, Math.min(comfort, reached));
}
