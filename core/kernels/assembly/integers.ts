export function at(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index);
}

export function put(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value);
}
