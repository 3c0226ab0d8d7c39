// Kernels over one tile of a DesignMatrix. Every argument of type usize that is not a count is an address.
export { addGradient, addGram, margins } from "./products";
export * from "../../../../losses/assembly/linear";
export { drawPlaces } from "./batches";
export { addSparseGradient, addSparseMargins } from "./sparse";
