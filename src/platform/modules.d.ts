/** AssemblyScript compiled during the build, in base 64. */
declare module "*?wasm" {
  const binary: string;
  export default binary;
}
