export { GATHERED_BYTES } from "./gather";
export { addSums, subtractSums, sumTotals } from "./sums";
export { differentiate, quantise, setObjective, sumLoss } from "../../../../losses/assembly/boosting";
export { BOUNDS_BYTES } from "./mean-cuts";
export { GROUP_BYTES, setPacking } from "./mean-search";
export { LIST_BYTES } from "./order";
export { chooseDigits, listResiduals, tallyDigits } from "./quantiles";
export {
  drawFeatures,
  drawRows,
  fillShuffles,
  listRows,
  markLeaf,
  markLeaves,
  partition,
  SHUFFLE_BYTES,
} from "./rows";
export { addValues, descend, packTree, WALK_NODE_BYTES } from "./scoring";
export { searchHistogram, searchRows, sumRows } from "./search";
export { packRecords, setBounds, setRows, setRules, setScratch, transpose } from "./workspace";
