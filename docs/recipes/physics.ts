import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCapsule } from '@babylonjs/core/Meshes/Builders/capsuleBuilder.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Point } from 'bitecs-crowd';

const [RADIUS, HEIGHT] = [0.3, 1.8];
/** In m/s². Feet have only so much grip, so a blow carries the body some way. */
const GRIP = 15;

export function addPhysicalAgent(scene: Scene, crowd: Crowd, feet: Point) {
  const entity = crowd.addAgent({ position: feet, radius: RADIUS, height: HEIGHT, movedBy: 'physics' });
  const mesh = CreateCapsule('agent', { radius: RADIUS, height: HEIGHT }, scene);
  mesh.position.set(feet.x, feet.y + HEIGHT / 2, feet.z);
  const { body } = new PhysicsAggregate(mesh, PhysicsShapeType.CAPSULE, { mass: 70, friction: 0, restitution: 0 });
  body.setMassProperties({ mass: 70, inertia: Vector3.Zero() }); // keeps it upright

  const { Position, Velocity } = crowd.components;
  const observer = scene.onAfterPhysicsObservable.add(() => {
    Position.x[entity] = mesh.position.x;
    Position.y[entity] = mesh.position.y - HEIGHT / 2;
    Position.z[entity] = mesh.position.z;
    const velocity = body.getLinearVelocity();
    const change = new Vector3(Velocity.x[entity] - velocity.x, 0, Velocity.z[entity] - velocity.z);
    const most = (GRIP * scene.getEngine().getDeltaTime()) / 1000;
    if (change.length() > most) change.scaleInPlace(most / change.length());
    body.setLinearVelocity(velocity.add(change));
  });
  // Dispose of the mesh when you remove the entity.
  mesh.onDisposeObservable.add(() => scene.onAfterPhysicsObservable.remove(observer));
  return { entity, mesh, body };
}
