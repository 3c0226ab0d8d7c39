import { existsSync } from "node:fs";
import { installPeers, PYTHON } from "../../bench/peers.ts";

export default function install() {
  installPeers();
  if (!existsSync(PYTHON))
    throw new Error("These tests install Spark from conda-forge: put micromamba, mamba or conda on PATH.");
}
