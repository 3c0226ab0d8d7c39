/** Apart from the schema, since the pool's threads load no Zod. */
export const depthLimit = (sampleSize: number) => Math.ceil(Math.log2(sampleSize));
