import { fixed } from './text/values';

/** Points in the world as x, y, z triples. Doubles keep millimetres when the origin is far away. */
export type Cloud = Float64Array;

function withHeader(header: string, body: Float32Array | Float64Array): Uint8Array {
  const text = new TextEncoder().encode(header);
  const bytes = new Uint8Array(text.length + body.byteLength);
  bytes.set(text);
  bytes.set(new Uint8Array(body.buffer, body.byteOffset, body.byteLength), text.length);
  return bytes;
}

/** Floats, which every reader takes, unless they would lose millimetres. */
function narrowest(cloud: Cloud): Float32Array | Float64Array {
  return cloud.every((value) => Math.abs(value) < 8192) ? Float32Array.from(cloud) : cloud;
}

export function writePly(cloud: Cloud): Uint8Array {
  const body = narrowest(cloud);
  const type = body instanceof Float32Array ? 'float' : 'double';
  const properties = ['x', 'y', 'z'].map((axis) => `property ${type} ${axis}\n`).join('');
  return withHeader(
    `ply\nformat binary_little_endian 1.0\nelement vertex ${cloud.length / 3}\n${properties}end_header\n`,
    body,
  );
}

export function writePcd(cloud: Cloud): Uint8Array {
  const body = narrowest(cloud);
  const [count, size] = [cloud.length / 3, body.BYTES_PER_ELEMENT];
  const fields = `FIELDS x y z\nSIZE ${size} ${size} ${size}\nTYPE F F F\nCOUNT 1 1 1`;
  return withHeader(
    `VERSION 0.7\n${fields}\nWIDTH ${count}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS ${count}\nDATA binary\n`,
    body,
  );
}

export function writeXyz(cloud: Cloud): string {
  const lines: string[] = [];
  for (let at = 0; at < cloud.length; at += 3) {
    lines.push(`${fixed(cloud[at], 3)} ${fixed(cloud[at + 1], 3)} ${fixed(cloud[at + 2], 3)}\n`);
  }
  return lines.join('');
}

const LAS_HEADER_BYTES = 227;
const LAS_POINT_BYTES = 20;
const LAS_SCALE_M = 0.001;
const FIRST_OF_ONE_RETURN = 0b001_001;

/** LAS 1.2, point format 0. */
export function writeLas(cloud: Cloud): Uint8Array {
  const count = cloud.length / 3;
  const bytes = new Uint8Array(LAS_HEADER_BYTES + count * LAS_POINT_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('LASF'));
  bytes.set([1, 2], 24);
  bytes.set(new TextEncoder().encode('Leadline'), 58);
  view.setUint16(94, LAS_HEADER_BYTES, true);
  view.setUint32(96, LAS_HEADER_BYTES, true);
  view.setUint16(105, LAS_POINT_BYTES, true);
  view.setUint32(107, count, true);
  view.setUint32(111, count, true);
  for (let axis = 0; axis < 3; axis++) {
    const offset = Math.round(cloud.at(axis) ?? 0);
    let [least, most] = count > 0 ? [Infinity, -Infinity] : [0, 0];
    for (let point = 0; point < count; point++) {
      const steps = Math.round((cloud[3 * point + axis] - offset) / LAS_SCALE_M);
      view.setInt32(LAS_HEADER_BYTES + point * LAS_POINT_BYTES + 4 * axis, steps, true);
      [least, most] = [Math.min(least, steps), Math.max(most, steps)];
    }
    view.setFloat64(131 + 8 * axis, LAS_SCALE_M, true);
    view.setFloat64(155 + 8 * axis, offset, true);
    view.setFloat64(179 + 16 * axis, offset + most * LAS_SCALE_M, true);
    view.setFloat64(187 + 16 * axis, offset + least * LAS_SCALE_M, true);
  }
  for (let point = 0; point < count; point++)
    bytes[LAS_HEADER_BYTES + point * LAS_POINT_BYTES + 14] = FIRST_OF_ONE_RETURN;
  return bytes;
}
