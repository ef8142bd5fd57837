export function count(value: number): string {
  return value.toLocaleString('en-US');
}

/** With a true minus sign, and none on a value that rounds to zero. */
export function decimal(value: number, digits: number): string {
  const text = value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return text.replace('-', Number(value.toFixed(digits)) === 0 ? '' : '−');
}

export function metres(value: number): string {
  const size = Math.abs(value);
  return `${decimal(value, size < 10 ? 2 : size < 100 ? 1 : 0)} m`;
}

export function percent(fraction: number): string {
  return `${Math.round(100 * fraction)} %`;
}

/** A yaw as a compass heading. */
export function heading(yaw: number): string {
  const degrees = ((Math.round(90 - (yaw * 180) / Math.PI) % 360) + 360) % 360;
  return `${String(degrees).padStart(3, '0')}°`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min${whole % 60 > 0 ? ` ${whole % 60} s` : ''}`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

function iso(timeS: number): string {
  const date = new Date(timeS * 1000);
  return Number.isNaN(date.getTime()) ? '' : date.toISOString();
}

export function utcTime(timeS: number): string {
  return iso(timeS).slice(-13, -5);
}

export function utcDateTime(timeS: number): string {
  return `${iso(timeS).slice(0, -14)} ${utcTime(timeS)} UTC`;
}

export function fileSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${decimal(bytes / 1e6, 1)} MB` : `${decimal(bytes / 1e9, 2)} GB`;
}

/** The largest of 1, 2, 5, 10, … that is not above the limit. */
export function roundStep(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * ([5, 2].find((step) => step * decade <= limit) ?? 1);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
