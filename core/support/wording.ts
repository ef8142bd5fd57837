/** "1 ping", "2,400 pings". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}

export function percent(fraction: number): string {
  return `${Math.round(100 * fraction)} %`;
}

/** ISO 8601 in UTC, or plain seconds for a number that no calendar holds. */
export function utc(timeS: number): string {
  const date = new Date(Math.round(timeS * 1000));
  return Number.isNaN(date.getTime()) ? `${timeS} s` : date.toISOString();
}

/** A piece of the user's file, short and printable enough to stand in a message. */
export function quoted(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, ' ').trim();
  return `"${printable.length > 70 ? `${printable.slice(0, 70)}…` : printable}"`;
}
