/** The text of a .gltf file that holds one square floor. */
export function floorGltf(size: number, translation: number[] = [0, 0, 0]): string {
  const half = size / 2;
  const corners = [
    [-half, -half],
    [-half, half],
    [half, half],
    [half, half],
    [half, -half],
    [-half, -half],
  ];
  const bytes = Buffer.from(new Float32Array(corners.flatMap(([x, z]) => [x, 0, z])).buffer);
  return JSON.stringify({
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, translation }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 6, type: 'VEC3', min: [-half, 0, -half], max: [half, 0, half] },
    ],
    bufferViews: [{ buffer: 0, byteLength: bytes.length }],
    buffers: [{ byteLength: bytes.length, uri: `data:application/octet-stream;base64,${bytes.toString('base64')}` }],
  });
}
