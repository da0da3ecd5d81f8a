import { EntitySet } from '../../src/entity-set.js';

/** The entities that have a `Formation`. */
export class Members extends EntitySet {
  private groups: number[][] | undefined;

  constructor(private readonly groupOf: Uint32Array) {
    super(groupOf.length);
  }

  override add(entity: number): void {
    super.add(entity);
    this.groups = undefined;
  }

  override delete(entity: number): void {
    super.delete(entity);
    this.groups = undefined;
  }

  override replaceAll(entities: ArrayLike<number>): void {
    super.replaceAll(entities);
    this.groups = undefined;
  }

  /** The members of each group, in rising order. It is kept until someone joins or leaves. */
  byGroup(): readonly (readonly number[])[] {
    if (this.groups) return this.groups;
    const groups = new Map<number, number[]>();
    for (const entity of this.list) {
      const others = groups.get(this.groupOf[entity]);
      if (others) others.push(entity);
      else groups.set(this.groupOf[entity], [entity]);
    }
    this.groups = [...groups.values()].map((group) => group.sort((a, b) => a - b));
    return this.groups;
  }
}
