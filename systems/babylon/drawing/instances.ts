// Sorts the agents that can be seen into batches, and writes their instances.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Blend } from './acts.js';
import { Animator } from './animator.js';
import { Batch } from './batch.js';
import type { Cast } from './cast.js';
import type { Character } from './character.js';
import { writeActPose, writeGaitPose } from './instance-pose.js';
import type { Looks } from './looks.js';
import { FACING_X, FACING_Z, RECORD, SCALE, X, Y, Z } from './motion.js';
import { OUT_OF_VIEW, Subject, type Viewpoints } from './viewpoints.js';

export interface DrawSettings {
  /** In character heights: how far outside the view an agent is still drawn. */
  cullMargin: number;
  /** Agents shorter than this on screen get the far version. */
  detailPixels: number;
}

/** In heights, from a character's middle: how far it reaches while it walks, and when it may lie or leap. */
const WALKING_REACH = 0.6;
const ACTING_REACH = 1.3;

function writeMatrix(matrices: Float32Array, to: number, records: Float32Array, at: number): void {
  const scale = records[at + SCALE];
  const sine = records[at + FACING_X] * scale;
  const cosine = records[at + FACING_Z] * scale;
  matrices[to] = cosine;
  matrices[to + 2] = -sine;
  matrices[to + 5] = scale;
  matrices[to + 8] = sine;
  matrices[to + 10] = cosine;
  matrices[to + 12] = records[at + X];
  matrices[to + 13] = records[at + Y];
  matrices[to + 14] = records[at + Z];
}

function copyColor(colors: Float32Array, to: number, source: Float32Array, from: number): void {
  colors[to] = source[from];
  colors[to + 1] = source[from + 1];
  colors[to + 2] = source[from + 2];
  colors[to + 3] = source[from + 3];
}

export class Instances {
  readonly meshes: Mesh[];
  readonly drawn = { near: 0, far: 0 };
  private readonly animators: Animator[];
  /** For each character and figure, the near batch and then the far one. */
  private readonly batches: Batch[] = [];
  private readonly firstBatch: number[] = [];
  private readonly characters: readonly Character[];
  private readonly subject = new Subject();
  private readonly blend = new Blend();
  private readonly min = new Vector3();
  private readonly max = new Vector3();

  constructor(scene: Scene, characters: readonly Character[]) {
    this.characters = characters;
    this.animators = characters.map((character) => new Animator(scene, character));
    characters.forEach(({ name, figures }, index) => {
      this.firstBatch.push(this.batches.length);
      for (const { near, far } of figures) {
        this.batches.push(
          new Batch(`crowd ${name} near`, scene, near, this.animators[index], true),
          new Batch(`crowd ${name} far`, scene, far, this.animators[index], false),
        );
      }
    });
    this.meshes = this.batches.map((batch) => batch.mesh);
  }

  keepPreviousMatrices(): void {
    for (const batch of this.batches) batch.keepPreviousMatrices();
  }

  /** Draws the first `count` of the cast. */
  fill({ ids, looks, motion, acts }: Cast, count: number, eyes: Viewpoints, settings: DrawSettings): void {
    const { records, previous } = motion;
    const { batches, firstBatch, characters, subject } = this;
    const { cullMargin, detailPixels } = settings;
    for (const batch of batches) batch.count = 0;
    for (let k = 0; k < count; k++) {
      const id = ids[k];
      if (looks.hidden[id]) continue;
      const at = id * RECORD;
      const character = looks.character[id];
      const { height, halfWidth } = characters[character];
      subject.height = height * records[at + SCALE];
      const isActing = acts.modes[id] !== 0;
      subject.reach =
        subject.height * ((isActing ? ACTING_REACH : WALKING_REACH) + cullMargin) + halfWidth * records[at + SCALE];
      subject.x = records[at + X];
      subject.y = records[at + Y] + subject.height / 2;
      subject.z = records[at + Z];
      const detail = eyes.detailOf(subject, detailPixels);
      if (detail === OUT_OF_VIEW) continue;
      const batch = batches[firstBatch[character] + looks.figure[id] * 2 + detail];
      if (batch.count === batch.capacity) batch.grow();
      const instance = batch.count++;
      writeMatrix(batch.matrices, instance * 16, records, at);
      if (batch.previousMatrices) {
        writeMatrix(batch.previousMatrices, instance * 16, Number.isNaN(previous[at + X]) ? records : previous, at);
      }
      if (isActing) writeActPose(batch.poses, instance * 4, records, at, acts.blendOf(id, this.blend));
      else writeGaitPose(batch.poses, instance * 4, records, at);
      copyColor(batch.colors, instance * 4, looks.colors, id * 4);
    }
    this.measureBounds(ids, count, records, looks);
    this.upload();
  }

  /** Of all agents, in view or not, so that a shadow map that is fitted to them stays put as the camera turns. */
  private measureBounds(ids: Int32Array, count: number, records: Float32Array, looks: Looks): void {
    if (count === 0) return;
    let minX = Infinity;
    let minY = Infinity;
    let minZ = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    let maxZ = -Infinity;
    let tallest = 0;
    for (let k = 0; k < count; k++) {
      const at = ids[k] * RECORD;
      const tall = this.characters[looks.character[ids[k]]].height * records[at + SCALE];
      if (tall > tallest) tallest = tall;
      if (records[at + X] < minX) minX = records[at + X];
      if (records[at + Y] < minY) minY = records[at + Y];
      if (records[at + Z] < minZ) minZ = records[at + Z];
      if (records[at + X] > maxX) maxX = records[at + X];
      if (records[at + Y] > maxY) maxY = records[at + Y];
      if (records[at + Z] > maxZ) maxZ = records[at + Z];
    }
    this.min.set(minX - tallest, minY, minZ - tallest);
    this.max.set(maxX + tallest, maxY + tallest * 1.2, maxZ + tallest);
  }

  private upload(): void {
    const { batches, drawn } = this;
    for (const animator of this.animators) animator.upload();
    drawn.near = drawn.far = 0;
    for (let k = 0; k < batches.length; k++) {
      batches[k].upload(this.min, this.max);
      drawn[k % 2 === 0 ? 'near' : 'far'] += batches[k].count;
    }
  }

  dispose(): void {
    for (const mesh of this.meshes) mesh.dispose();
    for (const animator of this.animators) animator.dispose();
  }
}
