/** The papers count coverage in voxels of this size. */
export const COVERAGE_VOXEL_M = 0.1;

/** Numbers the voxels that points fall in, in the order that they are first met. A hash table in typed arrays. */
export class VoxelIndex {
  size = 0;
  /** Four numbers a slot: the voxel's three coordinates, and its number plus one. */
  private slots = new Int32Array(4 << 10);

  constructor(private readonly voxelM: number) {}

  /** The voxel's number; it is new if that equals the size before. */
  add(x: number, y: number, z: number): number {
    if (8 * this.size >= this.slots.length) this.grow();
    const at = this.slotOf(Math.floor(x / this.voxelM), Math.floor(y / this.voxelM), Math.floor(z / this.voxelM), true);
    return (this.slots[at + 3] ||= ++this.size) - 1;
  }

  /** The voxel's number, or -1. */
  find(x: number, y: number, z: number): number {
    return (
      this.slots[
        this.slotOf(Math.floor(x / this.voxelM), Math.floor(y / this.voxelM), Math.floor(z / this.voxelM), false) + 3
      ] - 1
    );
  }

  private slotOf(i: number, j: number, k: number, claim: boolean): number {
    const { slots } = this;
    const mixed = Math.imul(i, 0x9e3779b1) ^ Math.imul(j, 0x85ebca6b) ^ Math.imul(k, 0xc2b2ae35);
    let at = ((mixed ^ (mixed >>> 15)) << 2) & (slots.length - 1);
    while (slots[at + 3] !== 0 && (slots[at] !== i || slots[at + 1] !== j || slots[at + 2] !== k))
      at = (at + 4) & (slots.length - 1);
    if (claim) {
      slots[at] = i;
      slots[at + 1] = j;
      slots[at + 2] = k;
    }
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 3] !== 0) this.slots[this.slotOf(old[at], old[at + 1], old[at + 2], true) + 3] = old[at + 3];
    }
  }
}

/** The index of the first point in each voxel, for points given as x, y, z. */
export function onePerVoxel(positions: ArrayLike<number>, voxelM: number): number[] {
  const voxels = new VoxelIndex(voxelM);
  const firsts: number[] = [];
  for (let at = 0; at < positions.length; at += 3) {
    if (voxels.add(positions[at], positions[at + 1], positions[at + 2]) === firsts.length) firsts.push(at / 3);
  }
  return firsts;
}
