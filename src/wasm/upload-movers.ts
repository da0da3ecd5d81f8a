import { cos, sin } from '../math/portable.js';
import type { ShapeEdit } from '../navmesh/edit/edits.js';
import { angleOf, reachBeyond } from '../navmesh/edit/stamp.js';
import type { MeshEditor } from '../navmesh/mesh-editor.js';
import type { NavMeshData } from '../navmesh/nav-mesh-data.js';
import type { Arena } from './arena.js';
import { MoverField as M } from './layout.generated.js';

function writeShape(floats: Float32Array, at: number, { shape }: ShapeEdit, navMesh: NavMeshData): void {
  const { margin, below, above } = reachBeyond(shape, undefined, navMesh);
  const isBox = 'size' in shape;
  const y = shape.position.y - navMesh.flatMesh.origin.y;
  const halfHeight = (isBox ? shape.size.y : shape.height) / 2;
  floats[at + M.halfX] = isBox ? shape.size.x / 2 : 0;
  floats[at + M.halfZ] = isBox ? shape.size.z / 2 : 0;
  floats[at + M.rounding] = margin + (isBox ? 0 : shape.radius);
  floats[at + M.low] = y - halfHeight - below;
  floats[at + M.high] = y + halfHeight + above;
}

function writeMotion(floats: Float32Array, at: number, edit: ShapeEdit, editor: MeshEditor, timeStep: number): void {
  const { origin } = editor.edited.navMesh.flatMesh;
  const { position } = edit.shape;
  const { x, z, turn, ticks } = edit.drift!;
  const angle = angleOf(edit.shape);
  // A game may move it on only some ticks. Between those it keeps its velocity, and stays where it is.
  const share = edit.movedAt === editor.now ? 1 : 0;
  floats[at + M.x] = position.x - origin.x;
  floats[at + M.z] = position.z - origin.z;
  floats[at + M.cosine] = cos(angle);
  floats[at + M.sine] = sin(angle);
  floats[at + M.lastX] = position.x - origin.x - share * x;
  floats[at + M.lastZ] = position.z - origin.z - share * z;
  floats[at + M.lastCosine] = turn === 0 ? floats[at + M.cosine] : cos(angle - share * turn);
  floats[at + M.lastSine] = turn === 0 ? floats[at + M.sine] : sin(angle - share * turn);
  floats[at + M.velocityX] = x / (ticks * timeStep);
  floats[at + M.velocityZ] = z / (ticks * timeStep);
  floats[at + M.spin] = turn / (ticks * timeStep);
}

/** In the order of their ids, which a restored crowd has too. */
export function uploadMovers(arena: Arena, editor: MeshEditor, timeStep: number): void {
  let at = arena.start('movers');
  for (const id of Int32Array.from(editor.movers.keys()).sort()) {
    const edit = editor.movers.get(id)!;
    writeShape(arena.floats, at, edit, editor.edited.navMesh);
    writeMotion(arena.floats, at, edit, editor, timeStep);
    at += M.WORDS;
  }
  arena.setInt('moverCount', editor.movers.size);
}
