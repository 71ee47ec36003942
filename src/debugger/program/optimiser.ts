let done = false;

/** Makes optimised code keep the variables that it no longer needs, which would otherwise read as `undefined`. */
export function keepVariables(): void {
  if (done) return;
  done = true;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--no-analyze-environment-liveness");
  // The middle tier, on from Node 22, drops them whatever that flag says. The top tier still optimises hot code.
  if (Number.parseInt(process.versions.node, 10) >= 22) setFlagsFromString("--no-maglev");
}
