/** A set of small integers that can be walked without allocating. */
export class EntitySet {
  readonly list: number[] = [];
  /** Each member's place in the list, plus one. */
  private readonly places: Int32Array;

  constructor(limit: number) {
    this.places = new Int32Array(limit);
  }

  has(entity: number): boolean {
    return typeof entity === 'number' && this.places[entity] > 0;
  }

  add(entity: number): void {
    if (this.places[entity] === 0) this.places[entity] = this.list.push(entity);
  }

  replaceAll(entities: ArrayLike<number>): void {
    const { list, places } = this;
    for (let place = 0; place < list.length; place++) places[list[place]] = 0;
    list.length = 0;
    for (let place = 0; place < entities.length; place++) this.add(entities[place]);
  }

  delete(entity: number): void {
    if (!this.has(entity)) return;
    const last = this.list.pop()!;
    if (last !== entity) this.list[this.places[entity] - 1] = last;
    this.places[last] = this.places[entity];
    this.places[entity] = 0;
  }
}
