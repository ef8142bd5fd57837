/** Whether a vehicle shares its graph with another. Kept apart from the merging code, so that the page need not load that. */
export function isMerged(standing?: { group: readonly number[] }): boolean {
  return standing !== undefined && standing.group.length > 1;
}
