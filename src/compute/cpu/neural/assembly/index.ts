export * from "../../../../losses/assembly/neural";
export { adam } from "./adam";
export { strideOf } from "./block";
export { lookUp, lookUpBackward, scale, scaleBackward } from "./inputs";
export { backward, drawDropout, forward, transpose, update } from "./layers";
export { embed, embedBackward } from "./waves";
