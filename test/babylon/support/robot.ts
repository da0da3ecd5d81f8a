// A small rigged glTF whose strides are known: two skins, a hat that hangs from a joint, and single-sided materials.
export const ROBOT = { height: 1.8, walkStride: 1.2, walkSeconds: 1, runStride: 2.4, runSeconds: 0.75 };
export const ROBOT_CLIPS = { idle: 'Idle', walk: 'Walk', run: 'Run' };

const KEYS = 40;
const FLOAT = 5126;
const UNSIGNED_SHORT = 5123;
const SIZES = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };

/** A box whose faces are grids of `cuts` by `cuts`, following one joint. */
function box(centre, size, joint, cuts = 1) {
  const shape = { position: [], normal: [], joint: [], indices: [] };
  for (let face = 0; face < 6; face++) {
    const [axis, u, v] = [0, 1, 2].map((k) => (face + k) % 3);
    const sign = face < 3 ? 1 : -1;
    for (let cell = 0; cell < cuts * cuts; cell++) {
      shape.indices.push(...[0, 1, 2, 2, 1, 3].map((k) => shape.position.length / 3 + k));
      for (let corner = 0; corner < 4; corner++) {
        const point = [...centre];
        point[axis] += (sign * size[axis]) / 2;
        point[u] += sign * size[u] * (((cell % cuts) + (corner & 1)) / cuts - 0.5);
        point[v] += size[v] * ((Math.floor(cell / cuts) + (corner >> 1)) / cuts - 0.5);
        shape.position.push(...point);
        shape.normal.push(...[0, 1, 2].map((k) => (k === axis ? sign : 0)));
        shape.joint.push(joint, 0, 0, 0);
      }
    }
  }
  return shape;
}

/** On the ground for the first half of the cycle, and in the air for the second. */
function foot(x, phase, stride) {
  const t = (phase % 1) * 2;
  return t <= 1 ? [x, 0, (stride / 2) * (0.5 - t)] : [x, 0.2 * Math.sin(Math.PI * t) ** 2, (stride / 2) * (t - 1.5)];
}

export function robotUrl({ rootMotion = false, yaw = 0, cuts = 1, actions = false } = {}) {
  const bytes = [];
  const bufferViews = [];
  const accessors = [];
  const add = (values, type, componentType = FLOAT) => {
    const data = new Uint8Array((componentType === FLOAT ? Float32Array : Uint16Array).from(values).buffer);
    bufferViews.push({ buffer: 0, byteOffset: bytes.length, byteLength: data.length });
    for (const byte of data) bytes.push(byte);
    return (
      accessors.push({ bufferView: accessors.length, componentType, type, count: values.length / SIZES[type] }) - 1
    );
  };
  const primitive = ({ position, normal, joint, indices }, material, skinned = true) => ({
    material,
    indices: add(indices, 'SCALAR', UNSIGNED_SHORT),
    attributes: {
      POSITION: add(position, 'VEC3'),
      NORMAL: add(normal, 'VEC3'),
      ...(skinned && {
        JOINTS_0: add(joint, 'VEC4', UNSIGNED_SHORT),
        WEIGHTS_0: add(
          joint.map((_, k) => (k % 4 === 0 ? 1 : 0)),
          'VEC4',
        ),
      }),
    },
  });
  const unbind = (...places) =>
    add(
      places.flatMap(([x, y]) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, 0, 1]),
      'MAT4',
    );
  const clip = (name, seconds, tracks) => {
    const phases = Array.from({ length: KEYS + 1 }, (_, key) => key / KEYS);
    const input = add(
      phases.map((phase) => phase * seconds),
      'SCALAR',
    );
    return {
      name,
      samplers: tracks.map(([, path, at]) => ({
        input,
        output: add(phases.flatMap(at), path === 'rotation' ? 'VEC4' : 'VEC3'),
      })),
      channels: tracks.map(([node, path], sampler) => ({ sampler, target: { node, path } })),
    };
  };
  const lean = (angle) => [Math.sin(angle / 2), 0, 0, Math.cos(angle / 2)];
  const steps = (stride, start, tilt) => [
    [2, 'translation', (phase) => foot(0.12, phase + start, stride)],
    [3, 'translation', (phase) => foot(-0.12, phase + start + 0.5, stride)],
    [4, 'rotation', () => lean(tilt)],
    ...(rootMotion ? [[1, 'translation', (phase) => [0, 0, phase * stride]]] : []),
  ];
  const material = (name, color) => ({
    name,
    pbrMetallicRoughness: { baseColorFactor: [...color, 1], metallicFactor: 0 },
  });
  const gltf = {
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [
      { name: 'robot', children: [1, 6, 7], rotation: [0, Math.sin(yaw / 2), 0, Math.cos(yaw / 2)] },
      { name: 'base', children: [2, 3, 4] },
      { name: 'left', translation: [0.12, 0, 0] },
      { name: 'right', translation: [-0.12, 0, 0] },
      { name: 'spine', translation: [0, 0.6, 0], children: [5] },
      { name: 'hat', translation: [0.05, 1.1, 0.1], mesh: 2 },
      { name: 'legs', mesh: 0, skin: 0 },
      { name: 'torso', mesh: 1, skin: 1 },
    ],
    materials: [material('paint', [0.8, 0.8, 0.8]), material('felt', [0.8, 0.1, 0.1])],
    meshes: [
      {
        primitives: [1, -1].map((side) =>
          primitive(box([0.12 * side, 0.25, 0], [0.15, 0.5, 0.2], side > 0 ? 1 : 2), 0),
        ),
      },
      { primitives: [primitive(box([0, 1.1, 0], [0.45, 1, 0.25], 1, cuts), 0)] },
      { primitives: [primitive(box([0, 0, 0], [0.3, 0.2, 0.4], 0), 1, false)] },
    ],
    skins: [
      { joints: [1, 2, 3], inverseBindMatrices: unbind([0, 0], [0.12, 0], [-0.12, 0]) },
      { joints: [1, 4], inverseBindMatrices: unbind([0, 0], [0, 0.6]) },
    ],
    animations: [
      clip('Idle', 2, [[4, 'rotation', (phase) => lean(0.02 * Math.sin(2 * Math.PI * phase))]]),
      clip('Walk', ROBOT.walkSeconds, steps(ROBOT.walkStride, 0, 0.1)),
      // It starts on the other foot, so it has to be brought into step.
      clip('Run', ROBOT.runSeconds, steps(ROBOT.runStride, 0.5, 0.3)),
      ...(actions
        ? [
            clip('Bow', 1, [[4, 'rotation', (phase) => lean(phase)]]),
            clip('Topple', 0.5, [
              [1, 'rotation', (phase) => lean((-phase * Math.PI) / 2)],
              [1, 'translation', (phase) => [0, 0, -0.5 * phase]],
            ]),
            clip('Lunge', 1, [
              [1, 'translation', (phase) => [0, 0, 3 * Math.sqrt(phase)]],
              [4, 'rotation', (phase) => lean(phase)],
            ]),
          ]
        : []),
    ],
    bufferViews,
    accessors,
  };
  const uri = `data:application/octet-stream;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))}`;
  return `data:${JSON.stringify({ ...gltf, buffers: [{ byteLength: bytes.length, uri }] })}`;
}
