/** AssemblyScript compiled during the build, in base 64. */
declare module "*?wasm" {
  const binary: string;
  export default binary;
}

/** The same, built for a shared memory and with atomics. */
declare module "*?wasm-shared" {
  const binary: string;
  export default binary;
}
