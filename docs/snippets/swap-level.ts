import { buildNavMesh, type Crowd, type Geometry } from 'bitecs-crowd';

/** `level` is all of the triangles as they are now. People walk on while it bakes. */
export async function changeLevel(crowd: Crowd, level: Geometry): Promise<void> {
  crowd.setNavMesh(await buildNavMesh(level, { previous: crowd.navMesh }));
}
