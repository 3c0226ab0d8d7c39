import { work } from "./engine.js";

window.work = async (name, ...rest) => work(await (await fetch(name)).blob(), ...rest);
