import { Mesh } from '@babylonjs/core/Meshes/mesh';
import type { Scene } from '@babylonjs/core/scene';
import type { Dots, Layer, Lines } from './drawing';

/** A prime, so that stepping by it visits every dot once, in an order of which any first part is a fair sample. */
const SCATTERING_STEP = 1_000_003;

export function createMesh(layer: Layer, scene: Scene): Mesh {
  const mesh = new Mesh(layer.kind, scene);
  mesh.alwaysSelectAsActiveMesh = true;
  if (layer.kind === 'dots') fillDots(mesh, layer);
  else fillLines(mesh, layer);
  return mesh;
}

function fillDots(mesh: Mesh, { positions, colour }: Dots): void {
  const count = positions.length / 3;
  const step = count % SCATTERING_STEP === 0 ? 1 : SCATTERING_STEP;
  const [places, tints] = [new Float32Array(positions.length), new Float32Array(positions.length)];
  for (let dot = 0, from = 0; dot < count; dot++, from = (from + step) % count) {
    for (let axis = 0; axis < 3; axis++) {
      places[3 * dot + axis] = positions[3 * from + axis];
      tints[3 * dot + axis] = colour[colour.length === 3 ? axis : 3 * from + axis];
    }
  }
  mesh.setVerticesData('position', places);
  mesh.setVerticesData('tint', tints, false, 3);
  mesh.isUnIndexed = true;
  // Once it is told to draw only some of the dots, the part no longer borrows the whole's bounds.
  mesh.subMeshes[0].setBoundingInfo(mesh.getBoundingInfo());
}

function fillLines(mesh: Mesh, { positions }: Lines): void {
  const count = positions.length / 6;
  const [corners, headings, indices] = [
    new Float32Array(12 * count),
    new Float32Array(16 * count),
    new Uint32Array(6 * count),
  ];
  for (let segment = 0; segment < count; segment++) {
    const ends = [
      positions.subarray(6 * segment, 6 * segment + 3),
      positions.subarray(6 * segment + 3, 6 * segment + 6),
    ];
    const heading = ends[1].map((value, axis) => value - ends[0][axis]);
    for (let corner = 0; corner < 4; corner++) {
      const vertex = 4 * segment + corner;
      corners.set(ends[corner >> 1], 3 * vertex);
      headings.set(heading, 4 * vertex);
      // Its sign is the corner's side, and its size is 1 at the start and 2 at the end.
      headings[4 * vertex + 3] = (corner % 2 === 0 ? -1 : 1) * (1 + (corner >> 1));
    }
    indices.set(
      [0, 1, 2, 2, 1, 3].map((corner) => 4 * segment + corner),
      6 * segment,
    );
  }
  mesh.setVerticesData('position', corners);
  mesh.setVerticesData('heading', headings, false, 4);
  mesh.setIndices(indices);
}
