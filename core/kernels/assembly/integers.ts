export function at(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index);
}

export function put(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value);
}

/** Eight unsigned 16-bit values times their fixed-point factors, rounded down and capped at 16 bits. */
function scaled(values: v128, factors: v128, fractionBits: i32): v128 {
  return i16x8.narrow_i32x4_u(
    i32x4.shr_u(i32x4.extmul_low_i16x8_u(values, factors), fractionBits),
    i32x4.shr_u(i32x4.extmul_high_i16x8_u(values, factors), fractionBits),
  );
}
// Exported in place, the compiler would warn that a vector cannot be handed to JavaScript, which this never is.
export { scaled };
