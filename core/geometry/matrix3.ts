/** Nine numbers, row by row. */
export type Matrix3 = readonly number[];
export type Vector3 = readonly [number, number, number];

export const ZERO: Matrix3 = [0, 0, 0, 0, 0, 0, 0, 0, 0];

/** Of NaNs, so that the engine stores doubles from the start and need not convert the array as it is filled. */
function blank(): number[] {
  return [NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN];
}

export function diagonal(a: number, b: number, c: number): Matrix3 {
  return [a, 0, 0, 0, b, 0, 0, 0, c];
}

export function add(a: Matrix3, b: Matrix3, scaleOfB = 1): Matrix3 {
  const total = blank();
  for (let index = 0; index < 9; index++) total[index] = a[index] + scaleOfB * b[index];
  return total;
}

export function scale(m: Matrix3, factor: number): Matrix3 {
  return add(ZERO, m, factor);
}

export function transpose(m: Matrix3): Matrix3 {
  return [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
}

export function multiply(a: Matrix3, b: Matrix3): Matrix3 {
  // prettier-ignore
  return [
    a[0] * b[0] + a[1] * b[3] + a[2] * b[6], a[0] * b[1] + a[1] * b[4] + a[2] * b[7], a[0] * b[2] + a[1] * b[5] + a[2] * b[8],
    a[3] * b[0] + a[4] * b[3] + a[5] * b[6], a[3] * b[1] + a[4] * b[4] + a[5] * b[7], a[3] * b[2] + a[4] * b[5] + a[5] * b[8],
    a[6] * b[0] + a[7] * b[3] + a[8] * b[6], a[6] * b[1] + a[7] * b[4] + a[8] * b[7], a[6] * b[2] + a[7] * b[5] + a[8] * b[8],
  ];
}

/** J M Jᵀ: a covariance carried through a linear map. */
export function sandwich(jacobian: Matrix3, m: Matrix3): Matrix3 {
  return multiply(multiply(jacobian, m), transpose(jacobian));
}

export function apply(m: Matrix3, v: Vector3): Vector3 {
  // prettier-ignore
  const x = v[0], y = v[1], z = v[2];
  return [m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z];
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The matrix that takes the cross product with a vector, from the left. */
export function crossMatrix([x, y, z]: Vector3): Matrix3 {
  return [0, -z, y, z, 0, -x, -y, x, 0];
}

export function outer([x, y, z]: Vector3): Matrix3 {
  return [x * x, x * y, x * z, x * y, y * y, y * z, x * z, y * z, z * z];
}

/** vᵀ M v. */
export function quadraticForm(m: Matrix3, v: Vector3): number {
  return dot(v, apply(m, v));
}

export function invert(m: Matrix3): Matrix3 {
  // prettier-ignore
  const a = m[0], b = m[1], c = m[2], d = m[3], e = m[4], f = m[5], g = m[6], h = m[7], i = m[8];
  // prettier-ignore
  const cofactors = [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ];
  return scale(cofactors, 1 / (a * cofactors[0] + b * cofactors[3] + c * cofactors[6]));
}

/** The upper-triangular R with RᵀR = M. A direction that M says nothing about gives a zero row. */
export function squareRoot(m: Matrix3): Matrix3 {
  const root = [...ZERO];
  for (let row = 0; row < 3; row++) {
    for (let column = row; column < 3; column++) {
      let rest = m[3 * row + column];
      for (let above = 0; above < row; above++) rest -= root[3 * above + row] * root[3 * above + column];
      if (column > row) root[3 * row + column] = rest / root[4 * row];
      else if (rest > 1e-12 * m[4 * row] && rest > 0) root[4 * row] = Math.sqrt(rest);
      else break;
    }
  }
  return root;
}

/** The information that is left when nothing is known about the motion along `direction`. */
export function withoutDirection(information: Matrix3, direction: Vector3): Matrix3 {
  const force = apply(information, direction);
  return add(information, outer(force), -1 / dot(direction, force));
}
