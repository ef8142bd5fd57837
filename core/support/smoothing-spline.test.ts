import { expect, it } from 'vitest';
import { smoothingSpline } from './smoothing-spline';

it("agrees with SciPy's make_smoothing_spline, on uneven knots with weights", () => {
  const fitted = smoothingSpline([0, 1, 1.5, 4, 4.2, 7, 9], [1, 3, 2, 6, 5, 1, 2], 0.8, [1, 2, 1, 0.5, 1, 3, 1]);
  expect([...fitted]).toEqual(
    [1.269954, 2.5322975, 3.082378, 4.6831895, 4.5896348, 1.3662663, 1.5530446].map((value) =>
      expect.closeTo(value, 6),
    ),
  );
});
