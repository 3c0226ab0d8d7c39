import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

export const ROOT = resolve(import.meta.dirname, "../..");

/** A user's shell has none of the settings that `npm run` passes on about its own project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_(local_prefix|loglevel))|INIT_CWD|FORCE_COLOR)/.test(name),
  ),
);

/** Rejects unless the program ends by itself, with 0. */
export async function run(cwd, program, ...args) {
  const options = { cwd, env, maxBuffer: 2 ** 26, timeout: 500_000 };
  return (await promisify(execFile)(program, args, options)).stdout;
}

/** A user's project in a temporary folder, far from this checkout's node_modules. */
export class Project {
  temporary = mkdtempSync(join(tmpdir(), "tabfit-package-"));
  folder = join(this.temporary, "a project");
  repository = join(this.temporary, "repository");
  servers = [];

  constructor() {
    cpSync(join(import.meta.dirname, "consumer"), this.folder, { recursive: true });
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
  }

  path = (name) => join(this.folder, name);
  read = (name) => readFileSync(this.path(name), "utf8");
  write = (name, text) => writeFileSync(this.path(name), text);
  run = (...command) => run(this.folder, ...command);
  tabfit = (...args) => this.run("npx", "--no", "--", "tabfit", ...args);

  async installTarball() {
    const [packed] = JSON.parse(
      await run(ROOT, "npm", "pack", "--json", "--pack-destination", this.temporary),
    );
    await this.run("npm", "install", "--prefer-offline", join(this.temporary, packed.filename));
    return packed;
  }

  /** From a new repository of the working tree, so that uncommitted changes are tested too. */
  async installFromGit() {
    const { repository } = this;
    mkdirSync(repository);
    for (const name of (await run(ROOT, "git", "ls-files", "-zco", "--exclude-standard")).split("\0")) {
      if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(repository, name));
    }
    const git = (...args) =>
      run(repository, "git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args);
    await git("init");
    await git("add", ".");
    await git("commit", "-m", "The working tree");
    await this.run(
      "npm",
      "install",
      "--prefer-offline",
      "--omit=optional",
      `git+${pathToFileURL(repository)}`,
    );
  }

  /** Starts the installed command, and gives the address that it prints. */
  async serve(...args) {
    const server = spawn(this.path("node_modules/.bin/tabfit"), args, { cwd: this.folder, env });
    this.servers.push(server);
    const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
    return /http\S+/.exec(line)?.[0];
  }

  remove() {
    for (const server of this.servers) server.kill();
    rmSync(this.temporary, { recursive: true, force: true });
  }
}
