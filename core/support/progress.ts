/** Told how much of the work is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

export const ignoreProgress: Progress = () => undefined;

/** Reports one step of a longer task as the share between `from` and `to`. */
export function progressBetween(progress: Progress, from: number, to: number): Progress {
  return (fraction) => {
    progress(from + fraction * (to - from));
  };
}
