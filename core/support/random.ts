export interface Random {
  /** Uniform in [0, 1). */
  uniform(): number;
  normal(): number;
}

/** A 32-bit Weyl sequence through an avalanche hash: small, seedable and the same on every platform. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  const uniform = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
