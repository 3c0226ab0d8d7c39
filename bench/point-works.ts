/** k-means and the isolation forest beside scikit-learn's, on the same encoded matrix. */
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pythonPeer, type Contender } from "./contenders.ts";
import { dataPath, FOLDER } from "./files.ts";
import { measureProcess, type Sample } from "./measure.ts";
import { samplePoints } from "./sample-points.ts";

const RECIPE = { rowCount: 1_000_000, width: 20, groups: 8, spread: 1, oddShare: 0.01 };

function inputs(): { matrix: string[]; labels: string } {
  const { points, isOdd } = samplePoints(RECIPE);
  const [matrix, labels] = [dataPath("points.f32"), dataPath("points-odd.f64")];
  writeFileSync(matrix, points.values);
  writeFileSync(labels, isOdd);
  return { matrix: [matrix, String(points.width)], labels };
}

const scikitLearn = (label: string, args: string[]) =>
  pythonPeer(label, "scikit-learn", ["points.py", ...args]);

function tabfit(args: string[]): Contender {
  const sample = async () => {
    const { output, ...whole } = await measureProcess<Sample>(process.execPath, [
      resolve(FOLDER, "node/points.js"),
      ...args,
    ]);
    return { ...whole, ...output };
  };
  return { name: "Tabfit, in Node", isPeer: false, sample };
}

function clusters(): Contender[] {
  const args = ["clusters", ...inputs().matrix, String(RECIPE.groups)];
  return [
    scikitLearn("scikit-learn", [...args, "10"]),
    scikitLearn("One start of scikit-learn", [...args, "1"]),
    tabfit([...args, "10"]),
  ];
}

function outliers(): Contender[] {
  const { matrix, labels } = inputs();
  const args = ["outliers", ...matrix, labels];
  return [scikitLearn("scikit-learn", args), tabfit(args)];
}

export const POINT_WORKS = [
  { name: "clusters-1m", contenders: clusters },
  { name: "outliers-1m", contenders: outliers },
];
