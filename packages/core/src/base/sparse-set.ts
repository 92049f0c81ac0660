/** An insertion-ordered set of integers below `capacity`. It is cleared in constant time, so it can be reused. */
export class SparseSet {
  size = 0;
  /** Only the first `size` entries are valid. */
  readonly members: Int32Array;
  private readonly indices: Int32Array;

  constructor(capacity: number) {
    this.members = new Int32Array(capacity);
    this.indices = new Int32Array(capacity);
  }

  /** Appends `member` if it is absent, and returns its index in `members`. */
  add(member: number): number {
    const index = this.indices[member];
    if (index < this.size && this.members[index] === member) return index;
    this.members[this.size] = member;
    return (this.indices[member] = this.size++);
  }

  clear(): void {
    this.size = 0;
  }
}
