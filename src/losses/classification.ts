import { NEWTON, SPARK_GRADIENT, type Loss } from "./loss.ts";

/** Keeps the base score finite for a class that a fold lacks. */
const logOf = (share: number) => Math.log(Math.max(share, 1e-6));

const softplus = (score: number) => Math.log1p(Math.exp(score));

export const logistic = {
  link: "logistic",
  labelRange: [0, 1],
  metric: "logLoss",
  value: ([score], label) => softplus(score) - label * score,
  baseScores: ([share]) => [logOf(share) - logOf(1 - share)],
  hasConstantHessian: false,
  leafUpdate: NEWTON,
  boosting: {
    code: 1,
    wgsl: {
      loss: "return softplus(-signOf(label, 0u) * score);",
      slopes: /* wgsl */ `
        let s = signOf(label, output);
        return sigmoid(-s * score) * vec2f(-s, sigmoid(s * score));`,
    },
  },
  linear: {
    leaves: "probabilities",
    wgsl: /* wgsl */ `
      // Towards the wrong class, so that a small residual is never a difference of two numbers near 1.
      let side = 1.0 - 2.0 * label;
      let margin = side * marginOf(row, 0, quad, inFold);
      let odds = exp(-min(abs(margin), vec4(60.0)));
      result[residualAt(row, 0, quad)] = side * weight * select(odds, vec4(1.0), margin >= vec4(0.0)) / (1.0 + odds);
      let loss = max(margin, vec4(0.0)) + logOnePlus(odds);`,
  },
  neural: {
    wgsl: /* wgsl */ `
      let side = 1.0 - 2.0 * label;
      let margin = side * scoreOf(0);
      let odds = exp(-min(abs(margin), 30.0));
      setDelta(0, side * share * select(1.0, odds, margin < 0.0) / (1.0 + odds));
      return max(margin, 0.0) + log(1.0 + odds);`,
  },
} satisfies Loss;

/** Every class's tree moves at once, so boosting doubles the Hessian, as XGBoost does. */
export const softmax = {
  link: "softmax",
  labelRange: [0, Infinity],
  metric: "logLoss",
  value: (scores, label) => Math.log(scores.reduce((sum, score) => sum + Math.exp(score - scores[label]), 0)),
  baseScores: (shares) => shares.map(logOf),
  hasConstantHessian: false,
  leafUpdate: NEWTON,
  boosting: {
    code: 2,
    wgsl: {
      logShare: "return score;",
      loss: "return shareLoss(row, label, shares);",
      slopes: /* wgsl */ `
        let p = exp(score - shares.top) / (1.0 + shares.rest);
        let q = select(1.0 - p, shares.rest / (1.0 + shares.rest), score == shares.top);
        return vec2f(select(p, -q, signOf(label, output) > 0.0), 2.0 * p * q);`,
    },
  },
  linear: {
    leaves: "probabilities",
    wgsl: /* wgsl */ `
      var top = vec4(-3e38);
      for (var output = 0; output < uniforms.outputs; output++) {
        let margin = marginOf(row, output, quad, inFold);
        result[residualAt(row, output, quad)] = margin;
        top = max(top, margin);
      }
      let gap = top - result[residualAt(row, i32(label), quad)];
      var others = vec4(0.0);
      for (var output = 0; output < uniforms.outputs; output++) {
        let odds = exp(max(result[residualAt(row, output, quad)] - top, vec4(-60.0)));
        result[residualAt(row, output, quad)] = odds;
        if (output != i32(label)) { others += odds; }
      }
      let own = result[residualAt(row, i32(label), quad)];
      result[residualAt(row, i32(label), quad)] = -others;
      for (var output = 0; output < uniforms.outputs; output++) {
        result[residualAt(row, output, quad)] *= weight / (own + others);
      }
      let loss = gap + logOnePlus(select(own + others - 1.0, others, gap == vec4(0.0)));`,
  },
  neural: {
    wgsl: /* wgsl */ `
      var top = scoreOf(0);
      for (var output = 1; output < uniforms.outputs; output++) { top = max(top, scoreOf(output)); }
      var sum = 0.0;
      for (var output = 0; output < uniforms.outputs; output++) { sum += exp(max(scoreOf(output) - top, -30.0)); }
      for (var output = 0; output < uniforms.outputs; output++) {
        let odds = exp(max(scoreOf(output) - top, -30.0));
        setDelta(output, share * (odds - select(0.0, sum, output == i32(label))) / sum);
      }
      return top - scoreOf(i32(label)) + log(sum);`,
  },
} satisfies Loss;

export const sparkLogistic = {
  link: "doubledLogistic",
  labelRange: [0, Infinity],
  metric: "logLoss",
  value: (scores, label) =>
    scores.reduce((sum, score, output) => {
      const isOwn = label === (scores.length > 1 ? output : 1);
      return sum + 2 * softplus(isOwn ? -2 * score : 2 * score);
    }, 0),
  baseScores: (shares) => shares.map(() => 0),
  hasConstantHessian: true,
  leafUpdate: SPARK_GRADIENT,
  boosting: {
    code: 5,
    wgsl: {
      logShare: "return -softplus(-2.0 * score);",
      loss: /* wgsl */ `
        if (job.outputs > 1u) { return shareLoss(row, label, shares); }
        return softplus(-2.0 * signOf(label, 0u) * score);`,
      slopes: /* wgsl */ `
        let s = signOf(label, output);
        return vec2f(select(-4.0 * s * sigmoid(-2.0 * s * score), score - s, firstRound), 1.0);`,
    },
  },
} satisfies Loss;
