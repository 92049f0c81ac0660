/** A node of a union-find forest. */
export class DisjointSetNode {
  private parent: DisjointSetNode = this;

  findRoot(): DisjointSetNode {
    let node = this.parent;
    while (node.parent !== node) node = node.parent = node.parent.parent;
    return node;
  }

  union(other: DisjointSetNode): void {
    other.findRoot().parent = this.findRoot();
  }
}
