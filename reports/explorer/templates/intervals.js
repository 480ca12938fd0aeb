// 95% intervals. Those of counts are Clopper and Pearson's, as in estimation/ratios.py.
"use strict";

const Z95 = 1.959963984540054;
const TAIL = 0.025;

/** ln Γ(x), by Stirling's series, once x has been raised to 10 or more by Γ(x) = Γ(x + 1) / x. */
function logGamma(x) {
  if (x < 10) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}

/** x^a (1 − x)^b / B(a, b). */
function betaFactor(x, a, b) {
  return Math.exp(a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b));
}

/**
 * P(Beta(a, b) ≤ x) = x^a (1 − x)^b / (a B(a, b)) / (1 + d₁ / (1 + d₂ / …)), where
 *   d(2m) = m (b − m) x / ((a + 2m − 1)(a + 2m)),   d(2m + 1) = −(a + m)(a + b + m) x / ((a + 2m)(a + 2m + 1))
 * The fraction is worked out by Lentz's method, on the side of the mean where it converges fast.
 */
function betaProbability(x, a, b) {
  if (x > (a + 1) / (a + b + 2)) return 1 - betaFactor(x, a, b) / (b * betaFraction(1 - x, b, a));
  return betaFactor(x, a, b) / (a * betaFraction(x, a, b));
}

function betaFraction(x, a, b) {
  let fraction = 1;
  let numerators = 1;
  let denominators = 0;
  for (let n = 1; n < 10000; n += 1) {
    const m = Math.floor(n / 2);
    const top = n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const term = (top * x) / ((a + n - 1) * (a + n));
    numerators = 1 + term / numerators;
    denominators = 1 / (1 + term * denominators);
    fraction *= numerators * denominators;
    if (Math.abs(numerators * denominators - 1) < 1e-14) break;
  }
  return fraction;
}

/** The x at which P(Beta(a, b) ≤ x) = p, by Newton's method. A step that leaves the bracket halves it instead. */
function betaQuantile(p, a, b) {
  let low = 0;
  let high = 1;
  let x = a / (a + b);
  for (let step = 0; step < 100; step += 1) {
    const excess = betaProbability(x, a, b) - p;
    if (excess > 0) high = x;
    else low = x;
    const density = betaFactor(x, a, b) / (x * (1 - x));
    const next = x - excess / density;
    if (Math.abs(next - x) <= 1e-10 * x) return next;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return x;
}

/** The bounds of the chance of an event, from so many events in so many trials. */
function binomialBounds(events, trials) {
  const others = trials - events;
  return {
    lower: events > 0 ? betaQuantile(TAIL, events, others + 1) : 0,
    upper: others > 1e-6 ? betaQuantile(1 - TAIL, events + 1, others) : 1,
  };
}

/** 1.96 standard errors of the mean of `count` values, from their sum and the sum of their squares. */
function marginOfMean(sum, squares, count) {
  return (Z95 * Math.sqrt(Math.max(squares - sum ** 2 / count, 0))) / count;
}
